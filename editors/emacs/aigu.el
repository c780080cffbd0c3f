;;; aigu.el --- French accents that appear as you type  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: i18n, text, convenience
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Type French without accents, and `aigu-mode' adds them as each word
;; ends.  `global-aigu-mode' does so in every text mode.
;;
;; The program "aigu serve" makes every decision.  This file tells it what
;; changed and whether that was typed, and applies its answers.  It does
;; not go through Eglot, which leaves the buffer's own server in place.

;;; Code:

(require 'cl-lib)
(require 'jsonrpc)
(require 'subr-x)

;;;; Options

(defgroup aigu nil
  "French accents that appear as you type."
  :group 'text
  :prefix "aigu-")

(defcustom aigu-command '("aigu" "serve")
  "The server's program and its arguments."
  :type '(repeat string))

(defcustom aigu-settings nil
  "Settings for the server, such as (:spelling \"1990\" :capitals nil).
A change takes effect with the next word."
  :type '(plist :options ((:window integer)
                          (:spelling (choice (const "traditional") (const "1990")))
                          (:capitals boolean)
                          (:ligatures boolean)
                          (:learn boolean)
                          (:doubtThreshold number)
                          (:engine (choice (const "network") (const "hmm")))
                          (:model directory))))

(defcustom aigu-flash t
  "Whether a word flashes when it changes."
  :type 'boolean)

(defcustom aigu-underline t
  "Whether to underline the words that Aigu is unsure of."
  :type 'boolean)

(defcustom aigu-timeout 5
  "Seconds of silence after which the server is restarted."
  :type 'number)

(defface aigu-flash '((t :inherit highlight))
  "Face for a word that has just changed.")

(defface aigu-doubtful
  '((((supports :underline (:style wave))) :underline (:style wave :color "gray55"))
    (t :underline t))
  "Face for a word that Aigu is unsure of.")

;;;; State

(defconst aigu--protocol 1
  "The version of the request \"aigu/sync\" that this file speaks.")

(defconst aigu--message-size 6000
  "Characters in one request.
Writing to a full pipe blocks Emacs, so requests are small and go singly.")

(defvar aigu-mode)
(defvar aigu--connection nil)
(defvar aigu--status nil "One of nil, `starting', `ready', `down' and `missing'.")
(defvar aigu--busy nil "Whether a request awaits its reply.")
(defvar aigu--waiting nil "Buffers that have something to send, oldest first.")
(defvar aigu--closed nil "Names of buffers that the server has yet to forget.")
(defvar aigu--settings-sent nil)
(defvar aigu--failures 0)
(defvar aigu--started-at 0)
(defvar aigu--retry-timer nil)
(defvar aigu--macro-timer nil)
(defvar aigu--complaint nil "The last problem shown, which is not shown again.")
(defvar aigu--count 0)
(defvar aigu--reach nil "The count that `aigu-cycle' was last given, if any.")

(cl-defstruct (aigu--change (:constructor aigu--change (start old new typed)) (:copier nil))
  start old new typed)

(defvar-local aigu--name nil "What the server calls this buffer.")
(defvar-local aigu--opened-on nil "The connection that has this buffer's text.")
(defvar-local aigu--changes nil "Changes not sent yet, newest first.")
(defvar-local aigu--outgoing nil "Changes being sent and not acknowledged, oldest first.")
(defvar-local aigu--actions nil "What to ask for, oldest first: (ACTION MARKER . PARAMETERS).")
(defvar-local aigu--about-to-change nil)
(defvar-local aigu--tick nil)
(defvar-local aigu--intact-before nil
  "No text before here changed since the last request; 0 after an undo.")
(defvar-local aigu--this-change nil "What this command did: nil, `typed', `erased' or `other'.")
(defvar-local aigu--unsettled nil "Where typing or erasing stopped, if it has not been settled.")

;;;; The server

(defun aigu--complain (problem)
  "Show PROBLEM, unless it was the last one shown."
  (unless (equal problem aigu--complaint)
    (message "Aigu: %s" (setq aigu--complaint problem))))

(defun aigu--set-status (status)
  "Record STATUS and show it in the mode line."
  (setq aigu--status status)
  (force-mode-line-update t))

(defun aigu--settings ()
  "Return `aigu-settings' as JSON, with a null for each one taken out."
  (let ((settings (make-hash-table :test #'equal)))
    (cl-loop for (key _) on aigu--settings-sent by #'cddr
             do (puthash (substring (symbol-name key) 1) nil settings))
    (cl-loop for (key value) on aigu-settings by #'cddr
             do (puthash (substring (symbol-name key) 1)
                         (if (and value (symbolp value) (not (eq value t)))
                             (symbol-name value)
                           (or value :json-false))
                         settings))
    (setq aigu--settings-sent (copy-sequence aigu-settings))
    settings))

(defun aigu--start ()
  "Start the server, without waiting for it."
  (let ((default-directory (expand-file-name "~/")))
    (unless (file-directory-p default-directory)
      (setq default-directory temporary-file-directory))
    (if-let* ((program (executable-find (car aigu-command)))
              (connection (ignore-errors (aigu--connect (cons program (cdr aigu-command))))))
        (progn
          (setq aigu--connection connection
                aigu--started-at (float-time))
          (aigu--set-status 'starting)
          (aigu--request
           :initialize
           (list :processId (emacs-pid) :initializationOptions (aigu--settings)
                 :capabilities `(:experimental (:aiguSync ,aigu--protocol)))
           (* 4 aigu-timeout)
           #'aigu--started))
      (aigu--set-status 'missing)
      (aigu--complain
       (format "cannot run %s; install it with \"pipx install .\" in Aigu's folder, or set aigu-command"
               (car aigu-command))))))

(defun aigu--started (result _problem)
  "Take the RESULT of starting the server."
  (unless (eql aigu--protocol
               (cl-reduce #'plist-get '(:capabilities :experimental :aiguSync) :initial-value result))
    (aigu--complain "plugin and server differ; run `aigu setup emacs` again"))
  (aigu--set-status 'ready))

(defun aigu--connect (command)
  "Run COMMAND, and return a connection to it that logs nothing."
  (let (process)
    (prog1 (apply #'make-instance 'jsonrpc-process-connection
                  :name "aigu"
                  :process (lambda (&rest _)
                             (setq process
                                   (make-process :name "aigu" :command command
                                                 :connection-type 'pipe :coding 'utf-8-emacs-unix
                                                 :noquery t
                                                 :stderr (get-buffer-create "*aigu stderr*"))))
                  :notification-dispatcher
                  (lambda (_connection method params)
                    (when (eq method 'window/showMessage)
                      (message "%s" (plist-get params :message))))
                  :on-shutdown #'aigu--lost
                  (if (slot-exists-p 'jsonrpc-process-connection '-events-buffer-config)
                      '(:events-buffer-config (:size 0))
                    '(:events-buffer-scrollback-size 0)))
      ;; The lighter tells of an exit; jsonrpc.el need not announce each one.
      (add-function :around (process-sentinel process)
                    (lambda (sentinel &rest arguments)
                      (let ((inhibit-message t) (message-log-max nil))
                        (apply sentinel arguments)))))))

(defun aigu--lost (connection)
  "Give up on CONNECTION, and try another after a growing delay."
  (when (eq connection aigu--connection)
    (let* ((process (jsonrpc--process connection))
           (stderr (jsonrpc-stderr-buffer connection))
           (last-words (and (buffer-live-p stderr)
                            (with-current-buffer stderr
                              (car (last (split-string (buffer-string) "\n" t)))))))
      (setq aigu--connection nil
            aigu--busy nil
            aigu--failures (if (< (- (float-time) aigu--started-at) 60) (1+ aigu--failures) 1))
      (delete-process process)
      (aigu--set-status 'down)
      (when (= aigu--failures 3)
        (run-at-time 0 nil #'aigu--complain
                     (format "the server keeps stopping (%s)" (or last-words "no message"))))
      (setq aigu--retry-timer
            (run-at-time (min 60 (* 0.25 (expt 2 (min aigu--failures 8)))) nil
                         (lambda () (setq aigu--retry-timer nil) (aigu--pump)))))))

(defun aigu--stop ()
  "Let the server go."
  (when aigu--retry-timer (cancel-timer aigu--retry-timer))
  (when-let* ((connection aigu--connection)
              (process (jsonrpc--process connection)))
    (setq aigu--connection nil)
    ;; At the end of its input it saves what it learned; a hung one is killed.
    (ignore-errors (process-send-eof process))
    (set-process-sentinel process #'ignore)
    (set-process-filter process #'ignore)
    (run-at-time 3 nil #'delete-process process))
  (setq aigu--busy nil aigu--retry-timer nil aigu--closed nil aigu--failures 0)
  (aigu--set-status nil))

(defun aigu--request (method params timeout callback)
  "Send METHOD with PARAMS, and call CALLBACK with the result and the error.
Drop the server if it takes more than TIMEOUT seconds."
  (let* ((connection aigu--connection)
         (answered (lambda (result problem)
                     (when (and (eq connection aigu--connection) (jsonrpc-running-p connection))
                       (setq aigu--busy nil)
                       (unwind-protect (funcall callback result problem)
                         (aigu--pump))))))
    (setq aigu--busy t)
    (condition-case nil
        (jsonrpc-async-request connection method params
                               :success-fn (lambda (result) (funcall answered result nil))
                               :error-fn (lambda (problem) (funcall answered nil problem))
                               :timeout timeout
                               :timeout-fn (lambda () (aigu--lost connection)))
      (error (aigu--lost connection)))))

(defun aigu--pump ()
  "Send the next request, if there is one and the server is free."
  (setq aigu--waiting (cl-delete-if-not #'aigu--has-news-p aigu--waiting))
  (cond ((or aigu--busy aigu--retry-timer))
        ((not aigu--connection) (when aigu--waiting (aigu--start)))
        (aigu--closed
         (aigu--request :aigu/sync (list :buffer (pop aigu--closed) :close t) aigu-timeout #'ignore))
        (aigu--waiting
         (unless (equal aigu-settings aigu--settings-sent)
           (jsonrpc-notify aigu--connection :workspace/didChangeConfiguration
                           (list :settings (aigu--settings))))
         (with-current-buffer (car aigu--waiting)
           (save-restriction (widen) (aigu--sync))))))

(defun aigu--has-news-p (buffer)
  "Return non-nil if BUFFER has something to send."
  (and (buffer-live-p buffer)
       (with-current-buffer buffer
         (and aigu-mode (or aigu--actions (and aigu--opened-on (or aigu--changes aigu--outgoing)))))))

;;;; Following changes

(defun aigu--text (start end)
  "Return the text from START to END, with what JSON cannot hold replaced."
  (let ((text (buffer-substring-no-properties start end)))
    (replace-regexp-in-string "[^\1-\ud7ff\ue000-\U0010ffff]" "\ufffd"
                              (string-to-multibyte text) t t)))

(defun aigu--forget-changes ()
  "Start again from the text as it is."
  (setq aigu--opened-on nil aigu--changes nil aigu--outgoing nil aigu--intact-before 0
        aigu--tick (buffer-chars-modified-tick)))

(defun aigu--check-tick ()
  "Notice any change that was made with the hooks turned off."
  (unless (eql aigu--tick (buffer-chars-modified-tick))
    (aigu--forget-changes)))

(defun aigu--before-change (start end)
  "Keep the text from START to END, which is about to change."
  (aigu--check-tick)
  (setq aigu--about-to-change (cons start (if (= start end) "" (save-match-data (aigu--text start end))))))

(defun aigu--typing-p (text)
  "Return non-nil if the current command is typing TEXT, not pasting it."
  (and this-command
       (not undo-in-progress)
       (or (and (= (length text) 1) (eql (aref text 0) last-command-event))
           (and (symbolp this-command)
                (string-match-p "self-insert\\|newline\\|return" (symbol-name this-command))))))

(defun aigu--after-change (start end length)
  "Record that the text from START to END replaced LENGTH characters."
  (pcase-let* ((`(,from . ,before) aigu--about-to-change)
               (new (save-match-data (aigu--text start end)))
               (typed (aigu--typing-p new))
               (last (car aigu--changes)))
    (cond ((eql aigu--tick (buffer-chars-modified-tick)))
          ((or revert-buffer-in-progress-p
               (nthcdr 20000 aigu--changes)
               (not (or (zerop length) (and from (<= 0 (- start from) (- (length before) length))))))
           (aigu--forget-changes))
          ((and typed (zerop length) last (aigu--change-typed last)
                (< (length (aigu--change-new last)) 200)
                (equal (aigu--change-old last) "")
                (= start (+ (aigu--change-start last) (length (aigu--change-new last)))))
           (cl-callf concat (aigu--change-new last) new))
          (t (let ((old (if (zerop length) "" (substring before (- start from) (+ (- start from) length)))))
               (push (aigu--change start old new typed) aigu--changes))))
    (unless (eql aigu--tick (buffer-chars-modified-tick))
      (setq aigu--tick (buffer-chars-modified-tick)
            aigu--intact-before (if undo-in-progress 0 (min start (or aigu--intact-before start)))
            aigu--this-change (cond (typed 'typed)
                                    (aigu--this-change)
                                    ((and (equal new "") (not undo-in-progress)) 'erased)
                                    (t 'other)))
      (aigu--enqueue))))

(defun aigu--enqueue ()
  "Put this buffer in line to be sent."
  (unless (memq (current-buffer) aigu--waiting)
    (setq aigu--waiting (nconc aigu--waiting (list (current-buffer))))))

(defun aigu--after-command ()
  "Ask for a round if the last command may have finished a word."
  (let ((change aigu--this-change))
    (setq aigu--this-change nil)
    (cond ((eq change 'typed)
           (setq aigu--unsettled (point))
           (cond (executing-kbd-macro (aigu--ask "settle"))
                 ;; Just after a stop, a letter turns the word before into an address.
                 ((or (not (string-match-p "[a-zA-Z0-9]" (string (preceding-char))))
                      (memq (char-before (1- (point))) '(?. ?:)))
                  (aigu--ask "round"))))
          (change (setq aigu--unsettled (and (or aigu--unsettled (eq change 'erased)) (point)))
                  (unless executing-kbd-macro (aigu--pump)))
          ((and aigu--unsettled (not (aigu--in-word-at-p aigu--unsettled)))
           (setq aigu--unsettled nil)
           (aigu--ask "round")))))

(defun aigu--in-word-at-p (position)
  "Return non-nil if only letters part point from POSITION."
  (<= (save-excursion (skip-chars-backward "[:alpha:]" (- (point) 64)) (point))
      position
      (save-excursion (skip-chars-forward "[:alpha:]" (+ (point) 64)) (point))))

(defun aigu--automatic-p (action)
  "Return non-nil if ACTION comes of typing rather than of a command."
  (member action '("round" "settle")))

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

(defun aigu--settle ()
  "Have the last word accented, waiting a moment at most."
  (when (or aigu--unsettled aigu--actions)
    (setq aigu--unsettled nil)
    (aigu--ask "settle"))
  (aigu--pump)
  (let ((deadline (+ (float-time) (if (eq aigu--status 'starting) 1.5 0.5))))
    (with-local-quit
      (while (and aigu--busy (< (float-time) deadline))
        (accept-process-output nil 0.01)))))

(defun aigu--leave-insert-state ()
  "Have the last word accented, for modal editing."
  (when aigu--unsettled
    (aigu--ask "settle")))

;;;; Requests and replies

(defun aigu--pieces (change)
  "Return CHANGE cut into pieces that each fit in a request."
  (pcase-let (((cl-struct aigu--change start old new typed) change))
    (cl-loop for from from 0 below (max 1 (length new)) by aigu--message-size
             collect (aigu--change (+ start from) (if (zerop from) old "")
                                   (substring new from (min (length new) (+ from aigu--message-size)))
                                   typed))))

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

(defun aigu--language ()
  "Return the names of the major mode and its parents."
  (cl-loop for mode = major-mode then (get mode 'derived-mode-parent) while mode
           concat (replace-regexp-in-string "\\(-ts\\)?-mode\\'" " " (symbol-name mode))))

(defun aigu--sync ()
  "Send what fits of this buffer's edits, and after the last an action."
  (aigu--check-tick)
  (setq aigu--outgoing (nconc aigu--outgoing (mapcan #'aigu--pieces (nreverse aigu--changes)))
        aigu--changes nil
        aigu--intact-before nil)
  (let ((params (list :buffer aigu--name))
        (buffer (current-buffer))
        (name aigu--name)
        changes action)
    (unless (eq aigu--opened-on aigu--connection)
      (setq aigu--outgoing (nconc (aigu--pieces (aigu--change 1 "" (aigu--acknowledged-text) nil))
                                  aigu--outgoing)
            aigu--opened-on aigu--connection)
      (nconc params `(:open (:language ,(aigu--language)
                             :path ,(replace-regexp-in-string "[^ -~]" "_" (or buffer-file-name ""))))))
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
    `(:action ,name :cursor ,(1- (if (equal name "round") (point) marker))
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

(defun aigu--apply (words)
  "Respell WORDS where the text is as the server saw it; return nil if any is not."
  (let ((intact aigu--intact-before)
        (complete t)
        (this-command nil)
        (deactivate-mark nil)
        (aigu--this-change nil)
        (start-point (point))
        changed)
    (save-excursion
      (save-restriction
        (widen)
        (dolist (word (nreverse (append words nil)))
          (cl-destructuring-bind (&key start end old new doubtful edits) word
            (cl-incf start)
            (cl-incf end)
            (if (not (and (< end (or intact (1+ (point-max))))
                          (equal old (buffer-substring-no-properties start end))))
                (setq complete nil)
              (unless (or buffer-read-only (text-property-not-all start end 'read-only nil))
                (unless (or changed (equal old new))
                  (setq changed t)
                  (undo-boundary)
                  (when (listp buffer-undo-list) (push start-point buffer-undo-list)))
                (mapc #'aigu--edit (reverse edits))
                (aigu--decorate start (+ start (length new))
                                (and (not (equal old new)) (< (length words) 50))
                                (eq doubtful t))))))))
    (when changed
      (undo-boundary)
      (when (eql aigu--unsettled start-point) (setq aigu--unsettled (point))))
    complete))

(defun aigu--edit (edit)
  "Make EDIT, leaving each marker on its side of the letter."
  (cl-destructuring-bind (&key start end text) edit
    (goto-char (1+ end))
    (insert-before-markers-and-inherit text)
    (delete-region (1+ start) (1+ end))))

(defun aigu--decorate (start end changed doubtful)
  "Flash the word from START to END if CHANGED, and underline it if DOUBTFUL."
  (remove-overlays start end 'face 'aigu-doubtful)
  (when (and doubtful aigu-underline)
    (let ((overlay (make-overlay start end nil t)))
      (overlay-put overlay 'face 'aigu-doubtful)
      (overlay-put overlay 'modification-hooks (list (lambda (self &rest _) (delete-overlay self))))))
  (when (and changed aigu-flash)
    (let ((overlay (make-overlay start end nil t)))
      (overlay-put overlay 'face 'aigu-flash)
      (run-at-time 0.3 nil #'delete-overlay overlay))))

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

(defun aigu--turn-off ()
  "Turn `aigu-mode' off."
  (aigu-mode -1))

;;;###autoload
(define-minor-mode aigu-mode
  "Add French accents as you type.

\\{aigu-mode-map}"
  :lighter (:eval (aigu--lighter))
  (pcase-dolist (`(,hook . ,function)
                 '((before-change-functions . aigu--before-change)
                   (after-change-functions . aigu--after-change)
                   (post-command-hook . aigu--after-command)
                   (before-save-hook . aigu--settle)
                   (message-send-hook . aigu--settle)
                   (evil-insert-state-exit-hook . aigu--leave-insert-state)
                   (change-major-mode-hook . aigu--turn-off)
                   (kill-buffer-hook . aigu--turn-off)))
    (if aigu-mode (add-hook hook function -90 t) (remove-hook hook function t)))
  (cond ((and aigu-mode (not aigu--name))
         (setq aigu--name (format "emacs-%d" (cl-incf aigu--count)))
         (aigu--forget-changes)
         (unless (or aigu--connection aigu--retry-timer)
           (aigu--start)))
        ((and aigu--name (not aigu-mode))
         (when aigu--opened-on (push aigu--name aigu--closed))
         (setq aigu--name nil aigu--actions nil aigu--unsettled nil)
         (aigu--forget-changes)
         (save-restriction
           (widen)
           (remove-overlays nil nil 'face 'aigu-doubtful))
         (if (cl-some (lambda (buffer) (buffer-local-value 'aigu--name buffer)) (buffer-list))
             (aigu--pump)
           (aigu--stop)))))

(defun aigu--turn-on ()
  "Turn `aigu-mode' on, if this buffer is one that people write in."
  (when (and (derived-mode-p 'text-mode) (not (string-prefix-p " " (buffer-name))))
    (aigu-mode 1)))

;;;###autoload
(define-globalized-minor-mode global-aigu-mode aigu-mode aigu--turn-on)

(provide 'aigu)
;;; aigu.el ends here
