#lang racket
(require racket/control)
(struct operation (name arguments resume))
(struct returned (value))
(define (perform name . arguments) (shift0 k (operation name arguments k)))
(define (handle-with clauses on-return result)
  (match result
    [(returned v) (on-return v)]
    [(operation name arguments k)
     (define (resume v) (handle-with clauses on-return (k v)))
     (cond [(assq name clauses) => (λ (clause) (apply (cdr clause) resume arguments))]
           [else (resume (apply perform name arguments))])]))
(define-syntax handle
  (syntax-rules (return)
    [(_ body [(return x) result] [(name k parameter ...) reply] ...)
     (handle-with (list (cons 'name (λ (k parameter ...) reply)) ...) (λ (x) result)
                  (reset0 (returned body)))]))
(handle (handle (begin (perform 'log "start") (if (perform 'flip) 'heads (begin (perform 'log "no") 'tails)))
                [(return x) (list x)]
                [(flip k) (append (k #t) (k #f))])
        [(return x) (list x)]
        [(log k line) (cons line (k (void)))])
