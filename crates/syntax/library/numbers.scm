;; Arithmetic that is made of the primitives, and other dialects' names for them.

(define pi 3.141592653589793)

(define (natural? x) (and (exact-integer? x) (>= x 0)))
(define (exact-positive-integer? x) (and (exact-integer? x) (> x 0)))
(define (positive-integer? x) (and (integer? x) (> x 0)))
(define (negative-integer? x) (and (integer? x) (< x 0)))
(define (nonnegative-integer? x) (and (integer? x) (>= x 0)))
(define (degrees->radians angle) (* angle (/ pi 180)))
(define (radians->degrees angle) (* angle (/ 180 pi)))
(define (sgn x) (cond [(zero? x) x] [else (/ x (abs x))]))
(define (cube x) (* x x x))
(define (exact-round x) (exact (round x)))
(define (exact-floor x) (exact (floor x)))
(define (exact-ceiling x) (exact (ceiling x)))
(define (exact-truncate x) (exact (truncate x)))
(define (exact-integer-sqrt n) (let ([root (integer-sqrt n)]) (values root (- n (* root root)))))

;; The simplest fraction within the tolerance, by continued fractions.
(define (rationalize x tolerance)
  (define (simplest low high)
    (let ([whole (floor low)])
      (cond [(= whole low) whole]
            [(< whole (floor high)) (add1 whole)]
            [else (+ whole (/ (simplest (/ (- high whole)) (/ (- low whole)))))])))
  (let* ([low (- (exact x) (abs (exact tolerance)))]
         [high (+ (exact x) (abs (exact tolerance)))]
         [result (cond [(positive? low) (simplest low high)]
                       [(negative? high) (- (simplest (- high) (- low)))]
                       [else 0])])
    (if (and (exact? x) (exact? tolerance)) result (inexact result))))

(define exact-nonnegative-integer? natural?)
(define quotient/remainder truncate/)
(define sqr square)
(define magnitude abs)
(define -1+ sub1)
(define inc add1)
(define dec sub1)
(define logand bitwise-and)
(define logior bitwise-ior)
(define logxor bitwise-xor)
(define ash arithmetic-shift)
