Here's a helper (see below):

```scheme
(deﬁne (f x) (* 2 x))
```

Call it:

```scheme
(f 4)
```

```text
8
```
