;; What programs in infix notation can use.
