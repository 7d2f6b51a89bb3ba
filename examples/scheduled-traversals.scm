;; A tree is () or (left label right).
(define tree
  '(((() 4 ()) 2 (() 5 ())) 1 (() 3 ())))

(define (labels schedule)
  (define (visit t)
    (unless (null? t)
      (control k
        (schedule (lambda () (visit (car t)))
                  (lambda () (control next (cons (cadr t) next)))
                  (lambda () (visit (caddr t)))
                  (lambda () (k #f)))
        '())))
  (let drain ([item (prompt (visit tree) '())])
    (if (null? item)
        '()
        (cons (car item)
              (drain (prompt ((cdr item) #f)))))))

(labels (lambda (left label right rest)
          (label) (left) (right) (rest)))
(labels (lambda (left label right rest)
          (label) (rest) (left) (right)))
