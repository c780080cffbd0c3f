;;; aigu.el --- French accents that appear as you type  -*- lexical-binding: t; -*-

;; Package-Requires: ((emacs "28.1"))
;; Keywords: i18n, text, convenience
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Type French without accents, and `aigu-mode' adds them as each word
;; ends.  `global-aigu-mode' does so wherever people write prose.
;;
;; The program "aigu serve" makes every decision.  The plugin tells it what
;; changed and whether that was typed, and applies its answers.  It does
;; not go through Eglot, which leaves the buffer's own server in place.

;;; Code:

;; `load-file' on this file is enough, with its folder not on `load-path'.
(eval-and-compile
  (let* ((file (macroexp-file-name))
         (load-path (if file (cons (file-name-directory file) load-path) load-path)))
    (require 'aigu-search)
    (require 'aigu-triggers)))
(require 'cl-lib)

(defvar aigu-mode)
(defvar global-aigu-mode)
(defvar aigu--count 0)
(defvar aigu--reach nil "The count that `aigu-cycle' was last given, if any.")
(defvar-local aigu--owner nil "The buffer that the local state is about.")
(defvar-local aigu--reason nil "Why the server keeps Aigu off in this buffer.")
(defvar-local aigu--commanded nil "Whether the user has given Aigu a command here.")

;;;; Commands

(defun aigu--command (action &rest parameters)
  "Do ACTION with PARAMETERS for the user."
  (when (and global-aigu-mode (memq #'aigu--wake-on-typing pre-command-hook)) (aigu--try))
  (unless aigu-mode (user-error "%s" (aigu--why-off)))
  (setq aigu--complaint nil aigu--commanded t)
  (when (memq aigu--status '(missing down)) (aigu--start))
  (unless (eq aigu--status 'missing)
    (apply #'aigu--ask action parameters)))

(defun aigu--why-off ()
  "Return why Aigu is off in this buffer, and how to turn it on."
  (format "Aigu is off here%s; M-x aigu-mode turns it on"
          (if aigu--reason (concat ": " aigu--reason) "")))

(defun aigu--on-region (action start end)
  "Do ACTION from START to END."
  (aigu--command action :range (list :start (1- (min start end)) :end (1- (max start end)))))

(defun aigu-cycle (&optional count)
  "Give the nearest word that has a likely rival its next spelling.
With prefix argument COUNT, reach that many words back, rival or not;
words with only one spelling do not count.  Repeating stays on that word."
  (interactive "P")
  (when (or count (not (eq last-command 'aigu-cycle)))
    (setq aigu--reach (and count (prefix-numeric-value count))))
  (apply #'aigu--command "cycle" (and aigu--reach (list :count (max aigu--reach 1)))))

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
    ;; On a Mac, Option often types characters instead of being Meta.
    (define-key map (kbd "C-x \"") #'aigu-cycle)
    map)
  "Keymap for `aigu-mode'.")

(defun aigu--lighter ()
  "Return the mode line's text for the server's state."
  (pcase aigu--status
    ((guard (and aigu--on-verdict (derived-mode-p 'prog-mode))) "")
    ('ready " Aigu")
    ('down " Aigu[down]")
    ('missing " Aigu[missing]")
    (_ " Aigu…")))

(defconst aigu--hooks
  '((before-change-functions aigu--check-tick aigu--own)
    (after-change-functions aigu--after-change)
    (pre-command-hook aigu--before-command aigu--own)
    (post-command-hook aigu--after-command aigu--own)
    (before-save-hook aigu--settle aigu--own)
    (message-send-hook aigu--settle)
    (org-capture-prepare-finalize-hook aigu--settle)
    (evil-insert-state-exit-hook aigu--leave)
    (evil-replace-state-exit-hook aigu--leave)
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
          aigu--cursor (copy-marker (point) t)
          aigu--unsettled nil)
    (aigu--forget-changes)))

(defun aigu--disown ()
  "Drop this buffer's state."
  (aigu--own)
  (when aigu--opened-on (push aigu--name aigu--closed))
  (setq aigu--owner nil aigu--name nil aigu--unsettled nil aigu--outbox nil
        aigu--due (delq (current-buffer) aigu--due))
  (aigu--forget-changes)
  (save-restriction
    (widen)
    (remove-overlays nil nil 'face 'aigu-doubtful))
  (aigu--release-server))

(defun aigu--release-server ()
  "Stop the server, unless a buffer needs it or the next one soon may."
  (if (or global-aigu-mode (minibufferp)
          (cl-some (lambda (buffer) (buffer-local-value 'aigu--name buffer)) (buffer-list)))
      (when aigu--closed (aigu--pump))
    (setq aigu--closed nil)
    (remove-hook 'minibuffer-setup-hook #'aigu--turn-on-in-prompt)
    (aigu--stop)))

;;;###autoload
(define-minor-mode aigu-mode
  "Add French accents as you type.

\\{aigu-mode-map}"
  :lighter (:eval (aigu--lighter))
  (pcase-dolist (`(,hook . ,functions) aigu--hooks)
    (dolist (function functions)
      (if aigu-mode (add-hook hook function -90 t) (remove-hook hook function t))))
  (remove-hook 'pre-command-hook #'aigu--wake-on-typing t)
  (aigu--set-folding aigu-mode)
  (setq aigu--on-verdict nil aigu--reason nil)
  (cond (aigu-mode
         (aigu--own)
         (aigu--watch-prompts)
         ;; The program may have been installed since.
         (when (eq aigu--status 'missing) (aigu--set-status nil))
         (aigu--report))
        (aigu--name (aigu--disown))))

(defun aigu--watch-prompts ()
  "Have `aigu-prompts' honoured, until Aigu is off everywhere."
  (add-hook 'minibuffer-setup-hook #'aigu--turn-on-in-prompt 90))

(defun aigu--turn-on-in-prompt ()
  "Turn `aigu-mode' on, if this prompt is one of `aigu-prompts' and no password."
  (when (and (not read-hide-char) (cl-some #'aigu--prompt-is-p aigu-prompts))
    (aigu-mode 1)))

(defun aigu--prompt-is-p (chosen)
  "Return non-nil if this prompt matches the regexp CHOSEN, or is that command's."
  (if (stringp chosen)
      (string-match-p chosen (minibuffer-prompt))
    (and (backtrace-frame 0 chosen)
         ;; Tags, files, dates and the values of properties are not prose.
         (not (or minibuffer-completion-table
                  (backtrace-frame 0 'org-read-date)
                  (backtrace-frame 0 'org-read-property-value))))))

(defun aigu--turn-on ()
  "Let the server decide on `aigu-mode', if people may write in this buffer.
Code is not asked about until it is typed in, so reading it starts nothing."
  (cond ((or aigu-mode (string-prefix-p " " (buffer-name)) (eq (get major-mode 'mode-class) 'special)))
        ((or (derived-mode-p 'text-mode) (and buffer-file-name (eq major-mode 'fundamental-mode)))
         (aigu--try))
        ((or buffer-file-name (eq major-mode 'fundamental-mode))
         (add-hook 'pre-command-hook #'aigu--wake-on-typing nil t))))

(defun aigu--wake-on-typing ()
  "Ask the server about this buffer, if the command is the first to type in it."
  (when (and global-aigu-mode (not buffer-read-only) (aigu--command-matches-p "self-insert"))
    (aigu--try)))

(defun aigu--try ()
  "Turn `aigu-mode' on, so that no key is missed, until the server's verdict."
  (aigu-mode 1)
  (setq aigu--on-verdict #'aigu--take-verdict))

(defun aigu--take-verdict (verdict)
  "Keep `aigu-mode' on or turn it off, by the server's VERDICT."
  (if (eq (plist-get verdict :on) t)
      (setq aigu--on-verdict nil)
    (aigu-mode -1)
    (setq aigu--reason (plist-get verdict :reason))
    (when aigu--commanded (message "%s" (aigu--why-off)))))

;;;###autoload
(define-globalized-minor-mode global-aigu-mode aigu-mode aigu--turn-on
  :group 'aigu
  (if global-aigu-mode (aigu--watch-prompts) (aigu--release-server)))

(provide 'aigu)
;;; aigu.el ends here
