;;; aigu-triggers.el --- When Aigu settles the last word  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Nothing finishes the last word, so the server is told of a pause, of
;; leaving the buffer, and of the text being about to be used.

;;; Code:

(require 'aigu-changes)
(require 'aigu-options)
(require 'aigu-sync)
(require 'subr-x)

(defconst aigu--finishing-commands
  "fill\\|exit\\|finish\\|finalize\\|-done\\|ctrl-c-ctrl-c\\|capture-refile\\|yas-.*-field"
  "Regexp for the names of commands that fill the text, or take it as it is.
Leaving a snippet's field is one, as its mirrors then stop following it.")

(defvar aigu--patience 0.5 "Seconds that a command such as saving waits for the last word.")
(defvar aigu--start-patience 3 "The same, while the server is starting.")
(defvar aigu--pause-timer nil)
(defvar aigu--last-edited nil "The buffer to settle when the user leaves it.")

(defun aigu--after-change (start end length)
  "Report that the text from START to END replaced LENGTH characters."
  (unless (eql aigu--tick (buffer-chars-modified-tick))
    (aigu--record-change start end length)
    (when aigu--events
      (setq aigu--unsettled t)
      (aigu--report)
      ;; Without a command, it is Aigu's own edit or another program's.
      (when this-command
        (setq aigu--last-edited (current-buffer))
        (add-hook 'post-command-hook #'aigu--notice-leaving)
        (when aigu--pause-timer (cancel-timer aigu--pause-timer))
        ;; When a keyboard macro ends, its last word is whole.
        (when-let* ((delay (if executing-kbd-macro 0 aigu-pause)))
          (setq aigu--pause-timer (run-at-time delay nil #'aigu--paused)))))))

(defun aigu--before-command ()
  "Settle the last word before a command that needs it."
  ;; With several cursors, this runs for each, and each one types.
  (setq aigu--typed-by nil)
  ;; A late server must see the text before this command rewrites it, to find what stayed.
  (when aigu--unsettled (aigu--queue-opening))
  (when (or (aigu--command-matches-p aigu--finishing-commands)
            (and (minibufferp) (memq last-command-event '(?\r return))))
    (aigu--settle)))

(defun aigu--after-command ()
  "Report where the cursor is, since moving it may finish a word."
  (set-marker aigu--cursor (point))
  (when aigu--unsettled (aigu--report)))

(defun aigu--notice-leaving ()
  "Settle the buffer that was last edited, if the user has left it."
  (unless (eq aigu--last-edited (window-buffer))
    (remove-hook 'post-command-hook #'aigu--notice-leaving)
    (when (buffer-live-p aigu--last-edited)
      (with-current-buffer aigu--last-edited (aigu--leave)))))

(defun aigu--paused ()
  "Report a pause in the buffer last edited, unless a word is being completed."
  (when (buffer-live-p aigu--last-edited)
    (with-current-buffer aigu--last-edited
      (when (and aigu--unsettled
                 (not (or (aigu--text-in-flux-p) completion-in-region-mode
                          (bound-and-true-p company-candidates))))
        (aigu--ask "pause")))))

(defun aigu--leave ()
  "Have the last word accented, without waiting for that."
  (when aigu--unsettled (aigu--ask "leave")))

(defun aigu--settle ()
  "Have the last word accented, waiting a moment at most.
Once the server has let that moment pass, no other buffer waits for it."
  (when aigu--unsettled (aigu--ask "settle"))
  (when (and (or aigu--events aigu--history) (not (aigu--text-in-flux-p)))
    (aigu--pump)
    (let ((deadline (+ (float-time) (if (eq aigu--status 'starting) aigu--start-patience aigu--patience))))
      (with-local-quit
        (while (and (eq aigu--busy t) (memq (current-buffer) aigu--due))
          (if (< (float-time) deadline)
              (accept-process-output nil 0.01)
            (setq aigu--busy 'late)))))))

(provide 'aigu-triggers)
;;; aigu-triggers.el ends here
