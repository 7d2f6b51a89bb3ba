;; Control operators that are made of other ones.
