;;; aigu-search.el --- Finding accented words by their bare letters  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Someone who types no accents must still find and complete the words that
;; Aigu has accented: with Isearch, Evil's search and Dabbrev, and at point.

;;; Code:

(require 'aigu-options)
(require 'aigu-server)
(require 'cl-lib)

(defvar dabbrev--abbrev-char-regexp)
(defvar dabbrev-limit)

(defconst aigu--longest-folded 300 "A longer search would make too big a regexp.")

(defvar-local aigu--folding nil "Whether searches from this buffer ignore accents.")
(defvar-local aigu--unfolded nil "Options that `aigu--set-folding' has made local.")

(defun aigu--fold (string &optional lax)
  "Return a regexp for STRING, in which bare letters match accented ones.
If LAX, its last letter may also be the first half of a ligature."
  (let ((folds (cl-loop for (bare letters) on (plist-get aigu--offered :aiguFolds) by #'cddr
                        collect (cons (substring (symbol-name bare) 1) letters))))
    (cl-labels ((letter (bare &optional is-last)
                  (let ((others (cl-loop for (key . letters) in folds
                                         if (if is-last (string-prefix-p bare key) (equal bare key))
                                         concat letters)))
                    (if (equal others "")
                        (regexp-quote bare)
                      ;; An accent may also be a character of its own, after the letter.
                      (format "[%s%s][\u0300-\u036f]*" bare others)))))
      (cl-loop with rest = (mapcar #'string string) while rest
               for first = (pop rest)
               for ligature = (and rest (cdr (assoc (concat first (car rest)) folds)))
               concat (if ligature
                          (format "\\(?:%s%s\\|[%s]\\)" (letter first) (letter (pop rest)) ligature)
                        (letter first (and lax (not rest))))))))

(defun aigu--search-regexp (string &optional lax)
  "Return Isearch's regexp for STRING and LAX.
Until a server has told its letters, Emacs's own folding serves."
  (cond ((> (length string) aigu--longest-folded) (regexp-quote string))
        (aigu--offered (aigu--fold string lax))
        (t (char-fold-to-regexp string lax))))

(defun aigu--fold-plain (regexp)
  "Return REGEXP, made to ignore accents if it is plain text and this buffer does."
  (if (and aigu--folding (equal regexp (regexp-quote regexp))) (aigu--search-regexp regexp) regexp))

(defun aigu--evil-search-function (make &optional forward is-regexp &rest options)
  "Fold the search that Evil would MAKE from FORWARD, IS-REGEXP and OPTIONS."
  (let ((search (apply make forward is-regexp options)))
    (lambda (string &rest arguments)
      (apply search (if is-regexp (aigu--fold-plain string) string) arguments))))

(defun aigu--evil-search-pattern (pattern)
  "Return the PATTERN of Evil's own search module, folded."
  (cons (aigu--fold-plain (car pattern)) (cdr pattern)))

(defun aigu--dabbrev-search (search abbrev reverse ignore-case)
  "Have Dabbrev's SEARCH try each accented spelling of ABBREV that it passes.
REVERSE and IGNORE-CASE are as for `dabbrev--search'."
  (if (not (buffer-local-value 'aigu--folding (window-buffer)))
      (funcall search abbrev reverse ignore-case)
    (let ((regexp (format "\\(?9:%s\\)\\(?:%s\\)"
                          (aigu--search-regexp abbrev t) dabbrev--abbrev-char-regexp))
          (limit (and dabbrev-limit (+ (point) (if reverse (- dabbrev-limit) dabbrev-limit))))
          (dabbrev-limit nil)
          expansion)
      (save-match-data
        (while (and (not expansion) (re-search-forward regexp limit t (if reverse -1 1)))
          (goto-char (match-beginning 0))
          (looking-at (concat regexp "+"))
          (save-restriction
            (narrow-to-region (point-min) (match-end 0))
            (setq expansion (funcall search (match-string-no-properties 9) nil ignore-case)))
          (goto-char (if reverse (match-beginning 0) (match-end 0)))))
      expansion)))

(defun aigu--all-completions (string table predicate point)
  "Return the completions of STRING in TABLE under PREDICATE, accents aside.
Leave it to other styles unless POINT is at the end and accents matter."
  (when (and aigu--folding (= point (length string))
             (zerop (car (completion-boundaries string table predicate ""))))
    (let* ((completion-regexp-list (cons (concat "\\`" (aigu--search-regexp string t))
                                         completion-regexp-list))
           (matches (all-completions "" table predicate)))
      (unless (cl-every (lambda (match) (string-prefix-p string match completion-ignore-case)) matches)
        matches))))

(defun aigu--try-completion (string table predicate point)
  "Complete STRING as far as its matches agree.
TABLE, PREDICATE and POINT are as for `aigu--all-completions'."
  (when-let* ((matches (aigu--all-completions string table predicate point))
              (common (try-completion "" matches)))
    (if (string-match-p (concat "\\`" (aigu--search-regexp string t)) common)
        (cons common (length common))
      (cons string point))))

(add-to-list 'completion-styles-alist
             '(aigu aigu--try-completion aigu--all-completions "Complete a prefix, accents aside.")
             t)

(defun aigu--set-folding (on)
  "Ignore accents in a search from this buffer if ON, and else no longer."
  (mapc #'kill-local-variable aigu--unfolded)
  (setq aigu--unfolded nil aigu--folding (and on aigu-search (not (minibufferp))))
  (when aigu--folding
    (advice-add 'dabbrev--search :around #'aigu--dabbrev-search)
    (advice-add 'evil-search-function :around #'aigu--evil-search-function)
    (advice-add 'evil-ex-make-search-pattern :filter-return #'aigu--evil-search-pattern)
    (unless (or search-default-mode (local-variable-p 'search-default-mode))
      (push 'search-default-mode aigu--unfolded)
      (setq-local search-default-mode #'aigu--search-regexp))
    (unless (local-variable-p 'completion-styles)
      (push 'completion-styles aigu--unfolded)
      ;; The first style that matches wins, and Aigu's finds all that `basic' does.
      (setq-local completion-styles (if (eq (car completion-styles) 'basic)
                                        (cons 'aigu completion-styles)
                                      (append completion-styles '(aigu)))))))

(provide 'aigu-search)
;;; aigu-search.el ends here
