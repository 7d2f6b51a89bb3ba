(add1 (reset (add1 (shift k (k (k 1))))))
