datatype stream = DONE | MORE of int * later
withtype later = unit -> stream
exception Odd
local structure SR = Shift_and_Reset (type answer = stream)
in val shift = SR.shift
   val reset = SR.reset
end
fun emit n = shift (fn k' => MORE (n, k'))
fun drain DONE = nil
  | drain (MORE (n, k)) = n :: drain (k ())
fun zip nil _ = []
  | zip (all as x :: xs) (y :: ys) = (x, y, length all) :: zip xs ys
val xs = drain (reset (fn () => let val () = app emit [1, 2] in DONE end));
zip xs (map SOME [~1, 5 div 2]);
(raise Odd) handle Odd => foldl op + 0 xs;
case #2 (1, "s") of "s" => print (Int.toString ~3 ^ "\n") | _ => ();
