(* The squares of 1, 2 and 3, in a list made of tagged pairs. *)
let rec map f = fun list ->
  match list with
  | `Nil u -> `Nil ()
  | `Cons cell -> let (head, tail) = cell in `Cons (f head, map f tail)
  end
in
map (fun n -> n * n) (`Cons (1, `Cons (2, `Cons (3, `Nil ()))))
(* expect: `Cons (1, `Cons (4, `Cons (9, `Nil ()))) *)
