(define-derived-mode skel-mode prog-mode "Skel"
  (pcase-dolist (`(,char ,class) '((?\( "()1n") (?\) ")(4n") (?* ". 23n") (?' "_")))
    (modify-syntax-entry char class))
  (setq-local comment-start "(* " comment-end " *)")
  (let ((words (split-string "type val hook binder open require let in branch or end match with")))
    (setq font-lock-defaults `((,(regexp-opt words 'symbols) "#[a-z_]+")))))
(add-to-list 'auto-mode-alist '("\\.sk\\'" . skel-mode))
(with-eval-after-load 'eglot (add-to-list 'eglot-server-programs '(skel-mode "skel" "lsp")))
(add-hook 'skel-mode-hook #'eglot-ensure)
