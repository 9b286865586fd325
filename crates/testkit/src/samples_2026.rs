pub(crate) const BREWIN_2026: &[&str] = &[
    r#"/* Counts the steps of the Collatz sequence. */
[func is_even [n] [== [* [/ n 2] 2] n]]

[func steps [n] [steps n 0]]

[func steps [n count]
  [if [<= n 1]
    count
    [steps [if [! [is_even n]] [+ [* 3 n] 1] [/ n 2]] [+ count 1]]]]

[func main []
  [seq [[start [inputi "From?"]]
        [count [steps start]]] /* both overloads */
    [print start " takes " count " steps"]
    [print [>= count 10] [!= "a" "b"] [< "a" "b"] [> [- 0 1] 0]]]]
"#,
    r#"[func map [f xs]
  [if [== [length xs] 0]
    {}
    [cons [f [car xs]] [map f [cdr xs]]]]]

[func adder [n] [lambda [x] [+ x n]]]

[func main []
  [seq [[numbers {1 2 3}]
        [more [map [adder 10] numbers]]]
    [print [append numbers more]]
    [print {"a" {#t #f} {}}]
    [print [[lambda [] 7]]]]]
"#,
    r#"[func twice [f x] [f [f x]]]

[func size [a] 1]

[func size [a b] 2]

[func main []
  [seq [[x 1]
        [get [lambda [] x]]
        [either size]]
    [seq [[x [+ x 1]]
          [length [lambda [text] [+ text "!"]]]]
      [print x [get] [twice length [inputs]]]]

    [seq []
      [print [either x] [[car {either}] x x]]]]]

/*
*IN*
hi
*IN*
*OUT*
21hi!!
12
*OUT*
*/
"#,
];
