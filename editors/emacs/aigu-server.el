;;; aigu-server.el --- Aigu's server process  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Starting the one server, talking to it, and replacing it when it fails.

;;; Code:

(require 'aigu-options)
(require 'cl-lib)
(require 'jsonrpc)
(require 'subr-x)

(defconst aigu--protocol 3
  "The version of the request \"aigu/sync\" that this plugin speaks.")

(defconst aigu--usual-folders '("~/.local/bin" "/opt/homebrew/bin" "/usr/local/bin")
  "Where installers put programs.
An Emacs started from a menu or from the Dock lacks the shell's PATH.")

(defvar w32-pipe-buffer-size)
(defvar w32-start-process-show-window)

(defvar aigu--connection nil)
(defvar aigu--leaving nil "Server processes that were let go, and may still be saving.")
(defvar aigu--status nil "One of nil, `starting', `ready', `down' and `missing'.")
(defvar aigu--busy nil "Nil, t while a request awaits its reply, `late' once it kept the user.")
(defvar aigu--offered nil "What the server said of itself, such as the letters that it writes.")
(defvar aigu--settings-sent nil)
(defvar aigu--failures 0 "How many times in a row the server has died young.")
(defvar aigu--started-at 0)
(defvar aigu--complaint nil "The last problem shown, which is not shown again.")
(defvar aigu--on-available #'ignore "What to call when a request could be sent.")

(defun aigu--complain (problem)
  "Show PROBLEM, unless it was the last one shown."
  (unless (equal problem aigu--complaint)
    (message "Aigu: %s" (setq aigu--complaint problem))))

(defun aigu--blame-program (trouble)
  "Say that the server's program has TROUBLE, and where its name came from."
  (aigu--complain (format "%s (from aigu-command) %s" (car-safe aigu-command) trouble)))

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
  (condition-case problem
      (let ((default-directory (cl-find-if #'file-directory-p (list "~/" temporary-file-directory))))
        (setq aigu--connection (aigu--connect (cons (aigu--program) (cdr aigu-command)))
              aigu--started-at (float-time))
        (aigu--set-status 'starting)
        (aigu--request :initialize
                       (list :processId (emacs-pid) :initializationOptions (aigu--settings)
                             :capabilities `( :general (:positionEncodings ["utf-32"])
                                              :experimental (:aiguSync ,aigu--protocol)))
                       (* 4 aigu-timeout)
                       #'aigu--started))
    (error (aigu--set-status 'missing)
           (aigu--blame-program (concat "cannot be run: " (error-message-string problem))))))

(defun aigu--program ()
  "Return the server's program, or signal why it cannot be run."
  (let ((name (car aigu-command)))
    (cond ((executable-find name))
          ((equal name "aigu")
           (or (locate-file name aigu--usual-folders exec-suffixes #'file-executable-p)
               (error "Not found; install it with \"uv tool install .\" or \"pipx install .\" \
in Aigu's folder, or set its path")))
          ((and (file-name-absolute-p name) (file-exists-p name))
           (error "It is not an executable file"))
          (t (error "Not found; correct that option")))))

(defun aigu--started (result)
  "Take the RESULT of starting the server."
  (setq aigu--offered (plist-get (plist-get result :capabilities) :experimental))
  (if (eql aigu--protocol (plist-get aigu--offered :aiguSync))
      (aigu--set-status 'ready)
    (aigu--stop)
    (aigu--set-status 'missing)
    (when result (aigu--complain "plugin and server differ; run `aigu setup emacs` again"))))

(defun aigu--connect (command)
  "Run COMMAND, and return a connection to it that logs nothing."
  ;; On Windows a pipe otherwise holds 4 kB, and writing to a full one blocks Emacs.
  (let* ((w32-pipe-buffer-size 65536)
         (w32-start-process-show-window nil)
         (connection
          (apply #'make-instance 'jsonrpc-process-connection
                 :name "aigu"
                 ;; jsonrpc.el passes one argument or none, by its version, and counts them.
                 :process (lambda (&optional _connection)
                            (make-process :name "aigu" :command command :noquery t
                                          :connection-type 'pipe :coding 'utf-8-emacs-unix
                                          :stderr (get-buffer-create "*aigu stderr*")))
                 :notification-dispatcher (lambda (_connection method params)
                                            (when (eq method 'window/showMessage)
                                              (message "%s" (plist-get params :message))))
                 :on-shutdown #'aigu--lost
                 (if (slot-exists-p 'jsonrpc-process-connection '-events-buffer-config)
                     '(:events-buffer-config (:size 0))
                   '(:events-buffer-scrollback-size 0)))))
    ;; The lighter tells of an exit; jsonrpc.el need not announce each one.
    (add-function :around (process-sentinel (jsonrpc--process connection))
                  (lambda (sentinel &rest arguments)
                    (let ((inhibit-message t) (message-log-max nil))
                      (apply sentinel arguments))))
    (add-hook 'kill-emacs-hook #'aigu--stop-with-emacs)
    connection))

(defun aigu--request (method params timeout callback)
  "Send METHOD with PARAMS, and call CALLBACK with the result, or nil on an error.
Drop the server if it takes more than TIMEOUT seconds."
  (let* ((connection aigu--connection)
         (answer (lambda (result &optional problem)
                   (when (and (eq connection aigu--connection) (jsonrpc-running-p connection))
                     (setq aigu--busy nil)
                     (when problem (aigu--complain (plist-get problem :message)))
                     (unwind-protect (funcall callback result)
                       (funcall aigu--on-available))))))
    (setq aigu--busy t)
    (condition-case nil
        (jsonrpc-async-request connection method params
                               :success-fn answer :error-fn (apply-partially answer nil)
                               :timeout timeout :timeout-fn (lambda () (aigu--lost connection)))
      (error (aigu--lost connection)))))

(defun aigu--lost (connection)
  "Give up on CONNECTION, and try another after a growing delay."
  (when (eq connection aigu--connection)
    (setq aigu--connection nil
          aigu--busy nil
          aigu--failures (if (< (- (float-time) aigu--started-at) 60) (1+ aigu--failures) 1))
    (delete-process (jsonrpc--process connection))
    (when (or (eq aigu--status 'starting) (= aigu--failures 3))
      ;; Its last words may still be on their way.
      (run-at-time 0.1 nil #'aigu--tell-last-words
                   (if (eq aigu--status 'starting) "does not start" "keeps stopping")
                   (jsonrpc-stderr-buffer connection)))
    (aigu--set-status 'down)
    (run-at-time (min 60 (* 0.25 (expt 2 (min aigu--failures 8)))) nil
                 (lambda (failures)
                   (when (and (eq aigu--status 'down) (= failures aigu--failures)) (aigu--start)))
                 aigu--failures)))

(defun aigu--tell-last-words (trouble stderr)
  "Say that the server is in TROUBLE, with the last line of the buffer STDERR."
  (let* ((text (if (buffer-live-p stderr) (with-current-buffer stderr (buffer-string)) ""))
         (line (cl-find-if-not (lambda (line) (string-prefix-p "Process aigu" line))
                               (split-string text "\n" t) :from-end t)))
    (aigu--blame-program (format "%s: %s" trouble (or line "no message")))))

(defun aigu--stop ()
  "Let the server go.  One that is starting has learned nothing to save."
  (let ((process (and aigu--connection (jsonrpc--process aigu--connection)))
        (was-ready (eq aigu--status 'ready)))
    (setq aigu--connection nil aigu--busy nil aigu--failures 0)
    (aigu--set-status nil)
    (when process
      (set-process-sentinel process #'ignore)
      (set-process-filter process #'ignore)
      (if (not (and was-ready (eq (process-status process) 'run)))
          (delete-process process)
        ;; At the end of its input it saves what it learned.
        (ignore-errors (process-send-eof process))
        (push process aigu--leaving)
        (run-at-time 3 nil #'aigu--kill process)))))

(defun aigu--kill (process)
  "End PROCESS, which was let go."
  (setq aigu--leaving (delq process aigu--leaving))
  (delete-process process))

(defun aigu--stop-with-emacs ()
  "Give the server two seconds to save, and then kill it.
Emacs would only hang up on it, which does not end a stopped process."
  (aigu--stop)
  (cl-loop with deadline = (+ (float-time) 2)
           while (and (< (float-time) deadline) (memq 'run (mapcar #'process-status aigu--leaving)))
           do (accept-process-output nil 0.01))
  (mapc #'delete-process aigu--leaving))

(provide 'aigu-server)
;;; aigu-server.el ends here
