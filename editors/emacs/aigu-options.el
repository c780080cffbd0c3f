;;; aigu-options.el --- Aigu's options and faces  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; All that `customize-group' shows for Aigu.

;;; Code:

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

(defcustom aigu-pause 1.5
  "Seconds without typing after which the last word is accented, or nil."
  :type '(choice number (const :tag "Never" nil)))

(defcustom aigu-search t
  "Whether searching and completing ignore accents where `aigu-mode' is on.
A change takes effect when the mode is next turned on."
  :type 'boolean)

(defcustom aigu-prompts '(org-capture)
  "The minibuffer prompts in which Aigu works.
Each is a regexp that matches the prompt, such as \"Subject\", or the
command that asks, such as `org-capture'.  A command stands for those of
its prompts that offer no completion."
  :type '(repeat (choice regexp function)))

(defface aigu-flash '((t :inherit highlight))
  "Face for a word that has just changed.")

(defface aigu-doubtful
  '((((supports :underline (:style wave))) :underline (:style wave :color "gray55"))
    (t :underline t))
  "Face for a word that Aigu is unsure of.")

(provide 'aigu-options)
;;; aigu-options.el ends here
