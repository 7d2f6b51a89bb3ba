# let double x =
    2 * x;;
val double : int -> int = <fun>
# double 4;;
- : int = 8
