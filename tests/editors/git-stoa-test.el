;;; git-stoa-test.el --- Tests of git-stoa.el  -*- lexical-binding: t -*-

;;; Commentary:

;; run.py makes the history and starts Emacs in it.

;;; Code:

(require 'cl-lib)
(require 'ert)
(require 'git-stoa)

(defvar git-stoa-test-spoiled nil "Set by a file variable in the history, if it is obeyed.")

(defun git-stoa-test-wait ()
  "Wait for the search, and return the text of its list."
  (with-current-buffer "*git-stoa*"
    (while mode-line-process
      (accept-process-output nil 0.01))
    (buffer-string)))

(defun git-stoa-test-search (snippet &rest options)
  "Return the list for SNIPPET and OPTIONS."
  (git-stoa snippet options)
  (git-stoa-test-wait))

(defun git-stoa-test-next ()
  "Go to the next result, and return its line from point on."
  (next-error)
  (set-buffer (window-buffer))
  (buffer-substring-no-properties (point) (line-end-position)))

(defun git-stoa-test-open (snippet &rest options)
  "Go to the first result for SNIPPET and OPTIONS, and return its line from point."
  (apply #'git-stoa-test-search snippet options)
  (git-stoa-test-next))

(ert-deftest git-stoa-opens-the-old-version-on-the-match ()
  (should (string-match-p
           (regexp-quote ":old dir/café: one.c:3: [2020-09-13..2020-09-15] /* é→𝄞 */ gone_needle();\n")
           (git-stoa-test-search "gone_needle")))
  (should (equal (git-stoa-test-next) "gone_needle();"))
  (should (equal (buffer-string) "int top;\nint before;\n/* é→𝄞 */ gone_needle();\nint after;\n"))
  (should (equal (list (line-number-at-pos) major-mode buffer-read-only) '(3 c-mode t)))
  (font-lock-ensure)
  (should (eq (get-text-property (+ (line-beginning-position) 3) 'face) 'font-lock-comment-face)))

(ert-deftest git-stoa-keys-show-the-commits ()
  (pcase-dolist (`(,key ,subject ,sign) '(("a" "Add the files" "+") ("r" "Remove the needle" "-")))
    (git-stoa-test-open "gone_needle")
    (call-interactively (key-binding key))
    (should (eq major-mode 'diff-mode))
    (should (string-match-p subject (buffer-string)))
    (should (looking-at-p (regexp-quote (concat sign "/* é→𝄞 */ gone_needle();")))))
  (git-stoa-test-open "legacy_needle")
  (should-error (git-stoa-show-removed) :type 'user-error))

(ert-deftest git-stoa-tells-the-story-of-a-line ()
  (git-stoa-test-open "gone_needle")
  (call-interactively (key-binding "s"))
  (should (string-match-p ":2: \\[2020-09-13 added\\] .*\n.*:3: \\[2020-09-15 removed\\] " (git-stoa-test-wait)))
  (should (equal (git-stoa-test-next) "/* é→𝄞 */ gone_needle();"))
  (should (= (line-number-at-pos) 2))
  (write-region "not committed\ntwice_needle one\n" nil "a.txt")
  (with-current-buffer (find-file-noselect "a.txt")
    (git-stoa-story)
    (should (string-match-p "not committed" (git-stoa-test-wait)))
    (forward-line)
    (git-stoa-story)
    (should (string-match-p "a.txt:1: \\[2020-09-13 added\\] twice_needle one" (git-stoa-test-wait)))))

(ert-deftest git-stoa-takes-paths ()
  (should (equal (git-stoa-test-open "twice_needle" "--" "b.*") "twice_needle two")))

(ert-deftest git-stoa-steps-through-results ()
  (let* ((first (git-stoa-test-open "twice_needle"))
         (second (git-stoa-test-next)))
    (should (equal (sort (list first second) #'string<) '("twice_needle one" "twice_needle two")))
    (should (get-buffer-window "*git-stoa*"))
    (should-error (next-error) :type 'user-error)
    (previous-error)
    (with-current-buffer (window-buffer)
      (should (looking-at-p first)))))

(ert-deftest git-stoa-takes-quotes-and-shell-characters-literally ()
  (should (equal (git-stoa-test-open (getenv "TEST_QUOTES")) (getenv "TEST_QUOTES")))
  (should (equal (git-stoa-test-open "-i is") "-i is a flag")))

(ert-deftest git-stoa-takes-a-region-of-many-lines ()
  (with-temp-buffer
    (let ((transient-mark-mode t))
      (insert "other sum(int é) {\n  return é")
      (push-mark 7 t t)
      (call-interactively #'git-stoa)))
  (git-stoa-test-wait)
  (should (equal (git-stoa-test-next) "sum(int é) {")))

(ert-deftest git-stoa-asks-for-the-snippet-and-options ()
  (should (string-match-p "Nothing found" (git-stoa-test-search "legaky_needle")))
  (let ((answers (list "legaky_needle" "--fuzzy 1"))
        (current-prefix-arg '(4)))
    (cl-letf (((symbol-function 'read-string) (lambda (&rest _) (pop answers))))
      (call-interactively #'git-stoa)))
  (git-stoa-test-wait)
  (should (equal (git-stoa-test-next) "legacy_needle"))
  (should (equal (git-stoa-test-open "return é+1;" "--ignore-space") "return é +")))

(ert-deftest git-stoa-obeys-no-file-variable ()
  (let ((enable-local-variables :all)
        (enable-local-eval t))
    (git-stoa-test-open "modeline_needle")
    (should (equal (list major-mode fill-column tab-width git-stoa-test-spoiled) '(text-mode 70 8 nil)))
    ;; The same text in an ordinary buffer shows that there was something to obey.
    (let ((text (buffer-string)))
      (with-temp-buffer
        (insert text)
        (hack-local-variables)
        (should git-stoa-test-spoiled)))))

(ert-deftest git-stoa-decodes-files ()
  (dolist (needle '("wide_needle" "marked_needle" "nul_needle" "legacy_needle"))
    (should (equal (git-stoa-test-open needle) needle)))
  (should (equal (buffer-string) "first\n€é legacy_needle\n")))

(ert-deftest git-stoa-opens-any-path ()
  (should (equal (git-stoa-test-open "bytes_needle") "bytes_needle"))
  (should (equal (git-stoa-test-open "named_needle") "named_needle"))
  (should (eq major-mode 'python-mode)))

(ert-deftest git-stoa-shows-progress ()
  (let* ((shown nil)
         (watcher (lambda (_symbol value &rest _) (push (car value) shown)))
         (default-directory (expand-file-name "~/never indexed/")))
    (add-variable-watcher 'mode-line-process watcher)
    (unwind-protect (should (string-match-p "gone_needle();" (git-stoa-test-search "gone_needle")))
      (remove-variable-watcher 'mode-line-process watcher))
    (should (seq-some (lambda (text) (string-match-p "^: [a-zA-Z ]+ [0-9]" (or text ""))) shown))))

(ert-deftest git-stoa-shows-errors ()
  (should (string-match-p "^Error: .*missing )" (git-stoa-test-search "(" "-E")))
  (let ((default-directory (expand-file-name "~/")))
    (should (string-match-p "^Error: .*not a git repository" (git-stoa-test-search "gone_needle"))))
  (let ((git-stoa-executable "no-such-program"))
    (should-error (git-stoa "gone_needle") :type 'user-error)))

(ert-deftest git-stoa-does-not-block-and-keeps-only-the-last-search ()
  (git-stoa "twice_needle")
  (should (equal (with-current-buffer "*git-stoa*" (buffer-string)) "History of twice_needle\n"))
  (let ((listed (git-stoa-test-search "gone_needle")))
    (should (string-match-p "gone_needle();" listed))
    (should-not (string-match-p "twice_needle\\|killed" listed))))

(ert-deftest git-stoa-says-when-the-list-is-cut ()
  (let ((git-stoa-limit 1))
    (should (string-match-p "git-stoa-limit" (git-stoa-test-search "twice_needle")))))

(defun git-stoa-test-run ()
  "Run every test, write the totals for run.py, and exit."
  (let* ((stats (ert-run-tests-batch "^git-stoa-"))
         (passed (ert-stats-completed-expected stats))
         (failed (- (ert-stats-total stats) passed)))
    (write-region (format "%d passed, %d failed\n" passed failed) nil (getenv "TEST_REPORT"))
    (kill-emacs (min failed 1))))

;;; git-stoa-test.el ends here
