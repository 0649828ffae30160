(* The one part that is not proved. It gives the extracted program each byte, and prints what comes back. *)

module E = Extracted

let rec positive n = if n = 1 then E.XH else if n mod 2 = 0 then E.XO (positive (n / 2)) else E.XI (positive (n / 2))
let bytes = Array.init 256 (fun n -> if n = 0 then E.N0 else E.Npos (positive n))
let rec of_positive = function E.XH -> 1 | E.XO p -> 2 * of_positive p | E.XI p -> (2 * of_positive p) + 1
let to_int = function E.N0 -> 0 | E.Npos p -> of_positive p

let rec read channel state =
  match input_byte channel with
  | byte -> read channel (E.feed state bytes.(byte))
  | exception End_of_file -> state

let check path =
  set_binary_mode_in stdin true;
  let status, printed = E.finish (read (if path = "-" then stdin else open_in_bin path) E.unread) in
  List.iter (fun byte -> output_byte stdout (to_int byte)) printed;
  to_int status

let refuse status word problem =
  Printf.printf "%s\nproblem: %s\n" word (String.escaped problem);
  status

let () =
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 150 };
  exit
    (match Sys.argv with
    | [| _; path |] -> (
        try check path with
        | Sys_error cause -> refuse 2 "malformed" ("cannot be read: " ^ cause)
        | Stack_overflow -> refuse 3 "undecided" "the checker ran out of stack"
        | Out_of_memory -> refuse 3 "undecided" "the checker ran out of memory")
    | _ -> refuse 2 "malformed" "name one certificate file, or - for standard input")
