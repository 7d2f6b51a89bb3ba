- fun double x =
= 2 * x;
val double = fn : int -> int
- double 4;
val it = 8 : int
