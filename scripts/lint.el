;;; lint.el --- Byte-compile and checkdoc, with warnings as errors  -*- lexical-binding: t -*-

;;; Commentary:

;; Run by ./dev lint, which calls `lint-files' in batch mode.

;;; Code:

(require 'bytecomp)
(require 'checkdoc)

(defun lint--compiles-p (file)
  "Return whether FILE compiles without a warning, and keep no output."
  (let* ((output (make-temp-file "lint" nil ".elc"))
         (byte-compile-error-on-warn t)
         (byte-compile-dest-file-function (lambda (_) output)))
    (unwind-protect (byte-compile-file file)
      (delete-file output))))

(defun lint--documented-p (file)
  "Return whether checkdoc has nothing to say about FILE."
  (checkdoc-file file)
  (not (get-buffer "*Warnings*")))

(defun lint-files ()
  "Check the files on the command line, and exit with 1 if any is at fault."
  (let ((status 0))
    (dolist (file command-line-args-left)
      (unless (lint--compiles-p file) (setq status 1))
      (unless (lint--documented-p file) (setq status 1)))
    (kill-emacs status)))

;;; lint.el ends here
