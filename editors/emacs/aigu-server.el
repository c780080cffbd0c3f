;;; aigu-server.el --- Aigu's server process  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Starting the one server, talking to it, and replacing it when it fails.

;;; Code:

(require 'aigu-options)
(require 'cl-lib)
(require 'jsonrpc)
(require 'subr-x)

(defconst aigu--protocol 2
  "The version of the request \"aigu/sync\" that this plugin speaks.")

(defvar aigu--connection nil)
(defvar aigu--status nil "One of nil, `starting', `ready', `down' and `missing'.")
(defvar aigu--busy nil "Whether a request awaits its reply.")
(defvar aigu--closed nil "Names of buffers that the server has yet to forget.")
(defvar aigu--settings-sent nil)
(defvar aigu--failures 0)
(defvar aigu--started-at 0)
(defvar aigu--retry-timer nil)
(defvar aigu--complaint nil "The last problem shown, which is not shown again.")
(defvar aigu--letters "" "The letters that the server may write.")
(defvar aigu--held-reply nil "The function that takes a reply which came at a bad time.")
(defvar aigu--on-available #'ignore "What to call when a request could be sent.")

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
    (condition-case problem
        (setq aigu--connection (aigu--connect (cons (aigu--program) (cdr aigu-command)))
              aigu--started-at (float-time))
      (error (aigu--set-status 'missing)
             (aigu--complain (format "cannot run %s: %s" (car-safe aigu-command)
                                     (error-message-string problem)))))
    (when aigu--connection
      (aigu--set-status 'starting)
      (aigu--request :initialize
                     (list :processId (emacs-pid) :initializationOptions (aigu--settings)
                           :capabilities `(:experimental (:aiguSync ,aigu--protocol)))
                     (* 4 aigu-timeout)
                     #'aigu--started))))

(defun aigu--program ()
  "Return the server's program, or signal why it cannot be run."
  (let ((name (car aigu-command)))
    (cond ((executable-find name))
          ((and (file-name-absolute-p name) (file-exists-p name))
           (error "It is not an executable file"))
          (t (error "Not found; install it with \"pipx install .\" in Aigu's folder, or set aigu-command")))))

(defun aigu--started (result _problem)
  "Take the RESULT of starting the server."
  (let ((offered (plist-get (plist-get result :capabilities) :experimental)))
    (unless (eql aigu--protocol (plist-get offered :aiguSync))
      (aigu--complain "plugin and server differ; run `aigu setup emacs` again"))
    (setq aigu--letters (or (plist-get offered :aiguLetters) "")))
  (aigu--set-status 'ready))

(defun aigu--connect (command)
  "Run COMMAND, and return a connection to it that logs nothing."
  (let (process)
    (prog1 (apply #'make-instance 'jsonrpc-process-connection
                  :name "aigu"
                  ;; jsonrpc.el passes one argument or none, by its version, and counts them.
                  :process (lambda (&optional _connection)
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
           (was-starting (eq aigu--status 'starting)))
      (setq aigu--connection nil
            aigu--busy nil
            aigu--held-reply nil
            aigu--failures (if (< (- (float-time) aigu--started-at) 60) (1+ aigu--failures) 1))
      (delete-process process)
      (aigu--set-status 'down)
      (when (or was-starting (= aigu--failures 3))
        ;; Its last words may still be on their way.
        (run-at-time 0.1 nil #'aigu--tell-last-words
                     (if was-starting "does not start" "keeps stopping") stderr))
      (setq aigu--retry-timer
            (run-at-time (min 60 (* 0.25 (expt 2 (min aigu--failures 8)))) nil
                         (lambda () (setq aigu--retry-timer nil) (funcall aigu--on-available)))))))

(defun aigu--tell-last-words (trouble stderr)
  "Say that the server is in TROUBLE, with the last line of the buffer STDERR."
  (let ((lines (and (buffer-live-p stderr)
                    (with-current-buffer stderr (split-string (buffer-string) "\n" t)))))
    (aigu--complain
     (format "the server %s (%s)" trouble
             (or (car (last (cl-remove-if (lambda (line) (string-prefix-p "Process aigu" line)) lines)))
                 "no message")))))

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
  (setq aigu--busy nil aigu--held-reply nil aigu--retry-timer nil aigu--closed nil aigu--failures 0)
  (aigu--set-status nil))

(defun aigu--text-in-flux-p ()
  "Return non-nil if Emacs waits in the middle of a change that it hides.
An input method does so, with the letter that it is composing in the buffer."
  (or inhibit-modification-hooks (bound-and-true-p quail-translating)))

(defun aigu--release-reply ()
  "Take the reply that has come, as soon as the text is steady."
  (when-let* ((take aigu--held-reply))
    (if (aigu--text-in-flux-p)
        (run-at-time 0.05 nil #'aigu--release-reply)
      (setq aigu--held-reply nil aigu--busy nil)
      (unwind-protect (funcall take)
        (funcall aigu--on-available)))))

(defun aigu--request (method params timeout callback)
  "Send METHOD with PARAMS, and call CALLBACK with the result and the error.
Drop the server if it takes more than TIMEOUT seconds."
  (let* ((connection aigu--connection)
         (answered (lambda (result problem)
                     (when (and (eq connection aigu--connection) (jsonrpc-running-p connection))
                       (setq aigu--held-reply (lambda () (funcall callback result problem)))
                       (aigu--release-reply)))))
    (setq aigu--busy t)
    (condition-case nil
        (jsonrpc-async-request connection method params
                               :success-fn (lambda (result) (funcall answered result nil))
                               :error-fn (lambda (problem) (funcall answered nil problem))
                               :timeout timeout
                               :timeout-fn (lambda () (aigu--lost connection)))
      (error (aigu--lost connection)))))

(provide 'aigu-server)
;;; aigu-server.el ends here
