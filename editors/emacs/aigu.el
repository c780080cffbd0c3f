;;; aigu.el --- French accents that appear as you type  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: i18n, text, convenience
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Type French without accents, and `aigu-mode' adds them as each word
;; ends.  `global-aigu-mode' does so in every text mode.
;;
;; The program "aigu serve" makes every decision.  The plugin tells it what
;; changed and whether that was typed, and applies its answers.  It does
;; not go through Eglot, which leaves the buffer's own server in place.

;;; Code:

;; `load-file' on this file is enough, with its folder not on `load-path'.
(eval-and-compile
  (let* ((file (macroexp-file-name))
         (load-path (if file (cons (file-name-directory file) load-path) load-path)))
    (require 'aigu-triggers)))
(require 'cl-lib)

(defvar aigu-mode)
(defvar aigu--count 0)
(defvar aigu--reach nil "The count that `aigu-cycle' was last given, if any.")
(defvar-local aigu--owner nil "The buffer that the local state is about.")

;;;; Commands

(defun aigu--command (action &rest parameters)
  "Do ACTION with PARAMETERS for the user."
  (unless aigu-mode
    (user-error "Turn on `aigu-mode' first"))
  (barf-if-buffer-read-only)
  (when (eq aigu--status 'missing)
    (setq aigu--complaint nil)
    (aigu--start))
  (unless (eq aigu--status 'missing)
    (apply #'aigu--ask action parameters)))

(defun aigu--on-region (action start end)
  "Do ACTION from START to END."
  (aigu--command action :range (cons (copy-marker start) (copy-marker end))))

(defun aigu-cycle (&optional count)
  "Give the nearest word that has a likely rival its next spelling.
With prefix argument COUNT, reach that many words back, rival or not;
words with only one spelling do not count.  Repeating stays on that word."
  (interactive "P")
  (when (or count (not (eq last-command 'aigu-cycle)))
    (setq aigu--reach (and count (prefix-numeric-value count))))
  (aigu--command "cycle" :count aigu--reach))

(defun aigu-always ()
  "Always write the word at or before point as it is written now."
  (interactive)
  (aigu--command "always"))

(defun aigu-never ()
  "Strip the word at or before point, and never accent it again."
  (interactive)
  (aigu--command "never"))

(defun aigu-accent-region (start end)
  "Add the missing accents from START to END."
  (interactive "r")
  (aigu--on-region "accent" start end))

(defun aigu-accent-paragraph ()
  "Add the missing accents to the paragraph at point."
  (interactive)
  (aigu--command "accent"))

(defun aigu-accent-buffer ()
  "Add the missing accents to the buffer."
  (interactive)
  (aigu--on-region "accent" (point-min) (point-max)))

(defun aigu-strip-region (start end)
  "Remove the accents from START to END."
  (interactive "r")
  (aigu--on-region "strip" start end))

(defun aigu-strip-paragraph ()
  "Remove the accents from the paragraph at point."
  (interactive)
  (aigu--command "strip"))

(defun aigu-strip-buffer ()
  "Remove the accents from the buffer."
  (interactive)
  (aigu--on-region "strip" (point-min) (point-max)))

;;;; Modes

(defvar aigu-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "M-\"") #'aigu-cycle)
    map)
  "Keymap for `aigu-mode'.")

(defun aigu--lighter ()
  "Return the mode line's text for the server's state."
  (pcase aigu--status
    ('starting " Aigu…")
    ('down " Aigu[down]")
    ('missing " Aigu[missing]")
    (_ " Aigu")))

(defconst aigu--hooks
  '((before-change-functions aigu--before-change aigu--own)
    (after-change-functions aigu--after-change aigu--enqueue)
    (pre-command-hook aigu--before-command aigu--own)
    (post-command-hook aigu--after-command aigu--own)
    (before-save-hook aigu--settle aigu--own)
    (message-send-hook aigu--settle)
    (org-capture-prepare-finalize-hook aigu--settle)
    (evil-insert-state-exit-hook aigu--settle-soon)
    (evil-replace-state-exit-hook aigu--settle-soon)
    (flyspell-incorrect-hook aigu--outdated-verdict-p)
    (minibuffer-exit-hook aigu--turn-off)
    (change-major-mode-hook aigu--turn-off)
    (kill-buffer-hook aigu--turn-off))
  "Each hook that the mode uses, with its functions; the last runs first.")

(defun aigu--turn-off ()
  "Turn `aigu-mode' off."
  (aigu-mode -1))

(defun aigu--own (&rest _)
  "Give this buffer a state of its own, which a clone such as Org capture's lacks."
  (unless (eq aigu--owner (current-buffer))
    (setq aigu--owner (current-buffer)
          aigu--name (format "emacs-%d" (cl-incf aigu--count))
          aigu--actions nil aigu--unsettled nil aigu--this-change nil)
    (aigu--forget-changes)))

(defun aigu--disown ()
  "Drop this buffer's state, and the server if nothing else needs it."
  (aigu--own)
  (when aigu--opened-on (push aigu--name aigu--closed))
  (setq aigu--owner nil aigu--name nil aigu--actions nil)
  (aigu--mark-settled)
  (aigu--forget-changes)
  (save-restriction
    (widen)
    (remove-overlays nil nil 'face 'aigu-doubtful))
  (if (or (minibufferp)
          (cl-some (lambda (buffer) (buffer-local-value 'aigu--name buffer)) (buffer-list)))
      (aigu--pump)
    (aigu--stop)))

;;;###autoload
(define-minor-mode aigu-mode
  "Add French accents as you type.

\\{aigu-mode-map}"
  :lighter (:eval (aigu--lighter))
  (pcase-dolist (`(,hook . ,functions) aigu--hooks)
    (dolist (function functions)
      (if aigu-mode (add-hook hook function -90 t) (remove-hook hook function t))))
  (cond (aigu-mode
         (aigu--own)
         (aigu--watch-prompts)
         (unless (or aigu--connection aigu--retry-timer)
           (aigu--start)))
        (aigu--name (aigu--disown))))

(defun aigu--watch-prompts ()
  "Have `aigu-prompts' honoured from now on."
  (add-hook 'minibuffer-setup-hook #'aigu--turn-on-in-prompt 90))

(defun aigu--turn-on-in-prompt ()
  "Turn `aigu-mode' on, if this prompt is one of `aigu-prompts' and no password."
  (when (and (not read-hide-char)
             (cl-some (lambda (chosen)
                        (if (stringp chosen)
                            (string-match-p chosen (minibuffer-prompt))
                          ;; What a command offers to complete is a tag or a file, not prose.
                          (and (not minibuffer-completion-table) (backtrace-frame 0 chosen))))
                      aigu-prompts))
    (aigu-mode 1)))

(defun aigu--turn-on ()
  "Turn `aigu-mode' on, if this buffer is one that people write in."
  (when (and (or (derived-mode-p 'text-mode)
                 ;; Emacs comes with no mode for these.
                 (and (eq major-mode 'fundamental-mode)
                      (string-match-p "\\.\\(md\\|markdown\\|adoc\\|typ\\)\\'"
                                      (or buffer-file-name ""))))
             (not (string-prefix-p " " (buffer-name))))
    (aigu-mode 1)))

;;;###autoload
(define-globalized-minor-mode global-aigu-mode aigu-mode aigu--turn-on
  :group 'aigu
  (when global-aigu-mode (aigu--watch-prompts)))

(provide 'aigu)
;;; aigu.el ends here
