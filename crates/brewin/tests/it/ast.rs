use serde_json::{Value, json};

use crate::{brewin, program};

fn statements(language: &str, text: &str) -> Value {
    brewin(&format!("ast - --format json --lang {language}"), text).exits(0).json()["statements"]
        .take()
}

fn var(name: &str) -> Value {
    json!({ "elem_type": "var", "name": name })
}

fn int(value: i64) -> Value {
    json!({ "elem_type": "int", "val": value })
}

#[test]
fn brewins_json_has_the_courses_nodes_and_keys() {
    let text = r#"func f(a, ref b) {
        o.x = lambda() { return; };
        if (!true) { o.m(@, nil); } else { return (-a) * 007; }
        while (o.x) { if (b) { print("a\"); } }
    }"#;
    let expected = json!({ "elem_type": "program", "functions": [{
        "elem_type": "func", "name": "f",
        "args": [{ "elem_type": "arg", "name": "a" }, { "elem_type": "refarg", "name": "b" }],
        "statements": [
            { "elem_type": "=", "name": "o.x", "expression":
                { "elem_type": "lambda", "args": [], "statements": [{ "elem_type": "return" }] } },
            { "elem_type": "if",
              "condition": { "elem_type": "!", "op1": { "elem_type": "bool", "val": true } },
              "statements": [{ "elem_type": "mcall", "objref": "o", "name": "m",
                               "args": [{ "elem_type": "@" }, { "elem_type": "nil" }] }],
              "else_statements": [{ "elem_type": "return", "expression": { "elem_type": "*",
                  "op1": { "elem_type": "neg", "op1": var("a") }, "op2": int(7) } }] },
            { "elem_type": "while", "condition": var("o.x"), "statements": [
                { "elem_type": "if", "condition": var("b"), "statements": [
                    { "elem_type": "fcall", "name": "print",
                      "args": [{ "elem_type": "string", "val": "a\\" }] }] }] },
        ],
    }]});
    assert_eq!(brewin("ast - --format json", text).exits(0).json(), expected);
}

#[test]
fn an_integer_keeps_all_its_digits() {
    let ran = brewin("ast - --format json", &program("x = 00123456789012345678901234567890;"));
    assert!(ran.shows("\"val\": 123456789012345678901234567890\n").json().is_object());
}

#[test]
fn the_other_languages_use_the_same_shapes() {
    assert_eq!(
        statements("beeline", "{ var a = .5 }\nprint a"),
        json!([
            { "elem_type": "block", "statements": [
                { "elem_type": "vardef", "name": "a", "expression": { "elem_type": "float", "val": 0.5 } }] },
            { "elem_type": "print", "expression": var("a") },
        ])
    );
    assert_eq!(
        statements("minilang", r#""a\n";"#),
        json!([{ "elem_type": "string", "val": "a\n" }])
    );
    assert_eq!(
        statements("minila", "x := 1;"),
        json!([{ "elem_type": "=", "name": "x", "expression": int(1) }])
    );
    assert_eq!(
        statements("oospy", "(class C None (set (attr o x) ((f) -1)))"),
        json!([{ "elem_type": "class", "name": "C", "parent": { "elem_type": "nil" }, "statements": [{
            "elem_type": "=",
            "target": { "elem_type": "attr", "object": var("o"), "name": "x" },
            "expression": { "elem_type": "fcall", "args": [int(-1)],
                "callee": { "elem_type": "fcall", "name": "f", "args": [] } },
        }]}])
    );
}

#[test]
fn text_is_an_outline() {
    brewin("ast - --lang minila", "x := 1 + y;").prints(
        "program\n  statements[0]: = name=\"x\"\n    expression: +\n      op1: int val=1\n      op2: var name=\"y\"\n",
    );
}

#[test]
fn dot_keeps_a_string_as_text() {
    brewin("ast - --format dot --lang beeline", r#""\N&lt;""#)
        .shows("n0 -> n1 [label=\"statements[0]\"];")
        .shows(r#"n1 [label="string\nval=\"\\\\N&amp;lt;\""];"#);
}

#[test]
fn a_broken_file_has_only_its_concrete_tree() {
    let broken = program("x = ; /* why */");
    brewin("ast - --format json", &broken).exits(1).prints("").mentions("syntax-error");
    brewin("ast - --format tokens", &broken).exits(1).shows("\"/* why */\"");
}

#[test]
fn fall_2026_has_its_own_nodes_and_keys() {
    let text = "[func f [a] [seq [[x {1}]] [if [! #t] [lambda [] x] [+ a [f 2]]]]]";
    let name = |name: &str| json!({ "elem_type": "qname", "name": name });
    let call =
        |head: &str, args: Value| json!({ "elem_type": "fcall", "fn": name(head), "args": args });
    let expected = json!({ "elem_type": "program", "functions": [{
        "elem_type": "func", "name": "f", "args": [{ "elem_type": "arg", "name": "a" }],
        "body": {
            "elem_type": "seq",
            "vars": [{
                "elem_type": "vardef", "name": "x",
                "val": { "elem_type": "list", "elements": [int(1)] },
            }],
            "exprs": [{
                "elem_type": "if",
                "cond": { "elem_type": "not", "op1": { "elem_type": "bool", "val": true } },
                "then_expr": { "elem_type": "lambda", "formals": [], "body": name("x") },
                "else_expr": call("+", json!([name("a"), call("f", json!([int(2)]))])),
            }],
        },
    }]});
    assert_eq!(brewin("ast - --format json --edition 2026", text).exits(0).json(), expected);
}

fn outline(edition: &str, text: &str) -> String {
    let outline = brewin(&format!("ast - --edition {edition}"), text).exits(0).stdout.clone();
    Vec::from_iter(outline.lines().map(str::trim)).join("; ")
}

#[test]
fn fall_2024_has_its_own_nodes_and_keys() {
    let text = r#"struct s { n: s; } func f(a: s, b): void { var c;
        for (a.n.n = new s; b; b = 1) { try { raise c; } catch "e" { return; } } }"#;
    let expected = [
        r#"program; structs[0]: struct name="s"; fields[0]: fielddef name="n" var_type="s""#,
        r#"functions[0]: func name="f" return_type="void""#,
        r#"args[0]: arg name="a" var_type="s"; args[1]: arg name="b""#,
        r#"statements[0]: vardef name="c"; statements[1]: for"#,
        r#"init: = name="a.n.n"; expression: new var_type="s"; condition: var name="b""#,
        r#"update: = name="b"; expression: int val=1"#,
        r#"statements[0]: try; statements[0]: raise; exception_type: var name="c""#,
        r#"catchers[0]: catch exception_type="e"; statements[0]: return"#,
    ];
    assert_eq!(outline("2024", text), expected.join("; "));
}

#[test]
fn fall_2025_has_its_own_nodes_and_keys() {
    let text = "interface A { x; g(&y); } def f(a) { bvar b; a.c.d = lambdai() { a.g(str(b)); }; }";
    let expected = [
        r#"program; interfaces[0]: interface name="A"; fields[0]: field_var name="x""#,
        r#"fields[1]: field_func name="g"; params[0]: arg name="y" ref=true"#,
        r#"functions[0]: func name="f"; args[0]: arg name="a" ref=false"#,
        r#"statements[0]: bvardef name="b"; statements[1]: = var="a.c.d""#,
        r#"expression: func name="lambdai"; statements[0]: fcall name="a.g""#,
        r#"args[0]: convert to_type="str"; expr: qname name="b""#,
    ];
    assert_eq!(outline("2025", text), expected.join("; "));
}
