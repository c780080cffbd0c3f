;;; aigu-sync.el --- Aigu's requests and replies  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Keeping the server up to date with each buffer, one request at a time.

;;; Code:

(require 'aigu-about)
(require 'aigu-changes)
(require 'aigu-edits)
(require 'aigu-server)
(require 'cl-lib)

(defconst aigu--message-size 6000
  "Characters in one request.
Writing to a full pipe blocks Emacs, so requests are small and go singly.")

(declare-function aigu-mode "aigu")

(defvar aigu--waiting nil "Buffers that have something to send, oldest first.")
(defvar aigu--macro-timer nil)

(defvar-local aigu--name nil "What the server calls this buffer.")
(defvar-local aigu--actions nil "What to ask for, oldest first: (ACTION MARKER . PARAMETERS).")
(defvar-local aigu--about-sent nil)

(defun aigu--enqueue (&rest _)
  "Put this buffer in line to be sent."
  (unless (memq (current-buffer) aigu--waiting)
    (setq aigu--waiting (nconc aigu--waiting (list (current-buffer))))))

(defun aigu--pump ()
  "Send the next request, if there is one and the server is free."
  (setq aigu--waiting (cl-delete-if-not #'aigu--has-news-p aigu--waiting))
  (cond ((or aigu--busy aigu--retry-timer (aigu--text-in-flux-p)))
        ((not aigu--connection) (when aigu--waiting (aigu--start)))
        (aigu--closed
         (aigu--request :aigu/sync (list :buffer (pop aigu--closed) :close t) aigu-timeout #'ignore))
        (aigu--waiting
         (unless (equal aigu-settings aigu--settings-sent)
           (jsonrpc-notify aigu--connection :workspace/didChangeConfiguration
                           (list :settings (aigu--settings))))
         (with-current-buffer (car aigu--waiting)
           (save-restriction (widen) (aigu--sync))))))

(setq aigu--on-available #'aigu--pump)

(defun aigu--has-news-p (buffer)
  "Return non-nil if BUFFER has something to send."
  (and (buffer-live-p buffer)
       (with-current-buffer buffer
         (and aigu--name (or aigu--actions (and aigu--opened-on (or aigu--changes aigu--outgoing)))))))

(defun aigu--automatic-p (action)
  "Return non-nil if ACTION comes of typing rather than of a command."
  (member action '("round" "pause" "settle")))

(defun aigu--ask (action &rest parameters)
  "Ask the server to do ACTION at point, with PARAMETERS."
  (setq aigu--actions
        (nconc (cl-delete-if (lambda (queued) (and (aigu--automatic-p action) (equal action (car queued))))
                             aigu--actions)
               (list (cl-list* action (point-marker) parameters))))
  (aigu--enqueue)
  ;; A macro must not see its own text change, so its request waits for its end.
  (cond ((not executing-kbd-macro) (aigu--pump))
        ((not (memq aigu--macro-timer timer-list))
         (setq aigu--macro-timer (run-at-time 0 nil #'aigu--pump)))))

(defun aigu--pieces (change)
  "Return CHANGE cut into pieces that each fit in a request."
  (pcase-let (((cl-struct aigu--change start old new typed) change))
    (cl-loop for from from 0 below (max 1 (length new)) by aigu--message-size
             collect (aigu--change (+ start from) (if (zerop from) old "")
                                   (substring new from (min (length new) (+ from aigu--message-size)))
                                   typed))))

(defun aigu--sync ()
  "Send what fits of this buffer's edits, and after the last an action."
  (aigu--check-tick)
  (setq aigu--outgoing (nconc aigu--outgoing (mapcan #'aigu--pieces (nreverse aigu--changes)))
        aigu--changes nil
        aigu--intact-before nil)
  (let ((params (list :buffer aigu--name))
        (about (aigu--about))
        (buffer (current-buffer))
        (name aigu--name)
        changes action)
    (if (eq aigu--opened-on aigu--connection)
        (unless (equal about aigu--about-sent)
          (nconc params (list :about about)))
      (setq aigu--outgoing (nconc (aigu--pieces (aigu--change 1 "" (aigu--acknowledged-text) nil))
                                  aigu--outgoing)
            aigu--opened-on aigu--connection)
      (nconc params (list :open about)))
    (setq aigu--about-sent about)
    (setq changes (cl-loop for change in aigu--outgoing
                           while (< size aigu--message-size)
                           sum (+ 20 (length (aigu--change-new change))) into size
                           collect change))
    (nconc params (list :changes (vconcat (mapcar #'aigu--encode-change changes))))
    (when (and aigu--actions (not (nthcdr (length changes) aigu--outgoing)))
      (setq action (car aigu--actions))
      (nconc params (aigu--encode-action action)))
    (aigu--request
     :aigu/sync params
     (if (member (car action) '("accent" "strip")) (* 24 aigu-timeout) aigu-timeout)
     (lambda (result problem)
       (when (and (buffer-live-p buffer) (equal name (buffer-local-value 'aigu--name buffer)))
         (with-current-buffer buffer
           (setq aigu--outgoing (nthcdr (length changes) aigu--outgoing))
           (aigu--receive action result problem)))))))

(defun aigu--encode-change (change)
  "Return CHANGE in the server's terms."
  (pcase-let (((cl-struct aigu--change start old new typed) change))
    (list :start (1- start) :end (+ start -1 (length old)) :text new :typed (if typed t :json-false))))

(defun aigu--encode-action (action)
  "Return the parameters for ACTION."
  (pcase-let* ((`(,name ,marker . ,parameters) action)
               (range (plist-get parameters :range)))
    ;; Typing may have gone on since the round was asked for.
    `(:action ,name :cursor ,(1- (if (member name '("round" "pause")) (point) marker))
      ,@(when-let* ((count (plist-get parameters :count))) `(:count ,count :counted t))
      ,@(and range `(:range (:start ,(1- (car range)) :end ,(1- (cdr range))))))))

(defun aigu--receive (action result problem)
  "Handle the RESULT or PROBLEM of ACTION."
  (aigu--check-tick)
  (let ((edited (and aigu--intact-before (> aigu--intact-before 0))))
    (setq aigu--actions (delq action aigu--actions))
    (cond (problem
           (message "Aigu: %s" (plist-get problem :message))
           (if action (aigu--forget-changes) (aigu-mode -1)))
          (action
           (let ((complete (aigu--apply (plist-get result :words))))
             (when-let* ((text (plist-get result :message)))
               (message "%s" text))
             (cond (complete)
                   ((not (aigu--automatic-p (car action)))
                    (message "Aigu: the text changed meanwhile; try again"))
                   (edited (push (list "round" (point-marker)) aigu--actions))))))))

(provide 'aigu-sync)
;;; aigu-sync.el ends here
