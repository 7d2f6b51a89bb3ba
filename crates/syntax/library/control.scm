;; Control operators that are made of other ones. Those that put marks in the context, or look for
;; them, are primitives.

;;; Prompt tags

(define struct:continuation-prompt-tag '((opaque continuation-prompt-tag name)))

(define (make-continuation-prompt-tag . name)
  (%record struct:continuation-prompt-tag (and (pair? name) (car name))))

(define make-prompt-tag make-continuation-prompt-tag)
(define new-prompt make-continuation-prompt-tag)
(define (default-prompt-tag) (default-continuation-prompt-tag))

(define (continuation-prompt-tag? value)
  (or (eq? value (default-continuation-prompt-tag))
      (%record? struct:continuation-prompt-tag value)))

;;; racket/control

(define (%run thunk) (thunk))

(define-syntax-rule (prompt-at tag body more ...)
  (call-with-continuation-prompt (lambda () body more ...) tag))

(define-syntax-rule (prompt0-at tag body more ...)
  (call-with-continuation-prompt (lambda () body more ...) tag %run))

(define-syntax-rule (shift-at tag k body more ...) (%shift-at (lambda (k) body more ...) tag))
(define-syntax-rule (control-at tag k body more ...) (%control-at (lambda (k) body more ...) tag))
(define-syntax-rule (shift0-at tag k body more ...) (%shift0-at (lambda (k) body more ...) tag))
(define-syntax-rule (control0-at tag k body more ...) (%control0-at (lambda (k) body more ...) tag))

(define-syntax reset-at prompt-at)
(define-syntax reset0-at prompt0-at)
(define-syntax cupto control0-at)

(define-syntax-rule (let/ec k body more ...) (call/ec (lambda (k) body more ...)))
(define-syntax let-escape-continuation let/ec)

;; Racket's, for `fcontrol`, and Guile's, for `abort`.
(define-syntax %
  (syntax-rules ()
    [(_ body) (call-with-continuation-prompt (lambda () body))]
    [(_ body handler) (call-with-prompt (default-continuation-prompt-tag) (lambda () body) handler)]
    [(_ tag body handler) (call-with-prompt tag (lambda () body) handler)]
    [(_ body handler #:tag tag) (call-with-prompt tag (lambda () body) handler)]))

;; The value that follows a keyword among the last arguments of a call.
(define (%control-option keyword options default)
  (let ([found (memq keyword options)])
    (if found (cadr found) default)))

(define (fcontrol value . options)
  (let ([tag (%control-option '#:tag options (default-continuation-prompt-tag))])
    (call/comp (lambda (k) (abort/cc tag value k)) tag)))

(define (spawn receiver)
  (let ([tag (new-prompt)])
    (prompt0-at tag (receiver (lambda (f) (%suspend f tag))))))

(define (splitter receiver)
  (let ([tag (new-prompt)])
    (prompt0-at tag (receiver (lambda (thunk) (abort/cc tag thunk))
                              (lambda (f) (call/comp f tag))))))

(define (call-with-continuation-barrier thunk) (thunk))

;;; Guile's prompts

(define (abort-to-prompt tag . results)
  (call/comp (lambda (k) (apply abort/cc tag k results)) tag))

(define (abort-to-prompt* tag results) (apply abort-to-prompt tag results))
(define (reset* thunk) (reset (thunk)))
(define (shift* receiver) (shift k (receiver k)))

;;; Winders

(define (dynamic-wind before thunk after)
  (before)
  (let ([result (%wind before after thunk)])
    (after)
    result))

;;; Parameters

;; Given `%mark` and a value, a parameter makes the box that `parameterize` binds it to.
(define (make-parameter value . converter)
  (define convert (or (and (pair? converter) (car converter)) values))
  (define outermost (box (convert value)))
  (define (parameter-procedure . arguments)
    (cond [(null? arguments) (unbox (%mark parameter-procedure outermost))]
          [(eq? (car arguments) %mark) (box (convert (cadr arguments)))]
          [else (set-box! (%mark parameter-procedure outermost) (convert (car arguments)))]))
  parameter-procedure)

(define-syntax-rule (parameterize ([parameter value] ...) body more ...)
  (%parameterize (list (%setting parameter value) ...) (lambda () body more ...)))

(define-syntax parameterize*
  (syntax-rules ()
    [(_ () body ...) (let () body ...)]
    [(_ (first more ...) body ...) (parameterize (first) (parameterize* (more ...) body ...))]))

(define (%setting parameter value)
  (cond [(%port-parameter? parameter) (cons parameter value)]
        [(parameter? parameter) (cons parameter (parameter %mark value))]
        [else (error "`parameterize` expects a parameter, but was given" parameter)]))

(define (%parameterize settings thunk)
  (if (null? settings)
      (thunk)
      ((if (%port-parameter? (caar settings)) %swapping %with-mark)
       (caar settings) (cdar settings) (lambda () (%parameterize (cdr settings) thunk)))))

;; The primitives that print look in the store for their port, not in the context.
(define (%swapping parameter value thunk)
  (define (swap!) (let ([old (parameter)]) (parameter value) (set! value old)))
  (dynamic-wind swap! thunk swap!))

;;; Continuation marks

(define struct:continuation-mark-set '((builtin continuation-mark-set bindings)))

(define-syntax-rule (with-continuation-mark key value body) (%with-mark key value (lambda () body)))

(define (current-continuation-marks . tag) (%record struct:continuation-mark-set (apply %marks tag)))
(define (continuation-mark-set? value) (%record? struct:continuation-mark-set value))
(define (make-continuation-mark-key . name) (list 'continuation-mark-key))

(define (%bindings-in marks)
  (cond [(continuation-mark-set? marks) (%field marks 0)]
        [marks '()]
        [else (%marks)]))

(define (continuation-mark-set->list marks key)
  (let loop ([bindings (%bindings-in marks)])
    (cond [(null? bindings) '()]
          [(eq? (caar bindings) key) (cons (cdar bindings) (loop (cdr bindings)))]
          [else (loop (cdr bindings))])))

(define (continuation-mark-set-first marks key . default)
  (let ([found (assq key (%bindings-in marks))])
    (if found (cdr found) (and (pair? default) (car default)))))

;;; Handling exceptions

(define (with-exception-handler handler thunk . options)
  (if (and (pair? options) (%control-option '#:unwind? options #f))
      (%catch thunk handler)
      (%with-handler handler thunk)))

;; What Racket's handler returns goes to the next one.
(define (call-with-exception-handler handler thunk)
  (%with-handler (lambda (raised) (raise (handler raised))) thunk))

;; Leaves `thunk` before it calls `handler`.
(define (%catch thunk handler)
  (let ([tag (new-prompt 'handlers)])
    (call/prompt %with-handler tag handler (lambda (raised) (abort/cc tag raised)) thunk)))

(define-syntax-rule (with-handlers ([applies? handler] ...) body more ...)
  (%with-handlers (list (cons applies? handler) ...) (lambda () body more ...)))

(define-syntax with-handlers* with-handlers)

(define (%with-handlers handlers thunk)
  (%catch thunk
          (lambda (raised)
            (let try ([handlers handlers])
              (cond [(null? handlers) (raise raised)]
                    [((caar handlers) raised) ((cdar handlers) raised)]
                    [else (try (cdr handlers))])))))

(define-syntax guard
  (syntax-rules (else)
    [(_ (raised clause ... [else result ...]) body more ...)
     (%catch (lambda () body more ...) (lambda (raised) (cond clause ... [else result ...])))]
    [(_ (raised clause ...) body more ...)
     (%guard (lambda () body more ...) (lambda (raised decline) (cond clause ... [else (decline)])))]))

;; The clauses run outside the body; if they decline, it is raised again where it first was.
(define (%guard thunk clauses)
  (let ([tag (new-prompt 'guard)])
    (define (handler raised)
      (define (again) (raise-continuable raised))
      ((%suspend (lambda (k) (clauses raised (lambda () (k again)))) tag)))
    (call/prompt %with-handler tag #f handler thunk)))

(define (raise-exception raised . options)
  (if (%control-option '#:continuable? options #f) (raise-continuable raised) (raise raised)))

;;; Guile's catch and throw

(define struct:throw '((builtin throw key arguments)))

;; With a continuation for its key, it is Danvy and Lawall's.
(define (throw key . arguments)
  (if (procedure? key) (apply key arguments) (raise (%record struct:throw key arguments))))

(define (exception-kind raised)
  (cond [(%record? struct:throw raised) (%field raised 0)]
        [(exn:fail:contract:divide-by-zero? raised) 'numerical-overflow]
        [(exn:fail:contract:variable? raised) 'unbound-variable]
        [(exn:fail:contract:arity? raised) 'wrong-number-of-args]
        [(exn:fail:contract? raised) 'wrong-type-arg]
        [(exn? raised) 'misc-error]
        [else '%exception]))

(define (exception-args raised)
  (cond [(%record? struct:throw raised) (%field raised 1)]
        [(exn? raised) (list #f "~A" (list (exn-message raised)) #f)]
        [else (list raised)]))

(define (catch key thunk handler)
  (%guard thunk
          (lambda (raised decline)
            (if (or (eq? key #t) (eq? key (exception-kind raised)))
                (apply handler (exception-kind raised) (exception-args raised))
                (decline)))))

(define-syntax-rule (false-if-exception body) (%catch (lambda () body) (lambda (raised) #f)))

;;; Racket's exceptions

(define struct:exn '((builtin exn message continuation-marks)))
(define (exn? value) (%record? struct:exn value))
(define (exn message marks) (%record struct:exn message marks))
(define make-exn exn)

(define struct:exn:fail '((builtin exn:fail) (builtin exn message continuation-marks)))
(define (exn:fail? value) (%record? struct:exn:fail value))
(define (exn:fail message marks) (%record struct:exn:fail message marks))
(define make-exn:fail exn:fail)

(define struct:exn:fail:user
  '((builtin exn:fail:user) (builtin exn:fail) (builtin exn message continuation-marks)))
(define (exn:fail:user? value) (%record? struct:exn:fail:user value))
(define (exn:fail:user message marks) (%record struct:exn:fail:user message marks))
(define make-exn:fail:user exn:fail:user)

(define struct:exn:fail:contract
  '((builtin exn:fail:contract) (builtin exn:fail) (builtin exn message continuation-marks)))
(define (exn:fail:contract? value) (%record? struct:exn:fail:contract value))
(define (exn:fail:contract message marks) (%record struct:exn:fail:contract message marks))
(define make-exn:fail:contract exn:fail:contract)

(define struct:exn:fail:contract:arity
  '((builtin exn:fail:contract:arity) (builtin exn:fail:contract)
    (builtin exn:fail) (builtin exn message continuation-marks)))
(define (exn:fail:contract:arity? value) (%record? struct:exn:fail:contract:arity value))

(define struct:exn:fail:contract:continuation
  '((builtin exn:fail:contract:continuation) (builtin exn:fail:contract)
    (builtin exn:fail) (builtin exn message continuation-marks)))
(define (exn:fail:contract:continuation? value)
  (%record? struct:exn:fail:contract:continuation value))

(define struct:exn:fail:contract:divide-by-zero
  '((builtin exn:fail:contract:divide-by-zero) (builtin exn:fail:contract)
    (builtin exn:fail) (builtin exn message continuation-marks)))
(define (exn:fail:contract:divide-by-zero? value)
  (%record? struct:exn:fail:contract:divide-by-zero value))

(define struct:exn:fail:contract:variable
  '((builtin exn:fail:contract:variable) (builtin exn:fail:contract)
    (builtin exn:fail) (builtin exn message continuation-marks)))
(define (exn:fail:contract:variable? value) (%record? struct:exn:fail:contract:variable value))

(define (exn:break? value) #f)
(define (exn-message exn) (%record-ref struct:exn 0 'exn-message exn))
(define (exn-continuation-marks exn) (%record-ref struct:exn 1 'exn-continuation-marks exn))

(define (raise-user-error . parts) (raise (exn:fail:user (apply %error-message parts) '())))

(define (raise-argument-error who expected given . others)
  (raise (exn:fail:contract
          (%error-message who "contract violation\n  expected: ~a\n  given: ~s"
                          expected (if (null? others) given (list-ref others given)))
          '())))

(define raise-type-error raise-argument-error)

(define (raise-arguments-error who message . details)
  (raise (exn:fail:contract (apply %error-message who message details) '())))

;;; R7RS's error objects

;; What `error` and the primitives raise. It is also an `exn:fail`.
(define struct:error
  '((builtin error text irritants place help)
    (builtin exn:fail) (builtin exn message continuation-marks)))

(define error-object? exn?)
(define error? exn?)
(define condition? exn?)
(define exception? exn?)
(define (file-error? value) #f)
(define (read-error? value) #f)

(define (error-object-message error)
  (if (%record? struct:error error) (%field error 2) (exn-message error)))

(define (error-object-irritants error)
  (if (%record? struct:error error) (%field error 3) '()))

(define condition-message error-object-message)
(define exception-message error-object-message)
(define error-message error-object-message)
(define condition-irritants error-object-irritants)
(define exception-irritants error-object-irritants)
(define error-irritants error-object-irritants)
(define condition/report-string exn-message)
