;;; aigu-sync.el --- Aigu's requests and replies  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Keeping the server up to date with each buffer, one request at a time.
;; docs/dev/clients.md, in Aigu's repository, describes the messages.

;;; Code:

(require 'aigu-about)
(require 'aigu-changes)
(require 'aigu-edits)
(require 'aigu-server)
(require 'cl-lib)

(defvar aigu--pipe-size (if (eq system-type 'windows-nt) 4096 8192)
  "Bytes that even the smallest pipe holds.
Writing to a full pipe blocks Emacs, so no more than this goes unanswered.")

(defconst aigu--envelope-size 400 "Bytes for the headers and the fixed fields of two messages.")

(defvar aigu--message-size nil "Bytes that are left for events, in the request being made.")

(defvar aigu--due nil "Buffers that have something to send, the next first.")
(defvar aigu--closed nil "Names of buffers that the server has yet to forget.")
(defvar aigu--pump-timer nil)

(defvar-local aigu--name nil "What the server calls this buffer.")
(defvar-local aigu--cursor nil
  "A marker where the last command left point, which Flyspell moves while it waits.")
(defvar-local aigu--outbox nil "Events that did not fit in the last request, oldest first.")
(defvar-local aigu--has-news nil "Whether something has happened since the last request.")
(defvar-local aigu--missed nil "Whether the last reply was dropped.")
(defvar-local aigu--unsettled nil "Whether a word may still change.")
(defvar-local aigu--on-verdict nil
  "If the server has yet to say whether Aigu belongs here, what to call with that.")

(defun aigu--report (&optional delay)
  "Have this buffer's news sent once the current command ends, or after DELAY."
  (setq aigu--has-news t)
  (unless (memq (current-buffer) aigu--due)
    (setq aigu--due (nconc aigu--due (list (current-buffer)))))
  (unless (memq aigu--pump-timer timer-list)
    (setq aigu--pump-timer (run-at-time (or delay 0) nil #'aigu--pump))))

(defun aigu--ask (action &rest parameters)
  "Ask the server to do ACTION at point, with PARAMETERS."
  (aigu--check-tick)
  (push `(:action ,action :cursor ,(1- (point)) ,@parameters) aigu--events)
  (aigu--report))

(defun aigu--text-in-flux-p ()
  "Return non-nil if Emacs waits in the middle of a change.
An input method does so, with the letter that it is composing in the
buffer.  And a keyboard macro must not see its own text change."
  (or inhibit-modification-hooks executing-kbd-macro (bound-and-true-p quail-translating)))

(defun aigu--pump ()
  "Send the next request, if there is one and the server is free."
  (cond ((not aigu--status) (when aigu--due (aigu--start)))
        ((or aigu--busy (not aigu--connection)))
        (aigu--closed
         (aigu--request :aigu/sync (list :buffer (pop aigu--closed) :close t) aigu-timeout #'ignore))
        ((setq aigu--due (cl-delete-if-not #'aigu--needs-server-p aigu--due))
         (with-current-buffer (car aigu--due)
           (if (aigu--text-in-flux-p)
               (aigu--report 0.05)
             (save-restriction (widen) (aigu--check-tick) (aigu--send)))))))

(setq aigu--on-available #'aigu--pump)

(defun aigu--needs-server-p (buffer)
  "Return non-nil if BUFFER is known to the server, or has to be."
  (and (buffer-live-p buffer)
       (with-current-buffer buffer (or aigu--on-verdict aigu--opened-on aigu--events))))

(defun aigu--send ()
  "Send the request that this buffer needs.
The buffer stays due until the reply, in case the server dies first."
  (let* ((settings (unless (equal aigu-settings aigu--settings-sent) (list :settings (aigu--settings))))
         (about (aigu--about))
         (aigu--message-size
          (max 512 (- aigu--pipe-size aigu--envelope-size (aigu--bytes settings) (aigu--bytes about)))))
    (when settings (jsonrpc-notify aigu--connection :workspace/didChangeConfiguration settings))
    (if (not aigu--on-verdict)
        (aigu--sync about)
      (let* ((opening (buffer-substring-no-properties 1 (min (point-max) 4001)))
             (first (car (aigu--fit (list (list :start 0 :end 0 :text opening))))))
        (aigu--request :aigu/kind `(:opening ,(plist-get first :text) ,@about) aigu-timeout
                       (aigu--in-this-buffer aigu--on-verdict))))))

(defun aigu--in-this-buffer (function)
  "Return a callback to run FUNCTION in this buffer, unless Aigu has left it."
  (let ((buffer (current-buffer)) (name aigu--name))
    (lambda (result)
      (when (and (buffer-live-p buffer) (eq name (buffer-local-value 'aigu--name buffer)))
        (with-current-buffer buffer
          (save-restriction (widen) (funcall function result)))))))

(defun aigu--sync (about)
  "Send what fits of this buffer's events, and what there is to say ABOUT it."
  (aigu--queue-opening)
  (let ((is-open (eq aigu--opened-on aigu--connection))
        events)
    (setq aigu--history (append aigu--events aigu--history)
          aigu--outbox (nconc aigu--outbox (reverse aigu--events))
          aigu--opened-on aigu--connection
          aigu--events nil
          aigu--has-news nil)
    (cl-loop while aigu--outbox
             do (setq aigu--outbox (aigu--fit aigu--outbox))
             sum (aigu--bytes (car aigu--outbox)) into size
             while (<= size aigu--message-size)
             do (push (pop aigu--outbox) events))
    (aigu--request
     :aigu/sync
     `( :buffer ,aigu--name :events ,(vconcat (reverse events))
        :cursor ,(if aigu--outbox (aigu--cursor-after (car events)) (1- aigu--cursor))
        ,(if is-open :about :open) ,about
        ,@(and aigu--outbox '(:hold t))
        ,@(and aigu--missed '(:missed t))
        ;; Evil's Replace state remembers positions, which a ligature would shift.
        ,@(and (eq (bound-and-true-p evil-state) 'replace) '(:keepLength t)))
     (* aigu-timeout (if (cl-some #'aigu--slow-p aigu--history) 24 1))
     (aigu--in-this-buffer #'aigu--receive))))

(defun aigu--queue-opening ()
  "Queue the text, and who typed what in it, unless the server has or will get it."
  (unless (memq aigu--opened-on (list 'queued (or aigu--connection 'queued)))
    (let ((text (save-restriction (widen) (buffer-substring-no-properties 1 (point-max)))))
      (setq aigu--history (append aigu--events aigu--history)
            aigu--events nil
            aigu--opened-on 'queued
            aigu--outbox (cons (list :start 0 :end 0 :text text :typed :json-false)
                               (mapcar (lambda (event) `(,@event :past t)) (reverse aigu--history)))))))

(defun aigu--slow-p (event)
  "Return non-nil if EVENT asks for work on a text of any length."
  (member (plist-get event :action) '("accent" "strip")))

(defun aigu--cursor-after (event)
  "Return the cursor's offset after EVENT."
  (or (plist-get event :cursor) (+ (plist-get event :start) (length (plist-get event :text)))))

(defun aigu--bytes (part)
  "Return the bytes that PART, such as an event, takes in a request."
  (1+ (string-bytes (jsonrpc--json-encode part))))

(defun aigu--fit (events)
  "Return EVENTS, with the first halved until it fits in a request.
Characters of its text that JSON cannot hold are replaced."
  (pcase-let* ((`(,(and event (or `(:start ,start :end ,end :text ,text . ,rest) _)) . ,later) events)
               (half (/ (length text) 2)))
    (when (and text (< (length text) aigu--message-size))
      (setq text (replace-regexp-in-string "[^\1-\ud7ff\ue000-\U0010ffff]" "\ufffd"
                                           (string-to-multibyte text) t t)
            event `(:start ,start :end ,end :text ,text ,@rest)))
    (if (and (< (length text) aigu--message-size) (<= (aigu--bytes event) aigu--message-size))
        (cons event later)
      (aigu--fit `((:start ,start :end ,end :text ,(substring text 0 half) ,@rest)
                   (:start ,(+ start half) :end ,(+ start half) :text ,(substring text half) ,@rest)
                   ,@later)))))

(defun aigu--receive (reply)
  "Take the server's REPLY, which is nil after an error."
  (setq aigu--due (delq (current-buffer) aigu--due))
  (unless (aigu--text-in-flux-p) (aigu--check-tick))
  (cl-destructuring-bind (&key edits marks waiting again midWord message &allow-other-keys) reply
    (when message (message "%s" message))
    (setq aigu--missed nil)
    (cond ((not reply) (aigu--forget-changes))
          ((or aigu--events aigu--outbox (not aigu--opened-on) (aigu--text-in-flux-p))
           (setq aigu--missed t))
          (t (setq aigu--unsettled (eq waiting t))
             (unless again
               (setq aigu--history (and midWord (cl-remove-if #'aigu--action-p aigu--history))))
             (mapc (lambda (mark) (apply #'aigu--mark mark)) marks)
             (setq aigu--missed (and (> (length edits) 0) (not (aigu--apply edits))))))
    (when (or again aigu--missed aigu--has-news)
      (aigu--report))))

(defun aigu--action-p (event)
  "Return non-nil if EVENT is an action, not a change."
  (plist-get event :action))

(provide 'aigu-sync)
;;; aigu-sync.el ends here
