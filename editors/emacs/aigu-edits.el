;;; aigu-edits.el --- Aigu's edits to a buffer  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Respelling and marking words, with point, markers and other packages left
;; undisturbed.

;;; Code:

(require 'aigu-changes)
(require 'aigu-options)
(require 'cl-lib)

(defvar flyspell-word-cache-start)
(defvar flyspell-word-cache-word)

(defun aigu--apply (edits)
  "Make EDITS, as one step of undo.  Return nil if some must be sent again."
  (let ((this-command nil) (deactivate-mark nil))
    (undo-boundary)
    (when (listp buffer-undo-list) (push (point) buffer-undo-list))
    (prog1 (save-excursion
             (save-match-data (cl-every (lambda (edit) (apply #'aigu--respell edit)) edits)))
      (undo-boundary))))

(cl-defun aigu--respell (&key start end old text)
  "Put TEXT in the place of OLD, from the offset START to END.
Return nil if the offsets of the other edits no longer hold, as when a
snippet's mirror has changed its length too."
  (let ((from (1+ start)) (to (1+ end))
        (size (+ (buffer-size) (length text) (- (length old)))))
    (cond ((not (and (<= to (point-max)) (equal old (buffer-substring-no-properties from to))))
           (aigu--forget-changes)
           nil)
          ((or buffer-read-only (text-property-not-all from to 'read-only nil))
           (message "Aigu: this text is read-only"))
          (t (dolist (overlay (overlays-in from to))
               (when (overlay-get overlay 'flyspell-overlay) (delete-overlay overlay)))
             ;; Unlike a deletion and an insertion, this keeps each marker on its side.
             (set-match-data (list from to))
             (replace-match (apply #'propertize text (text-properties-at from)) t t)
             (= size (buffer-size))))))

(cl-defun aigu--mark (&key start end doubtful flash)
  "Underline the word from the offset START to END if DOUBTFUL; flash it if FLASH."
  (remove-overlays (1+ start) (1+ end) 'face 'aigu-doubtful)
  (when (and (eq doubtful t) aigu-underline)
    (let ((overlay (make-overlay (1+ start) (1+ end) nil t)))
      (overlay-put overlay 'face 'aigu-doubtful)
      (overlay-put overlay 'modification-hooks (list (lambda (self &rest _) (delete-overlay self))))))
  (when (and (eq flash t) aigu-flash)
    (let ((overlay (make-overlay (1+ start) (1+ end) nil t)))
      (overlay-put overlay 'face 'aigu-flash)
      (run-at-time 0.3 nil #'delete-overlay overlay))))

(defun aigu--outdated-verdict-p (start end _suggestions)
  "Return non-nil if Flyspell's word from START to END changed while it checked."
  (and (eql start flyspell-word-cache-start)
       (not (equal flyspell-word-cache-word (buffer-substring start (min end (point-max)))))))

(provide 'aigu-edits)
;;; aigu-edits.el ends here
