use brewin_base::Language;

const COUNTER: &str = "(class Counter None (begin (set step 1)
  (def init (self) (set (attr self n) 0) self)
  (def bump (self) (begin (set (attr self n) (+ (attr self n) (attr self step))) (attr self n)))))";

#[track_caller]
fn check(text: &str, expected: &str) {
    let ending = if expected.starts_with('!') { "" } else { "\n" };
    crate::check(Language::Oospy, text, &format!("{expected}{ending}"));
}

#[track_caller]
fn with_counter(text: &str, expected: &str) {
    check(&format!("{COUNTER} {text}"), expected);
}

#[test]
fn tokens_are_runs_between_spaces_and_parentheses() {
    check("(set a+b? -1)\t(set \"q 2.5)\r(* a+b? \"q)", "-2.5");
    check("(+ 1_000 1_0.5)", "1010.5");
    check("(def +1 (n) (+ n 1)) (+1 007)", "8");
    check("(* 4294967296 4294967296)", "18446744073709551616");
}

#[test]
fn arithmetic_follows_python() {
    check("(/ 4 2)", "2.0");
    check("(/ 5 3)", "1.6666666666666667");
    check("(* 100000000000000000 1.0)", "1e+17");
    check("(+ 0.1 0.2)", "0.30000000000000004");
    check("(- (= 1 1) 3)", "-2");
    check("(/ 1 0)", "!ZeroDivisionError");
    check("(/ 1 0.0)", "!ZeroDivisionError");
    check("(+ None 1)", "!TypeError");
    check("(+ 1 2 3)", "!TypeError");
}

#[test]
fn equality_follows_python() {
    check("(= 1 1.0)", "True");
    check("(= (= 1 1) 1)", "True");
    check("(= None 0)", "False");
    check("(= 9007199254740993 9007199254740992.0)", "False");
}

#[test]
fn definitions_and_an_empty_begin_yield_none() {
    for text in ["(set x 1)", "(def f () 1)", "(class C None (begin))", "(begin)"] {
        check(text, "None");
    }
}

#[test]
fn what_if_takes_as_false() {
    for falsy in ["(= 1 2)", "None", "0", "0.0"] {
        check(&format!("(if {falsy} missing 2)"), "2");
    }
    for truthy in ["-1", "0.5", "+"] {
        check(&format!("(if {truthy} 1 missing)"), "1");
    }
}

#[test]
fn builtins_and_classes_are_values() {
    check("(def apply (f) (f 6 3)) (apply -)", "3");
    check("(set old +) (set + *) (old 1 (+ 2 3))", "7");
    with_counter("(def make (c) (c)) (attr (make Counter) step)", "1");
}

#[test]
fn set_and_def_bind_in_the_current_environment() {
    check("(set x 1) (def f () (set x 2)) (f) x", "1");
    check("(def f () (def g () 1)) (f) (g)", "!NameError");
    check("(begin (if 1 (set x 3) 0)) x", "3");
}

#[test]
fn a_function_reads_the_outer_name_until_it_sets_its_own() {
    check("(set x 1) (def f () (begin (set x (+ x 10)) x)) (+ (f) (f))", "22");
    check("(def f (c) (begin (if c (set x 5) 0) x)) (set x 7) (+ (f 1) (f 0))", "12");
}

#[test]
fn a_calls_environment_continues_the_functions() {
    check(
        "(def adder (n) (begin (def add (m) (+ n m)) add)) (set a (adder 1)) (set n 50) (a 2)",
        "3",
    );
    check("(def f () (begin (def g () y) (set y 4) (g))) (f)", "4");
    check("(def g () y) (def f (y) (g)) (f 1)", "!NameError");
}

#[test]
fn a_class_body_runs_once_in_its_own_environment() {
    check("(set k 2) (class C None (set v (* k 3))) (set k 9) (attr (C) v)", "6");
    check("(class C None (set v 1)) v", "!NameError");
    check("(class C None (begin (set v 4) (def get (self) v))) ((attr (C) get))", "4");
}

#[test]
fn a_classs_name_is_bound_before_its_body_runs() {
    check("(begin (class P None (set origin (P))) 1)", "1");
    check(
        "(def make () (P)) (class P None (begin (set o (make)) (set k 5))) (attr (attr (P) o) k)",
        "5",
    );
    check("(class A None (begin (set k 3) (class B A (set j k)))) (attr (attr A B) j)", "3");
    check("(set P 1) (class P None (set old P)) (attr P old)", "<class 'P'>");
    check("(class P P 1)", "!NameError");
    // A function's names are not on a class's chain.
    check("(def f () (class P None (P))) (f)", "!NameError");
}

#[test]
fn set_evaluates_the_instance_before_the_value() {
    check("(set (attr missing x) (/ 1 0))", "!NameError");
    let rebinds = "(set a (Counter)) (set b a) (set (attr a n) (begin (set a 0) 4)) (attr b n)";
    with_counter(rebinds, "4");
    with_counter(&format!("(def f () {rebinds}) (f)"), "4");
}

#[test]
fn an_instance_prints_as_the_dictionary_of_its_own_attributes() {
    let with =
        |sets: &str, expected| with_counter(&format!("(set c (Counter)) {sets} c"), expected);
    with("", "{}");
    with("(set (attr c x) 1)", "{'x': 1}");
    with("(set (attr c z) 0) (set (attr c a) 2.0) (set (attr c z) None)", "{'z': None, 'a': 2.0}");
    with("(set (attr c me) c)", "{'me': <Counter object>}");
    with(r#"(set (attr c x') 1) (set (attr c '"\) 2)"#, r#"{"x'": 1, '\'"\\': 2}"#);
}

#[test]
fn attr_reads_along_the_chain_and_sets_in_the_instance() {
    with_counter(
        "(set a (Counter)) (set (attr a step) 5) (+ (attr a step) (attr (Counter) step))",
        "6",
    );
    with_counter("(set g 8) (attr (Counter) g)", "8");
    with_counter("(attr (Counter) n)", "!AttributeError");
    check("(attr 1 n)", "!TypeError");
}

#[test]
fn inheritance_works() {
    with_counter(
        "(class Fast Counter (set step (+ step 9))) (set f (Fast)) ((attr f init)) ((attr f bump)) ((attr f bump))",
        "20",
    );
    check("(class C 1 (begin))", "!TypeError");
}

#[test]
fn a_method_gets_its_object_which_is_evaluated_once() {
    with_counter(
        "(set calls (Counter)) ((attr calls init))
         (def next () (begin ((attr calls bump)) (Counter)))
         ((attr (next) init)) (attr calls n)",
        "1",
    );
}

#[test]
fn any_other_computed_callee_is_a_plain_call() {
    check("((if 1 + -) 2 3)", "5");
    with_counter("(set c (Counter)) (set init (attr c init)) (attr (init c) n)", "0");
}

#[test]
fn a_call_checks_the_callee_and_the_count() {
    check("(def f (a) a) (f)", "!TypeError");
    check("(1 2)", "!TypeError");
    with_counter("((attr (Counter) init) 1)", "!TypeError");
    with_counter("(Counter 1)", "!TypeError");
}
