;;; git-stoa.el --- Search all of a git repository's history  -*- lexical-binding: t -*-

;; Version: 1.1.0
;; Package-Requires: ((emacs "27.1"))
;; Keywords: vc, matching

;;; Commentary:

;; The command `git-stoa' lists every line that ever held the region or a
;; snippet.  `next-error' visits each in its file as it was, and from there
;; or from the list, "a" and "r" show the commits that added and removed it.
;; `git-stoa-story', or "s" there, lists the events in the life of one line.
;;
;; Text from the repository is only ever displayed: no shell sees it, and
;; its file variables are not read.

;;; Code:

(require 'diff-mode)
(require 'let-alist)
(require 'seq)
(require 'subr-x)

(defgroup git-stoa nil
  "Search all of a git repository's history."
  :group 'vc)

(defcustom git-stoa-executable "git-stoa"
  "The program to run."
  :type 'string)

(defcustom git-stoa-options nil
  "Arguments for every search, such as \"--first-parent\"."
  :type '(repeat string))

(defcustom git-stoa-limit 1000
  "The most lines to list."
  :type 'integer)

(defvar git-stoa-history nil "Snippets that were searched for.")
(defvar git-stoa-options-history nil "Options that were given.")

(defvar-local git-stoa--query nil "The title and the arguments of this list.")
(defvar-local git-stoa--dates nil "The date of each commit, by its id.")
(defvar-local git-stoa--span nil
  "The line that this version was opened for.
It has a path, a text and a `newest' place, and `added' and `removed' commits.")

;;;; Versions and commits

(defun git-stoa--git (&rest arguments)
  "Return the bytes that git prints for ARGUMENTS."
  (with-temp-buffer
    (set-buffer-multibyte nil)
    (let ((coding-system-for-read 'binary)
          (coding-system-for-write 'utf-8-unix))
      (unless (eq 0 (apply #'call-process "git" nil '(t nil) nil arguments))
        (user-error "Git cannot show this commit any more; search again")))
    (buffer-string)))

(defun git-stoa--decode (bytes)
  "Return the text of a file's BYTES, read as git-stoa does, with plain line ends."
  (let ((text (decode-coding-string bytes 'utf-8-auto-unix)))
    (replace-regexp-in-string
     "\r$" ""
     (cond ((member (seq-take bytes 2) '("\377\376" "\376\377")) (decode-coding-string bytes 'utf-16-unix))
           ((memq 'eight-bit (find-charset-string text)) (decode-coding-string bytes 'windows-1252-unix))
           (t text)))))

(defun git-stoa--display-buffer (name mode text)
  "Return a read-only buffer called NAME, in MODE, with TEXT in it.
The mode starts while the buffer is empty, and without its hooks, so that
neither it nor a checker that a hook starts can act on the text."
  (let ((folder default-directory)
        (inhibit-read-only t))
    (with-current-buffer (get-buffer-create name)
      (erase-buffer)
      (unless (ignore-errors (delay-mode-hooks (funcall mode)) t)
        (fundamental-mode))
      (setq delayed-mode-hooks nil
            delayed-after-hook-functions nil
            default-directory folder
            buffer-undo-list t)
      (insert text)
      (font-lock-mode 1)
      (set-buffer-modified-p nil)
      (setq buffer-read-only t)
      (goto-char (point-min))
      (current-buffer))))

(defun git-stoa--mode-for (path)
  "Return the major mode for a file named PATH."
  (let* ((case-fold-search nil)
         (mode (assoc-default (concat "/" path) auto-mode-alist #'string-match-p)))
    (if (functionp mode) mode #'fundamental-mode)))

(defun git-stoa--one-line (text)
  "Return TEXT with its line breaks spelled out."
  (replace-regexp-in-string "\n" "\\n" text t t))

(defvar git-stoa-version-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map "a" #'git-stoa-show-added)
    (define-key map "r" #'git-stoa-show-removed)
    (define-key map "s" #'git-stoa-story)
    (define-key map "q" #'quit-window)
    map)
  "Keys in a file as it was at a commit.")

(define-minor-mode git-stoa-version-mode
  "Minor mode for a file as it was at a commit.

\\{git-stoa-version-mode-map}"
  :lighter " Stoa")

(defun git-stoa--path (span)
  "Return the true path of SPAN."
  (let-alist span
    (if .path_base64 (base64-decode-string .path_base64) .path)))

(defun git-stoa--visit (span)
  "Show the newest version with SPAN, with point on the match."
  (let-alist span
    (let* ((path (git-stoa--path span))
           (text (git-stoa--decode (git-stoa--git "cat-file" "blob" (concat .newest.commit ":" path))))
           ;; The column counts a UTF-8 byte-order mark, which the buffer will not show.
           (column (- .newest.column (if (and (= .newest.line 1) (string-prefix-p "\ufeff" .text)) 3 0)))
           (name (format "%.12s:%s" .newest.commit (git-stoa--one-line .path))))
      (pop-to-buffer (git-stoa--display-buffer name (git-stoa--mode-for .path) text)
                     ;; Whichever window is selected, the list stays in view.
                     (if (eq (window-buffer) (current-buffer))
                         '(display-buffer-use-some-window (inhibit-same-window . t))
                       '(display-buffer-same-window)))
      (git-stoa-version-mode 1)
      (setq git-stoa--span span)
      (goto-char (point-min))
      (forward-line (1- .newest.line))
      (goto-char (or (byte-to-position (+ (position-bytes (point)) (max 0 (1- column)))) (point))))))

(defun git-stoa--span-here ()
  "Return the span of this line of results, or of this version."
  (or git-stoa--span
      (get-text-property (line-beginning-position) 'git-stoa-span)
      (user-error "No result here")))

(defun git-stoa--show (change sign)
  "Show the commits that made CHANGE to the line, which a patch flags with SIGN."
  (let* ((span (git-stoa--span-here))
         (commits (or (alist-get change span) (user-error "No commit has %s this line" change)))
         (patch (apply #'git-stoa--git "show" "--stat" "--patch" "--diff-merges=first-parent" "--no-color"
                       "--no-ext-diff" "--no-textconv" (append commits '("--")))))
    (pop-to-buffer (git-stoa--display-buffer "*git-stoa commit*" #'diff-mode
                                             (decode-coding-string patch 'utf-8-unix)))
    ;; Highlighting the syntax of hunks would read their file variables.
    (setq-local diff-font-lock-syntax nil)
    (let ((case-fold-search nil))
      (re-search-forward (concat "^" (regexp-quote sign) ".*" (regexp-quote (alist-get 'text span))) nil t))
    (beginning-of-line)))

(defun git-stoa-show-added ()
  "Show the commits that added the line that was found."
  (interactive)
  (git-stoa--show 'added "+"))

(defun git-stoa-show-removed ()
  "Show the commits that removed the line that was found."
  (interactive)
  (git-stoa--show 'removed "-"))

;;;; The list of results

(defun git-stoa-visit ()
  "Open the result on this line in its file as it was."
  (interactive)
  (let ((span (git-stoa--span-here)))
    (setq next-error-last-buffer (current-buffer)
          overlay-arrow-position (copy-marker (line-beginning-position)))
    (git-stoa--visit span)))

(defun git-stoa--next-error (count reset)
  "Visit the result COUNT lines after the last, or after the start if RESET."
  (let* ((last (and (not reset) overlay-arrow-position))
         (target (save-excursion
                   (goto-char (or last (point-min)))
                   (forward-line (if (and (not last) (zerop count)) 1 count))
                   (point))))
    (unless (get-text-property target 'git-stoa-span)
      (user-error "No more results"))
    (goto-char target)
    (dolist (window (get-buffer-window-list))
      (set-window-point window target))
    (git-stoa-visit)))

(defvar git-stoa-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'git-stoa-visit)
    (define-key map "n" #'next-error-no-select)
    (define-key map "p" #'previous-error-no-select)
    (define-key map "a" #'git-stoa-show-added)
    (define-key map "r" #'git-stoa-show-removed)
    (define-key map "s" #'git-stoa-story)
    (define-key map (kbd "C-c C-k") #'git-stoa-stop)
    map)
  "Keys in the list of results.")

(define-derived-mode git-stoa-mode special-mode "Stoa"
  "Major mode for the lines that `git-stoa' found."
  (setq next-error-function #'git-stoa--next-error
        truncate-lines t)
  (setq-local overlay-arrow-position nil)
  (setq-local revert-buffer-function (lambda (&rest _) (apply #'git-stoa--list git-stoa--query))))

(defun git-stoa--insert (&rest strings)
  "Add a line of STRINGS to the list."
  (let ((inhibit-read-only t))
    (save-excursion
      (goto-char (point-max))
      (insert (apply #'concat strings) "\n"))))

(defun git-stoa--insert-span (span note)
  "Add a line for SPAN, with a NOTE before its text."
  (let-alist span
    (let ((place (format "%.8s:%s:%d:" .newest.commit (git-stoa--one-line .path) .newest.line)))
      (git-stoa--insert (propertize place 'face 'font-lock-keyword-face 'git-stoa-span span)
                        (propertize (format " [%s] " note) 'face 'shadow)
                        (string-trim .text)))))

(defun git-stoa--day (event)
  "Return the day of EVENT."
  (format "%.10s" (gethash (alist-get 'commit event) git-stoa--dates "")))

(defun git-stoa--commits (events kind)
  "Return the commits of those EVENTS that are of KIND, newest first."
  (nreverse (mapcar (lambda (event) (alist-get 'commit event))
                    (seq-filter (lambda (event) (equal (alist-get 'kind event) kind)) events))))

(defun git-stoa--insert-story (story)
  "Add a line for STORY, or one for each event if the list is of that alone."
  (let* ((events (alist-get 'events story))
         (turns `((added . ,(git-stoa--commits events "added"))
                  (removed . ,(git-stoa--commits events "removed")))))
    (if (equal (caadr git-stoa--query) "grep")
        (git-stoa--insert-span (append turns story)
                               (concat (git-stoa--day (car events)) ".."
                                       (if (alist-get 'in_head story) "HEAD" (git-stoa--day (car (last events))))))
      (dolist (event events)
        (let-alist event
          (git-stoa--insert-span `((newest (commit . ,(or .parent .commit)) (line . ,.line) (column . 1))
                                   ,@(unless .parent `((added ,.commit))) ,@turns ,@event)
                                 (concat (git-stoa--day event) " " .kind)))))))

(defun git-stoa--take (record)
  "Show one RECORD of git-stoa's output."
  (let-alist record
    (pcase .type
      ("commit" (puthash .commit .date git-stoa--dates))
      ("story" (git-stoa--insert-story record))
      ("progress"
       (setq mode-line-process
             (list (format ": %s %d%s" .phase .done (if .total (format "/%d" .total) ""))))
       (force-mode-line-update))
      ("error" (git-stoa--insert (propertize (concat "Error: " .message) 'face 'error)))
      ("summary"
       (git-stoa--insert (if (zerop .matches)
                             "Nothing found."
                           (format "Lines: %d." .matches))
                         (and .truncated "  More lie past `git-stoa-limit'."))))))

;;;; The process

(defun git-stoa--parse (line)
  "Return the record in LINE.  The parser refuses NUL, so that is replaced."
  (json-parse-string
   (replace-regexp-in-string "\\\\\\(u0000\\|.\\)"
                             (lambda (escape) (if (equal escape "\\u0000") "\\ufffd" escape))
                             line t t)
   :object-type 'alist :array-type 'list :false-object nil :null-object nil))

(defun git-stoa--filter (process output)
  "Take the records that OUTPUT of PROCESS completes."
  (let ((lines (split-string (concat (process-get process 'partial) output) "\n")))
    (process-put process 'partial (car (last lines)))
    (when (buffer-live-p (process-buffer process))
      (with-current-buffer (process-buffer process)
        (dolist (line (butlast lines))
          (git-stoa--take (git-stoa--parse line)))))))

(defun git-stoa--sentinel (process event)
  "Close the list of PROCESS, which EVENT ended, with its warnings."
  (unless (process-live-p process)
    (let ((errors (process-get process 'errors)))
      (when-let ((pipe (get-buffer-process errors)))
        (accept-process-output pipe 0))
      (when (buffer-live-p (process-buffer process))
        (with-current-buffer (process-buffer process)
          (dolist (line (split-string (with-current-buffer errors (buffer-string)) "\n" t))
            (git-stoa--insert (propertize line 'face 'warning)))
          (unless (and (eq (process-status process) 'exit) (<= (process-exit-status process) 2))
            (git-stoa--insert (propertize (concat "git-stoa: " (string-trim event)) 'face 'error)))
          (setq mode-line-process nil)
          (force-mode-line-update)))
      (kill-buffer errors))))

(defun git-stoa--start (arguments)
  "Start git-stoa with ARGUMENTS, a command first, for the current buffer."
  (let* ((errors (generate-new-buffer " *git-stoa errors*"))
         (process (make-process
                   :name "git-stoa" :buffer (current-buffer) :noquery t
                   :connection-type 'pipe :coding 'utf-8-unix
                   :command `(,git-stoa-executable ,(car arguments) "--json" "--progress" ,@(cdr arguments))
                   :stderr (make-pipe-process :name "git-stoa errors" :buffer errors :noquery t
                                              :coding 'utf-8-unix :sentinel #'ignore)
                   :filter #'git-stoa--filter :sentinel #'git-stoa--sentinel)))
    (process-put process 'errors errors)
    (setq mode-line-process '(": searching"))))

(defun git-stoa-stop ()
  "Stop the search that is running."
  (interactive)
  (when-let ((process (get-buffer-process "*git-stoa*")))
    (with-current-buffer (process-buffer process)
      (setq mode-line-process '(": stopped")))
    (set-process-buffer process nil)
    (delete-process process)))

(defun git-stoa--read-arguments ()
  "Return the region or a snippet that is asked for, and any options."
  (list (if (use-region-p)
            (prog1 (buffer-substring-no-properties (region-beginning) (region-end))
              (deactivate-mark))
          (let ((symbol (thing-at-point 'symbol t)))
            (read-string (if symbol (format "Search history for (default %s): " symbol) "Search history for: ")
                         nil 'git-stoa-history symbol)))
        (and current-prefix-arg
             (split-string-and-unquote
              (read-string "Options (-i, -w, -E, --ignore-space, --fuzzy N, -- PATH): "
                           nil 'git-stoa-options-history)))))

(defun git-stoa--list (title arguments)
  "List under TITLE what git-stoa answers to ARGUMENTS."
  (when (file-remote-p default-directory)
    (user-error "Only local repositories can be searched"))
  (unless (executable-find git-stoa-executable)
    (user-error "Cannot find %s; set `git-stoa-executable'" git-stoa-executable))
  (git-stoa-stop)
  (let ((folder default-directory)
        (inhibit-read-only t))
    (with-current-buffer (get-buffer-create "*git-stoa*")
      (erase-buffer)
      (git-stoa-mode)
      (setq default-directory folder
            git-stoa--query (list title arguments)
            git-stoa--dates (make-hash-table :test #'equal)
            next-error-last-buffer (current-buffer))
      (git-stoa--insert (propertize (git-stoa--one-line title) 'face 'bold))
      (git-stoa--start arguments)
      (display-buffer (current-buffer)))))

;;;###autoload
(defun git-stoa (snippet &optional options)
  "List every line of this repository's history that held SNIPPET.
OPTIONS is a list of arguments for git stoa grep, which may end in \"--\" and
paths.  Interactively, SNIPPET is the region if that is active, and a prefix
argument asks for OPTIONS."
  (interactive (git-stoa--read-arguments))
  (git-stoa--list (concat "History of " snippet)
                  `("grep" "--story" "--limit" ,(number-to-string git-stoa-limit) "-e" ,snippet
                    ,@git-stoa-options ,@options)))

;;;###autoload
(defun git-stoa-story ()
  "List the events in the life of the line at point.
That is a line of a saved file, of an old version, or of the list."
  (interactive)
  (let* ((in-list (derived-mode-p 'git-stoa-mode))
         (span (if in-list (git-stoa--span-here) git-stoa--span))
         (path (cond (span (concat ":/" (git-stoa--path span)))
                     ((and buffer-file-name (not (buffer-modified-p))) buffer-file-name)
                     (t (user-error "A story needs a line of a saved file")))))
    (let-alist span
      (let ((place (format "%s:%d" path (if in-list .newest.line (line-number-at-pos nil t)))))
        (git-stoa--list (concat "Story of " place) `("story" ,place ,@(and span (list .newest.commit))))))))

(provide 'git-stoa)

;;; git-stoa.el ends here
