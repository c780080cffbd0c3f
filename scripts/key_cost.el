;;; key_cost.el --- Print the milliseconds that Emacs spends on a key  -*- lexical-binding: t; -*-

;; For benchmark.py.  The arguments are "on" or "off", the file to open, and the text to type.

(require 'aigu)

(pcase-let ((`(,state ,file ,text) command-line-args-left))
  (setq command-line-args-left nil)
  (switch-to-buffer "benchmark")
  (insert-file-contents file)
  (goto-char (point-max))
  (text-mode)
  (when (equal state "on") (aigu-mode))
  (cl-flet ((press (key)
              (let ((this-command 'self-insert-command) (last-command-event key))
                (cl-incf num-input-keys)
                (run-hooks 'pre-command-hook)
                (self-insert-command 1)
                (run-hooks 'post-command-hook))
              (when aigu--due (aigu--pump))
              (while aigu--busy (accept-process-output (jsonrpc--process aigu--connection) 0.01))))
    (press ?\s)
    (let ((started (float-time (get-internal-run-time))))
      (mapc #'press text)
      (princ (/ (* 1000 (- (float-time (get-internal-run-time)) started)) (length text))))))
