(reset (+ (shift k (+ 10 (k 100)))
          (shift j 1)))
