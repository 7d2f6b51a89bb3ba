type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
exception Stop of int
let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) when x < y -> Node (insert x l, y, r)
  | Node (l, y, r) -> Node (l, y, insert x r)
let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1)
let x = 1
let old () = x
let x = x + 1
let (a, b) = (7 / 2, 7 mod 2)
let (>>=) m f = match m with None -> None | Some v -> f v
let () =
  let total = ref 0 in
  for i = 1 to 4 do total := !total + i done;
  Printf.printf "%d %s\n" !total ("a" ^ "b");;
List.fold_left (fun t x -> insert x t) Leaf [2; 1];;
(old (), x, a, b, even 10, 'c', "b" < "a");;
Some 1 >>= fun v -> Some (-v);;
try 1 + raise (Stop 4) with Not_found -> 0 | Stop n -> n;;
List.map (fun (n : int) -> n * n) [1; 2] |> List.rev;;
