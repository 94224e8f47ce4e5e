(* The 20th Fibonacci number, by the doubly recursive definition. *)
let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2) in
fib 20
(* expect: 6765 *)
