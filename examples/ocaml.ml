let rec product xs = match xs with
  | [] -> 1
  | 0 :: _ -> shift (fun _ -> 0)
  | x :: rest -> x * product rest ;;

reset (fun () -> product [2; 3; 7]) ;;
reset (fun () -> product [2; 0; 7]) ;;
