;;; Promises. A promise holds a box of its state: (#t . value), or (#f . thunk) for another promise.

(define %promise '((builtin promise state)))
(define (%make-promise done? content) (%record %promise (box (mcons done? content))))
(define (%state promise) (unbox (%field promise 0)))

(define (promise? x) (%record? %promise x))
(define (make-promise x) (if (promise? x) x (%make-promise #t x)))
(define (promise-forced? promise) (mcar (%state promise)))

(define-syntax-rule (delay-force body ...) (%make-promise #f (lambda () body ...)))
(define-syntax-rule (delay body ...) (delay-force (%make-promise #t (let () body ...))))
(define-syntax lazy delay-force)

;; A chain of promises comes to share one state, so forcing it takes constant space.
(define (force promise)
  (cond [(not (promise? promise)) promise]
        [(promise-forced? promise) (mcdr (%state promise))]
        [else (let* ([next (make-promise ((mcdr (%state promise))))]
                     [state (%state promise)])
                (unless (mcar state)
                  (set-mcar! state (mcar (%state next)))
                  (set-mcdr! state (mcdr (%state next)))
                  (set-box! (%field next 0) state))
                (force promise))]))

;;; Streams. A stream is a list, two thunks for its first item and the rest, or a thunk for a stream.

(define %stream-pair '((builtin stream first rest)))
(define %lazy-stream '((builtin stream) (builtin lazy thunk)))
(define %later '((builtin lazy thunk)))

(define-syntax-rule (%stream first rest) (%record %stream-pair (lambda () first) (lambda () rest)))
(define-syntax-rule (%lazy stream) (%record %lazy-stream (lambda () stream)))

(define (%settle stream) (if (%record? %later stream) (%settle ((%field stream 0))) stream))
(define (%more? stream) (not (null? (%settle stream))))

(define (%part stream name index)
  (if (%record? %stream-pair stream)
      (%field stream index)
      (%expected name "a stream that is not empty" stream)))

(define (%first stream)
  (let ([stream (%settle stream)])
    (if (pair? stream) (car stream) ((%part stream 'stream-first 0)))))

(define (%rest stream)
  (let ([stream (%settle stream)])
    (if (pair? stream) (cdr stream) (%record %lazy-stream (%part stream 'stream-rest 1)))))

(define-syntax-rule (stream-cons first rest)
  (let ([head (delay first)] [tail (delay rest)]) (%stream (force head) (force tail))))

(define-syntax-rule (stream-lazy stream)
  (let ([promise (delay stream)]) (%lazy (force promise))))

(define-syntax-rule (stream item ...) (stream* item ... '()))

(define-syntax stream*
  (syntax-rules ()
    [(_ rest) (stream-lazy rest)]
    [(_ first more ...) (stream-cons first (stream* more ...))]))

(define empty-stream '())
(define (stream? x) (or (null? x) (pair? x) (%record? %stream-pair x)))
(define (stream-empty? stream) (not (%more? stream)))
(define (stream-first stream) (%first stream))
(define (stream-rest stream) (force (%rest stream)))
(define (stream-ref stream index) (stream-first (stream-tail stream index)))

(define (stream-tail stream count)
  (if (zero? count) stream (stream-tail (stream-rest stream) (sub1 count))))

;; Racket puts the stream first, and SRFI 41 the count.
(define (stream-take stream count)
  (cond [(number? stream) (stream-take count stream)]
        [else (stream-lazy
               (if (and (positive? count) (%more? stream))
                   (stream-cons (stream-first stream) (stream-take (stream-rest stream) (sub1 count)))
                   '()))]))

(define (stream-fold f result stream)
  (if (%more? stream) (stream-fold f (f result (stream-first stream)) (stream-rest stream)) result))

(define (stream->list stream [count #f])
  (if count
      (stream->list (stream-take stream count))
      (reverse (stream-fold xcons '() stream))))

(define (stream-length stream) (if (%more? stream) (add1 (stream-length (stream-rest stream))) 0))
(define (stream-for-each f stream) (stream-fold (lambda (nothing x) (f x) nothing) (void) stream))
(define (stream-count wanted? stream) (stream-length (stream-filter wanted? stream)))

(define (stream-ormap f stream)
  (and (%more? stream) (or (f (stream-first stream)) (stream-ormap f (stream-rest stream)))))

(define (stream-andmap f stream)
  (let loop ([result #t] [stream stream])
    (if (and result (%more? stream)) (loop (f (stream-first stream)) (stream-rest stream)) result)))

(define (stream-map f . streams)
  (stream-lazy
   (if (%andmap %more? streams)
       (stream-cons (apply f (%map stream-first streams)) (apply stream-map f (%map stream-rest streams)))
       '())))

(define (stream-filter keep? stream)
  (stream-lazy
   (let loop ([stream stream])
     (cond [(stream-empty? stream) '()]
           [(keep? (stream-first stream))
            (stream-cons (stream-first stream) (stream-filter keep? (stream-rest stream)))]
           [else (loop (stream-rest stream))]))))

(define (stream-append . streams)
  (cond [(null? streams) '()]
        [(null? (cdr streams)) (car streams)]
        [else (%lazy (let ([front (%settle (car streams))])
                       (if (null? front)
                           (apply stream-append (cdr streams))
                           (%stream (%first front) (apply stream-append (%rest front) (cdr streams))))))]))

(define-syntax-rule (for/stream (clause ...) body ...) (%for/stream #f (clause ...) body ...))
(define-syntax-rule (for*/stream (clause ...) body ...) (%for/stream #t (clause ...) body ...))

(define-syntax-rule (%for/stream nested? clauses body ...)
  (stream-lazy (%for (nested? () '() #f (#:stream body ...)) '() () clauses)))

;;; The names of SRFI 41, and of Abelson and Sussman, whose streams are pairs.

(define-syntax-rule (cons-stream first rest) (cons first (delay rest)))
(define-syntax-rule (stream-lambda formals body ...) (lambda formals (stream-lazy (let () body ...))))
(define-syntax-rule (define-stream (name . formals) body ...) (define name (stream-lambda formals body ...)))

(define the-empty-stream '())
(define stream-null '())
(define stream-nil '())
(define stream-null? stream-empty?)
(define empty-stream? stream-empty?)
(define stream-car stream-first)
(define stream-cdr stream-rest)
(define stream-head stream-take)
(define list->stream in-list)
(define (stream-pair? x) (and (stream? x) (%more? x)))
