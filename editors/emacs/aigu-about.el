;;; aigu-about.el --- What Aigu's server is told of a buffer  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Its language, its file, the letters that it cannot hold, and whether it is secret.

;;; Code:

(require 'aigu-server)
(require 'cl-lib)

(declare-function mml-secure-is-encrypted-p "mml-sec")
(declare-function org-get-tags "org")

(defvar-local aigu--encrypted nil "Whether this buffer has been seen to hold a secret.")

(defun aigu--about ()
  "Return the description of this buffer."
  (let ((base (or (buffer-base-buffer) (current-buffer))))
    (setq aigu--encrypted (or aigu--encrypted (ignore-errors (aigu--secret-p base))))
    (list :language (aigu--language)
          :path (replace-regexp-in-string "[^ -~]" "_" (or (buffer-file-name base) ""))
          :lacks (with-current-buffer base (aigu--lacking-letters))
          :encrypted (if aigu--encrypted t :json-false)
          :readOnly (if buffer-read-only t :json-false))))

(defun aigu--language ()
  "Return the names of the major mode and its parents."
  (cl-loop for mode = major-mode then (get mode 'derived-mode-parent) while mode
           concat (replace-regexp-in-string "\\(-ts\\)?-mode\\'" " " (symbol-name mode))))

(defun aigu--lacking-letters ()
  "Return the server's letters that this buffer's coding system cannot hold."
  (let* ((coding buffer-file-coding-system)
         (letters (plist-get aigu--offered :aiguLetters))
         (count (length letters)))
    (cond ((not enable-multibyte-characters) letters)
          ((or (not coding) (eq (coding-system-type coding) 'undecided)) "")
          (t (concat (mapcar (lambda (at) (aref letters at))
                             (unencodable-char-position 0 count coding count letters)))))))

(defun aigu--secret-p (base)
  "Return non-nil if the text at point is stored encrypted, in the buffer BASE."
  (let ((file (buffer-file-name base)))
    (or (and file (string-match-p epa-file-name-regexp file))
        (and (derived-mode-p 'message-mode) (mml-secure-is-encrypted-p))
        (and (derived-mode-p 'org-mode) (boundp 'org-crypt-tag-matcher)
             (member org-crypt-tag-matcher (save-match-data (org-get-tags)))))))

(provide 'aigu-about)
;;; aigu-about.el ends here
