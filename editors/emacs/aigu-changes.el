;;; aigu-changes.el --- Aigu's record of a buffer's changes  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What changed since the server last heard, and whether it was typed.

;;; Code:

(require 'cl-lib)

(cl-defstruct (aigu--change (:constructor aigu--change (start old new typed)) (:copier nil))
  start old new typed)

(defconst aigu--longest-rewrite 4000
  "Characters in a deletion and an insertion that are sent as one change.")

(defvar-local aigu--opened-on nil "The connection that has this buffer's text.")
(defvar-local aigu--changes nil "Changes not sent yet, newest first.")
(defvar-local aigu--outgoing nil "Changes being sent and not acknowledged, oldest first.")
(defvar-local aigu--about-to-change nil)
(defvar-local aigu--tick nil)
(defvar-local aigu--size nil)
(defvar-local aigu--intact-before nil
  "No text before here changed since the last request; 0 after an undo.")
(defvar-local aigu--this-change nil
  "What this command did: nil, `typed', `erased', `undone' or `other'.")

(defun aigu--text (start end)
  "Return the text from START to END, with what JSON cannot hold replaced."
  (let ((text (buffer-substring-no-properties start end)))
    (replace-regexp-in-string "[^\1-\ud7ff\ue000-\U0010ffff]" "\ufffd"
                              (string-to-multibyte text) t t)))

(defun aigu--note-tick ()
  "Take it that every change so far is recorded."
  (setq aigu--tick (buffer-chars-modified-tick) aigu--size (buffer-size)))

(defun aigu--forget-changes ()
  "Start again from the text as it is."
  (setq aigu--opened-on nil aigu--changes nil aigu--outgoing nil aigu--intact-before 0)
  (aigu--note-tick))

(defun aigu--check-tick ()
  "Notice any change that was made with the hooks turned off."
  (cond ((eql aigu--tick (buffer-chars-modified-tick)))
        ;; An input method shows a letter that way, and takes it out again.
        ((and current-input-method (eql aigu--size (buffer-size))) (aigu--note-tick))
        (t (aigu--forget-changes))))

(defun aigu--before-change (start end)
  "Keep the text from START to END, which is about to change."
  (aigu--check-tick)
  (setq aigu--about-to-change (cons start (if (= start end) "" (save-match-data (aigu--text start end))))))

(defun aigu--command-matches-p (regexp)
  "Return non-nil if the name of the current command matches REGEXP."
  (and (symbolp this-command) (string-match-p regexp (symbol-name this-command))))

(defun aigu--typing-p (text)
  "Return non-nil if the current command is typing TEXT, not pasting it."
  (and this-command
       (not undo-in-progress)
       (or (and (= (length text) 1) (eql (aref text 0) last-command-event))
           (aigu--command-matches-p "self-insert")
           ;; These also rewrite what is there, as when they align a table.
           (and (aigu--command-matches-p "newline\\|return")
                (or (not (string-match-p "[[:alpha:]]" text)) (backtrace-frame 0 'abbrev-insert)))
           (and (aigu--command-matches-p "complet\\|dabbrev\\|hippie\\|corfu")
                (string-match-p "\\`[[:alpha:]]+\\'" text)))))

(defun aigu--after-change (start end length)
  "Record that the text from START to END replaced LENGTH characters."
  (unless (eql aigu--tick (buffer-chars-modified-tick))
    (pcase-let* ((`(,from . ,before) aigu--about-to-change)
                 (new (save-match-data (aigu--text start end)))
                 (typed (aigu--typing-p new)))
      (if (or revert-buffer-in-progress-p
              (nthcdr 20000 aigu--changes)
              (not (or (zerop length) (and from (<= 0 (- start from) (- (length before) length))))))
          (aigu--forget-changes)
        (let* ((old (if (zerop length) "" (substring before (- start from) (+ (- start from) length))))
               (change (aigu--change start old new typed)))
          (unless (and aigu--changes (aigu--absorb (car aigu--changes) change))
            (push change aigu--changes))))
      (aigu--note-tick)
      (setq aigu--intact-before (if undo-in-progress 0 (min start (or aigu--intact-before start)))
            aigu--this-change (cond (typed 'typed)
                                    (undo-in-progress 'undone)
                                    ((memq aigu--this-change '(typed other)) aigu--this-change)
                                    ((equal new "") 'erased)
                                    (t 'other))))))

(defun aigu--absorb (last change)
  "Make LAST include CHANGE if the two are one, and return non-nil if so.
That is so of keys in a row, and of a command that inserts a new version
of some text and deletes the old, in which the server can find what stayed."
  (pcase-let* (((cl-struct aigu--change start old new typed) change)
               ((cl-struct aigu--change (start last-start) (old last-old) (new last-new)) last)
               (follows (= start (+ last-start (length last-new)))))
    (when (if (aigu--change-typed last)
              (and typed follows (equal old "") (equal last-old "") (< (length last-new) 200))
            (and aigu--this-change (not undo-in-progress)
                 (not (and typed (string-match-p "[[:alpha:]]" new)))
                 (or follows (= (+ start (length old)) last-start))
                 (< (apply #'+ (mapcar #'length (list old new last-old last-new))) aigu--longest-rewrite)))
      (setf (aigu--change-start last) (min start last-start)
            (aigu--change-old last) (if follows (concat last-old old) (concat old last-old))
            (aigu--change-new last) (if follows (concat last-new new) (concat new last-new))))))

(defun aigu--acknowledged-text ()
  "Return the text as the server last acknowledged it."
  (let ((text (aigu--text (point-min) (point-max)))
        (changes (reverse aigu--outgoing)))
    (with-temp-buffer
      (insert text)
      (pcase-dolist ((cl-struct aigu--change start old new) changes)
        (goto-char start)
        (delete-region start (min (point-max) (+ start (length new))))
        (insert old))
      (buffer-string))))

(provide 'aigu-changes)
;;; aigu-changes.el ends here
