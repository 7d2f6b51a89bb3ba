;; racket/generator. Each call runs under a prompt, and `yield` suspends up to the nearest one.

(define %generator-tag '#(generator))

(define (yield . results)
  (call/comp (lambda (k) (abort/cc %generator-tag k (apply values results))) %generator-tag))

(define (%make-generator next)
  (define (suspended k result)
    (set! next k)
    result)
  (define (run arguments)
    (let ([result (apply next arguments)])
      (set! next (const result))
      result))
  (define (generator . arguments)
    (call/prompt run %generator-tag suspended arguments))
  generator)

(define-syntax-rule (generator formals body ...) (%make-generator (lambda formals body ...)))
(define-syntax-rule (infinite-generator body ...) (generator () (let loop () body ... (loop))))

(define-syntax-rule (in-generator body ...)
  (let ([done (list 'done)]) (in-producer (generator () body ... done) done)))

(define (sequence->generator sequence) (generator () (for ([x sequence]) (yield x))))
