((lambda args args) 1 2) ((lambda (a . rest) (list a rest)) 1) ((lambda () 3))
;=> (1 2) ⏎ (1 ()) ⏎ 3
(define (f a b c d e) (list e d c b a)) (f 1 2 3 4 5) (+ 1 2 3 4 5 6 7 8 9 10)
;=> (5 4 3 2 1) ⏎ 55
(let* ([x 1] [x (+ x 1)] [y (* x 10)]) (list x y)) (let () 1) (let loop () 2)
;=> (2 20) ⏎ 1 ⏎ 2
(define (f) (define a 1) (display a) (define (g) (* b 2)) (define b 5) (g)) (f)
;=> 110
(cond [(assv 2 '((1 . a) (2 . b))) => cdr] [else 'no]) (cond [#f 1] [2]) (cond [#f 1])
;=> b ⏎ 2
(list (and) (and 1 2) (and #f (car 0)) (or) (or #f 3) (or 4 (car 0)))
;=> (#t 2 #f #f 3 4)
(when #t (display 1) 2) (unless #t 3) (unless #f 4) (if #f #f)
;=> 12 ⏎ 4
(define x 1) (define (get) x) (define x 2) (set! x (+ x 1)) (get)
;=> 3
(+ 1 2) (define old+ +) (define (+ a b) (old+ a b 100)) (+ 1 2)
;=> 3 ⏎ 103
(define (car x) 'mine) (map car '(1)) (map cdr '((1 . 2)))
;=> (mine) ⏎ (2)
(reset 1) (define (f) (reset 2)) (define (reset x) (* x 10)) (f) (let ([if list]) (if 1 2 3))
;=> 1 ⏎ 20 ⏎ (1 2 3)
(begin (define a 1) (define b 2)) (begin (display a) b)
;=> 12
(map + '(1 2) '(10 20)) (for-each (lambda (a b) (display (list a b))) '(1 2) '(3 4))
;=> (11 22) ⏎ (1 3)(2 4)
(reset (map (lambda (x) (shift k (list x (k x)))) '(1 2)))
;=> (1 (2 (1 2)))
(apply + 1 2 '(3 4)) (apply apply (list + (list 1 2))) (apply call/cc (list (lambda (k) (apply k '(5)))))
;=> 10 ⏎ 3 ⏎ 5
(list (display 1) (display 2))
;=> 12(#<void> #<void>)
(write "a\"b\n") (display "c") '(1 . 2) '|two words| (string-append "x" (symbol->string 'y))
;=> "a\"b\n"c(1 . 2) ⏎ |two words| ⏎ "xy"
(* 4611686018427387903 2) (- (- 0 4611686018427387904) 1) (modulo -7 2)
;=> 9223372036854775806 ⏎ -4611686018427387905 ⏎ 1
(define k #f) (define r '())
(let ([a (call/cc (lambda (c) (set! k c) 1))] [b 2]) (set! r (cons (lambda () (list a b)) r)))
(k 5) (map (lambda (f) (f)) r)
;=> ((5 2) (1 2))
(define c (list 1 2)) (set-cdr! (cdr c) c) c (list? c) (equal? c (cddr c))
;=> #0=(1 2 . #0#) ⏎ #f ⏎ #t
(+ 1 (* 2 3)
;!! this parenthesis is never closed @ (
(let ([x 1)) x)
;!! expected `]`, found `)` @ )
(display "abc)
;!! this string is never closed with `"` @ "
(if)
;!! this `if` has the wrong shape @ (if)
(lambda (x x) x)
;!! `x` is bound twice here @ x
(+ 1 (car '()))
;!! `car` expects a pair, but was given () @ (car '())
(define (f x) x) (f 1 2)
;!! `f` takes 1 argument, but was given 2 @ (f 1 2)
(1 2)
;!! 1 is not a procedure, and cannot be called @ (1 2)
(+ 1 nowhere)
;!! `nowhere` is not defined @ nowhere
(letrec ([a b] [b 1]) a)
;!! `b` is used before its definition @ b
(map car '(1))
;!! `car` expects a pair, but was given 1 @ (map car '(1))
(for-each display 5)
;!! `for-each` expects a list, but was given 5 @ (for-each display 5)
(+ 1 (shift0 k 1))
;!! `shift0` finds no delimiter to remove @ (shift0 k 1)
(values) (values 1 (void) 2) (reset (shift k (k)))
;=> 1 ⏎ 2
