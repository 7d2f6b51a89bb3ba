(reset0 (cons 'a (reset0 (cons 'b (shift f (shift g '()))))))
(reset0 (cons 'a (reset0 (cons 'b (shift0 f (shift0 g '()))))))
(prompt0 (cons 'a (prompt0 (let ([y (shift0 f (cons 'b (f '())))]) (shift0 g y)))))
(prompt0 (cons 'a (prompt0 (let ([y (control0 f (cons 'b (f '())))]) (control0 g y)))))
