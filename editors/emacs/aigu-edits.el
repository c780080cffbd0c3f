;;; aigu-edits.el --- Aigu's edits to a buffer  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Respelling words, with point, markers and other packages left undisturbed.

;;; Code:

(require 'aigu-changes)
(require 'aigu-options)
(require 'cl-lib)

(declare-function flyspell-delete-region-overlays "flyspell")

(defvar-local aigu--respelled nil
  "The (START . END) of each word respelled since the last command began.")

(defun aigu--apply (words)
  "Respell WORDS where the text is as the server saw it; return nil if any is not."
  (let ((intact aigu--intact-before)
        (complete t)
        (this-command nil)
        (deactivate-mark nil)
        (aigu--this-change nil)
        (start-point (point))
        changed)
    (save-excursion
      (save-restriction
        (widen)
        (dolist (word (nreverse (append words nil)))
          (cl-destructuring-bind (&key start end old new doubtful edits) word
            (cond ((not (and (< (1+ end) (or intact (1+ (point-max)))) (aigu--is-at-p old (1+ start))))
                   (setq complete nil))
                  ((aigu--may-write-p (1+ start) old new)
                   (unless (or changed (equal old new))
                     (setq changed t)
                     (undo-boundary)
                     (when (listp buffer-undo-list) (push start-point buffer-undo-list)))
                   (let ((place (aigu--respell start edits)))
                     (aigu--decorate place (+ place (length new))
                                     (and (not (equal old new)) (< (length words) 50))
                                     (eq doubtful t))
                     (unless (equal old new)
                       (aigu--clear-spelling-marks place (+ place (length new)))))))))))
    (when changed (undo-boundary))
    complete))

(defun aigu--is-at-p (text start)
  "Return non-nil if the buffer has TEXT at START."
  (let ((end (+ start (length text))))
    (and (<= end (point-max)) (equal text (buffer-substring-no-properties start end)))))

(defun aigu--may-write-p (start old new)
  "Return non-nil if NEW may take the place of OLD at START now."
  (not (or buffer-read-only
           (text-property-not-all start (+ start (length old)) 'read-only nil)
           ;; Evil's Replace state remembers positions, which a ligature would shift.
           (and (eq (bound-and-true-p evil-state) 'replace) (/= (length old) (length new))))))

(defun aigu--respell (origin edits)
  "Make the EDITS of the word after ORIGIN characters, and return its start.
Each marker stays on its side of a letter.  A snippet may change its
mirrors at each step, so no position is trusted across one."
  (let ((word (copy-marker (1+ origin))))
    (dolist (edit (nreverse (append edits nil)))
      (cl-destructuring-bind (&key start end text) edit
        (goto-char (+ word (- end origin)))
        (insert-before-markers-and-inherit text)
        (delete-region (+ word (- start origin)) (+ word (- end origin)))))
    (prog1 (marker-position word)
      (set-marker word nil))))

(defun aigu--decorate (start end changed doubtful)
  "Flash the word from START to END if CHANGED, and underline it if DOUBTFUL."
  (remove-overlays start end 'face 'aigu-doubtful)
  (when (and doubtful aigu-underline)
    (let ((overlay (make-overlay start end nil t)))
      (overlay-put overlay 'face 'aigu-doubtful)
      (overlay-put overlay 'modification-hooks (list (lambda (self &rest _) (delete-overlay self))))))
  (when (and changed aigu-flash)
    (let ((overlay (make-overlay start end nil t)))
      (overlay-put overlay 'face 'aigu-flash)
      (run-at-time 0.3 nil #'delete-overlay overlay))))

(defun aigu--clear-spelling-marks (start end)
  "Take off what Flyspell thought of the word from START to END when it was bare."
  (when (bound-and-true-p flyspell-mode)
    (flyspell-delete-region-overlays start end)
    (push (cons start end) aigu--respelled)))

(defun aigu--outdated-verdict-p (start end _suggestions)
  "Return non-nil if Flyspell's word from START to END changed while it checked."
  (cl-some (lambda (word) (and (< (car word) end) (< start (cdr word)))) aigu--respelled))

(provide 'aigu-edits)
;;; aigu-edits.el ends here
