;;; aigu-triggers.el --- When Aigu asks for accents  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A finished word calls for a round.  The last word, which nothing has
;; finished, settles on a pause, on leaving, and before the text is used.

;;; Code:

(require 'aigu-changes)
(require 'aigu-edits)
(require 'aigu-options)
(require 'aigu-sync)

(defconst aigu--finishing-commands
  "fill\\|exit\\|finish\\|finalize\\|-done\\|ctrl-c-ctrl-c\\|capture-refile"
  "Regexp for the names of commands that fill the text, or take it as it is.")

(defvar aigu--pause-timer nil)
(defvar aigu--last-edited nil "The buffer to settle when the user leaves it.")
(defvar-local aigu--unsettled nil "A marker where editing stopped, if that has not been settled.")

(defun aigu--before-command ()
  "Settle the last word before a command that needs it."
  (setq aigu--respelled nil)
  (when (and (or aigu--unsettled aigu--actions)
             (not executing-kbd-macro)
             (or (aigu--command-matches-p aigu--finishing-commands)
                 (and (minibufferp) (memq last-command-event '(?\r return)))))
    (aigu--settle)))

(defun aigu--after-command ()
  "Ask for a round if the last command may have finished a word."
  (let ((change aigu--this-change)
        (has-left-word (and aigu--unsettled (not (aigu--in-word-at-p aigu--unsettled)))))
    (setq aigu--this-change nil)
    (when change
      (aigu--cancel-pause)
      ;; An edit just after an undo would end the run of undos.
      (if (eq change 'undone)
          (when aigu--unsettled (set-marker aigu--unsettled (point)))
        (aigu--leave-unsettled)))
    (cond ((eq change 'typed)
           (cond (executing-kbd-macro (aigu--ask "settle"))
                 ;; Just after a stop, a letter turns the word before into an address.
                 ((or (not (string-match-p "[a-zA-Z0-9]" (string (preceding-char))))
                      (memq (char-before (1- (point))) '(?. ?:)))
                  (aigu--ask "round"))))
          ((and has-left-word (memq change '(nil other)))
           (unless change (aigu--mark-settled))
           (aigu--ask "round"))
          ((and (not executing-kbd-macro) (or change aigu--actions)) (aigu--pump))))
  (unless executing-kbd-macro (aigu--release-reply)))

(defun aigu--in-word-at-p (position)
  "Return non-nil if only letters part point from POSITION."
  (<= (save-excursion (skip-chars-backward "[:alpha:]" (- (point) 64)) (point))
      position
      (save-excursion (skip-chars-forward "[:alpha:]" (+ (point) 64)) (point))))

(defun aigu--leave-unsettled ()
  "Note that the word at point may want accents, should the user stop here."
  (setq aigu--unsettled (set-marker (or aigu--unsettled (make-marker)) (point))
        aigu--last-edited (current-buffer))
  (add-hook 'post-command-hook #'aigu--notice-leaving)
  (when aigu-pause
    (setq aigu--pause-timer (run-at-time aigu-pause nil #'aigu--paused (current-buffer)))))

(defun aigu--mark-settled ()
  "Note that no word is left to settle."
  (when aigu--unsettled
    (set-marker aigu--unsettled nil)
    (setq aigu--unsettled nil)))

(defun aigu--cancel-pause ()
  "Stop waiting for a pause."
  (when aigu--pause-timer
    (cancel-timer aigu--pause-timer)
    (setq aigu--pause-timer nil)))

(defun aigu--paused (buffer)
  "Have the last word of BUFFER accented, unless it is being completed."
  (when (buffer-live-p buffer)
    (with-current-buffer buffer
      (when (and aigu--unsettled
                 (not (or (aigu--text-in-flux-p) completion-in-region-mode
                          (bound-and-true-p company-candidates))))
        (aigu--ask "pause")))))

(defun aigu--notice-leaving ()
  "Settle the buffer that was last edited, if the user has left it."
  (unless (eq aigu--last-edited (window-buffer))
    (remove-hook 'post-command-hook #'aigu--notice-leaving)
    (when (buffer-live-p aigu--last-edited)
      (with-current-buffer aigu--last-edited (aigu--settle-soon)))))

(defun aigu--settle-soon ()
  "Have the last word accented, without waiting for that."
  (when aigu--unsettled
    (aigu--mark-settled)
    (aigu--ask "settle")))

(defun aigu--settle ()
  "Have the last word accented, waiting a moment at most."
  (when (or aigu--unsettled aigu--actions)
    (aigu--mark-settled)
    (aigu--ask "settle")
    (let ((deadline (+ (float-time) (if (eq aigu--status 'starting) 3 0.5))))
      (with-local-quit
        (while (and aigu--busy aigu--actions (< (float-time) deadline))
          (accept-process-output nil 0.01))))))

(provide 'aigu-triggers)
;;; aigu-triggers.el ends here
