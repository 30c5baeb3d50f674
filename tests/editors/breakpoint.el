;;; Debugs count.asm with the manual's lines, which are in kit77.el.  -*- lexical-binding: t -*-

(package-initialize)
(load (expand-file-name "kit77.el"))

(defun show-stop (session)
  "Print where SESSION has stopped and what A holds there, and leave."
  (let ((frame (dap--debug-session-active-frame session)))
    (princ (format "%s:%d A=%s\n"
                   (gethash "name" (gethash "source" frame))
                   (gethash "line" frame)
                   (gethash "result" (dap-request session "evaluate" :expression "$a"))))
    (dap-disconnect session)
    (kill-emacs 0)))

(add-hook 'dap-stack-frame-changed-hook
          (lambda (session)
            (when (and session (dap--debug-session-active-frame session))
              (run-at-time 0 nil #'show-stop session))))

(find-file "count.asm")
(search-forward "SAVE:")
(dap-breakpoint-toggle)
(dap-debug (copy-tree (cdr (assoc "Kit77" dap-debug-template-configurations))))

(with-timeout (300 (error "No stop came"))
  (while t (accept-process-output nil 0.1)))
