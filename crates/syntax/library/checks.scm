;; rackunit. A check that fails is reported in the output, and the program goes on.

;; `details` alternates labels and values.
(define (%check passed? form message . details)
  (unless passed?
    (printf "--------------------\nFAILURE\ncheck:      ~s\n" form)
    (let loop ([details details])
      (unless (null? details)
        (printf "~a~v\n" (string-pad-right (car details) 12) (cadr details))
        (loop (cddr details))))
    (unless (null? message) (printf "message:    ~s\n" (car message)))
    (printf "--------------------\n")))

(define (%check-two form passes? actual expected . message)
  (%check (passes? actual expected) form message "actual:" actual "expected:" expected))

(define (%check-one form passes? actual . message) (%check (passes? actual) form message "actual:" actual))

(define-syntax-rule (check passes? actual expected message ...)
  (%check-two '(check passes? actual expected) passes? actual expected message ...))

(define-syntax-rule (check-equal? actual expected message ...)
  (%check-two '(check-equal? actual expected) equal? actual expected message ...))

(define-syntax-rule (check-eqv? actual expected message ...)
  (%check-two '(check-eqv? actual expected) eqv? actual expected message ...))

(define-syntax-rule (check-eq? actual expected message ...)
  (%check-two '(check-eq? actual expected) eq? actual expected message ...))

(define-syntax-rule (check-not-equal? actual expected message ...)
  (%check-two '(check-not-equal? actual expected) (negate equal?) actual expected message ...))

(define-syntax-rule (check-not-eqv? actual expected message ...)
  (%check-two '(check-not-eqv? actual expected) (negate eqv?) actual expected message ...))

(define-syntax-rule (check-not-eq? actual expected message ...)
  (%check-two '(check-not-eq? actual expected) (negate eq?) actual expected message ...))

(define-syntax-rule (check-true actual message ...)
  (%check-one '(check-true actual) (lambda (x) (eq? x #t)) actual message ...))

(define-syntax-rule (check-false actual message ...)
  (%check-one '(check-false actual) not actual message ...))

(define-syntax-rule (check-not-false actual message ...)
  (%check-one '(check-not-false actual) values actual message ...))

(define-syntax-rule (check-pred passes? actual message ...)
  (%check-one '(check-pred passes? actual) passes? actual message ...))

(define-syntax-rule (check-= actual expected tolerance message ...)
  (%check-two '(check-= actual expected tolerance) (%within tolerance) actual expected message ...))

(define-syntax-rule (check-within actual expected tolerance message ...)
  (%check-two '(check-within actual expected tolerance) (%within tolerance) actual expected message ...))

(define ((%within tolerance) a b)
  (cond [(and (number? a) (number? b)) (<= (abs (- a b)) tolerance)]
        [(and (pair? a) (pair? b)) (and ((%within tolerance) (car a) (car b)) ((%within tolerance) (cdr a) (cdr b)))]
        [(and (vector? a) (vector? b)) ((%within tolerance) (vector->list a) (vector->list b))]
        [else (equal? a b)]))

(define-syntax-rule (check-match actual pattern condition ...)
  (%check-one '(check-match actual pattern) (match-lambda [pattern (and condition ...)] [_ #f]) actual))

(define-syntax-rule (check-exn expected? thunk message ...)
  (let ([raised (%raised thunk)])
    (%check (and (pair? raised) (expected? (car raised))) '(check-exn expected? thunk) (list message ...)
            "raised:" raised)))

(define-syntax-rule (check-not-exn thunk message ...)
  (let ([raised (%raised thunk)])
    (%check (null? raised) '(check-not-exn thunk) (list message ...) "raised:" raised)))

;; A list of what the thunk raises, if it does.
(define (%raised thunk) (with-handlers ([(const #t) list]) (thunk) '()))

(define-syntax-rule (define-check (name parameter ...) body ...)
  (define (name parameter ... . message) body ... (void)))

(define-syntax-rule (define-simple-check (name parameter ...) body ...)
  (define (name parameter ... . message)
    (%check (let () body ...) 'name message "arguments:" (list parameter ...))))

(define (fail-check . message) (%check #f '(fail-check) message))

(define-syntax-rule (test-begin body ...) (let () body ... (void)))
(define-syntax-rule (test-case name body ...) (test-begin body ...))
(define-syntax-rule (test-equal? name actual expected) (check-equal? actual expected name))
(define-syntax-rule (test-eqv? name actual expected) (check-eqv? actual expected name))
(define-syntax-rule (test-eq? name actual expected) (check-eq? actual expected name))
(define-syntax-rule (test-= name actual expected tolerance) (check-= actual expected tolerance name))
(define-syntax-rule (test-pred name passes? actual) (check-pred passes? actual name))
(define-syntax-rule (test-check name passes? actual expected) (check passes? actual expected name))
(define-syntax-rule (test-exn name expected? thunk) (check-exn expected? thunk name))
(define-syntax-rule (test-not-exn name thunk) (check-not-exn thunk name))
(define-syntax-rule (test-not-false name actual) (check-not-false actual name))
(define-syntax-rule (test-true name actual) (check-true actual name))
(define-syntax-rule (test-false name actual) (check-false actual name))
(define-syntax-rule (test-suite name body ...) (lambda () (test-begin body ...)))
(define-syntax-rule (define-test-suite name body ...) (define name (test-suite name body ...)))
(define (run-tests suite . verbosity) (suite))
(define-syntax check-expect check-equal?)
