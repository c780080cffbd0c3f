;;; aigu-changes.el --- Aigu's record of a buffer's changes  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What changed since the server last heard, and whether it was typed.  An
;; event is a plist in the server's terms, whose offsets start at 0.

;;; Code:

(require 'cl-lib)
(require 'subr-x)

(defconst aigu--most-events 5000 "Past this many unsent events, the whole text is sent instead.")
(defconst aigu--longest-join 2000 "Characters in the changes that may be sent as one.")

(defvar-local aigu--opened-on nil "The connection that has the text, or `queued' for the next.")
(defvar-local aigu--events nil "Events not sent yet, newest first.")
(defvar-local aigu--history nil "Events sent that a new server would need, newest first.")
(defvar-local aigu--tick nil)
(defvar-local aigu--size nil)
;; `num-input-keys' tells commands apart, even where their hooks are turned off.
(defvar-local aigu--changed-by nil "The number of the last command that changed the text.")
(defvar-local aigu--typed-by nil "The number of the last command whose typing was heard.")

(defun aigu--note-tick ()
  "Take it that every change so far is recorded."
  (setq aigu--tick (buffer-chars-modified-tick) aigu--size (buffer-size)))

(defun aigu--forget-changes ()
  "Start again from the text as it is."
  (setq aigu--opened-on nil aigu--events nil aigu--history nil)
  (aigu--note-tick))

(defun aigu--check-tick (&rest _)
  "Notice any change that was made with the hooks turned off."
  (cond ((eql aigu--tick (buffer-chars-modified-tick)))
        ;; An input method shows a letter that way, and takes it out again.
        ((and current-input-method (eql aigu--size (buffer-size))) (aigu--note-tick))
        (t (aigu--forget-changes))))

(defun aigu--command-matches-p (regexp)
  "Return non-nil if the name of the current command matches REGEXP."
  (and (symbolp this-command) (string-match-p regexp (symbol-name this-command))))

(defun aigu--typing-p (text)
  "Return non-nil if the current command is typing TEXT, not pasting it.
A command types once: any letters after that are a copy, as in the
mirror of a snippet's field."
  (let ((is-key (and (= (length text) 1) (eql (aref text 0) last-command-event)))
        (has-letters (string-match-p "[[:alpha:]]" text)))
    (when (and this-command
               (not undo-in-progress)
               (not (and has-letters (eql aigu--typed-by num-input-keys)))
               (or is-key
                   (aigu--command-matches-p "self-insert")
                   ;; These also rewrite what is there, as when they align a table.
                   (and (aigu--command-matches-p "newline\\|return")
                        (or (string-match-p "\\`[ \t\n]+\\'" text) (backtrace-frame 0 'abbrev-insert)))
                   (and (aigu--command-matches-p "complet\\|dabbrev\\|hippie\\|corfu")
                        (string-match-p "\\`[[:alpha:]]+\\'" text))))
      (when (or is-key has-letters) (setq aigu--typed-by num-input-keys))
      t)))

(defun aigu--record-change (start end length)
  "Record that the text from START to END replaced LENGTH characters."
  (let* ((text (buffer-substring-no-properties start end))
         (change `( :start ,(1- start) :end ,(+ start -1 length) :text ,text
                    :typed ,(or (aigu--typing-p text) :json-false)
                    ,@(and undo-in-progress '(:undo t))))
         (joined (aigu--join (car aigu--events) change)))
    (cond ((or revert-buffer-in-progress-p
               (nthcdr aigu--most-events aigu--events)
               (/= (buffer-size) (+ aigu--size (length text) (- length))))
           (aigu--forget-changes))
          (joined (setcar aigu--events joined))
          ;; The server need not hear of a buffer until something is typed in it.
          ((or aigu--opened-on aigu--events (eq (plist-get change :typed) t))
           (push change aigu--events)))
    (setq aigu--changed-by (and this-command num-input-keys))
    (aigu--note-tick)))

(defun aigu--join (last change)
  "Return one change for the event LAST and then CHANGE, if the two are one.
That is so of keys in a row, and of a command that deletes some text and
inserts a new version of it, in which the server can find what stayed."
  (cl-destructuring-bind (&key start end text typed undo) change
    (when-let* ((last-text (plist-get last :text))
                (last-start (plist-get last :start))
                (last-stop (+ last-start (length last-text))))
      (when (and (< (+ (length text) (length last-text)) aigu--longest-join)
                 (if (eq (plist-get last :typed) t)
                     (and (eq typed t) (= start end last-stop) (= last-start (plist-get last :end)))
                   (and (eql aigu--changed-by num-input-keys) (not undo)
                        (not (and (eq typed t) (string-match-p "[[:alpha:]]" text)))
                        (<= start last-stop) (<= last-start end))))
        (list :start (min start last-start)
              :end (+ (plist-get last :end) (max 0 (- end last-stop)))
              :text (concat (substring last-text 0 (max 0 (- start last-start)))
                            text
                            (substring last-text (- (min end last-stop) last-start)))
              :typed (plist-get last :typed))))))

(provide 'aigu-changes)
;;; aigu-changes.el ends here
