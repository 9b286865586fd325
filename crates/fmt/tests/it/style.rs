use brewin_base::Language::{self, *};
use brewin_fmt::{Indent, Options};
use expect_test::{Expect, expect};

use crate::formatted;

#[track_caller]
fn check(language: Language, width: usize, text: &str, expected: Expect) {
    let options = Options { width, ..Options::default() };
    let result = formatted(language, text, &options);
    expected.assert_eq(&result);
    assert_eq!(formatted(language, &result, &options), result);
}

#[test]
fn brewin_spacing_and_braces() {
    let text = "func f ( ref a,b )\n{if(a<b&&!a){return - -a;}\nelse\n{o . x=@;return;}}
        func main(){while(( 1 )){f (1,-2) ;}g=lambda (x){return x;};}";
    check(
        Brewin,
        100,
        text,
        expect![[r#"
        func f(ref a, b) {
          if (a < b && !a) {
            return - -a;
          } else {
            o.x = @;
            return;
          }
        }

        func main() {
          while ((1)) {
            f(1, -2);
          }
          g = lambda(x) {
            return x;
          };
        }
    "#]],
    );
}

#[test]
fn at_most_one_blank_line_is_kept_between_statements() {
    let text = "\n\nfunc main() {\n\n\na;\n\n\n\nb;\nc(1,\n\n2);\n\n}\n\n\n\n";
    check(
        Brewin,
        100,
        text,
        expect![[r#"
        func main() {
          a;

          b;
          c(1, 2);
        }
    "#]],
    );
}

#[test]
fn long_lines_wrap_from_the_outside_in() {
    let text = r#"func describe(first_thing, ref second_thing, third) {
        print("the total is ", add(first_thing, second_thing), "!");
        total = first_thing * 1000 + second_thing * 100 - third;
        if (first_thing > second_thing && second_thing > third || done) { go(); }
        print("exactly forty columns wide..");
        print("forty-one columns wide.......");
    }"#;
    check(
        Brewin,
        40,
        text,
        expect![[r#"
        func describe(
          first_thing,
          ref second_thing,
          third
        ) {
          print(
            "the total is ",
            add(first_thing, second_thing),
            "!"
          );
          total = first_thing * 1000
            + second_thing * 100
            - third;
          if (
            first_thing > second_thing
              && second_thing > third
            || done
          ) {
            go();
          }
          print("exactly forty columns wide..");
          print(
            "forty-one columns wide......."
          );
        }
    "#]],
    );
}

#[test]
fn lambdas_as_arguments() {
    let text = "func main() {
        map(xs, lambda(x) { return x; });
        map(xs, lambda(x) { return x * 1000; });
        each(xs, lambda(x) { a(); b(); });
        each(a_rather_long_name, another_long_name, lambda(x) { a(); });
        both(lambda() { a(); b(); }, lambda() { c(); });
    }";
    check(
        Brewin,
        40,
        text,
        expect![[r#"
        func main() {
          map(xs, lambda(x) { return x; });
          map(xs, lambda(x) {
            return x * 1000;
          });
          each(xs, lambda(x) {
            a();
            b();
          });
          each(
            a_rather_long_name,
            another_long_name,
            lambda(x) { a(); }
          );
          both(
            lambda() {
              a();
              b();
            },
            lambda() { c(); }
          );
        }
    "#]],
    );
}

#[test]
fn comments_keep_their_lines() {
    let text = "/* head */

/* doc */
func f(/* none */) { /* opening */

      /* own line */
a(1,/* two */2);    /* a trailing comment does not make the code wrap */
b(1, /* one */
2 /* two */
);
x = /* why */
1;
if (x) { a(); } /* then */
else { b(); }

/* last */

} /* end */
/* doc */ func g() { a(); }
/*
   *OUT*
 kept  \t
   *OUT*
*/";
    let options = Options { width: 40, ..Options::default() };
    let result = formatted(Brewin, text, &options);
    expect![[r#"
        /* head */

        /* doc */
        func f(/* none */) { /* opening */
          /* own line */
          a(1, /* two */ 2); /* a trailing comment does not make the code wrap */
          b(
            1, /* one */
            2 /* two */
          );
          x = /* why */
            1;
          if (x) {
            a();
          } /* then */
          else {
            b();
          }

          /* last */
        } /* end */

        /* doc */ func g() {
          a();
        }
        /*
           *OUT*
         kept  →
           *OUT*
        */
    "#]]
    .assert_eq(&result.replace('\t', "→"));
}

#[test]
fn beeline() {
    let text = "var a=1// one\nif(a>0 and!false)\n{print(a)}\nelse\n\nif (\na\n) print -a\nelse{\n}
        while (a) if (a) a=a=0\n{\n// only this\n}\nif (a) // why\nprint \"two\nlines\"
        if (a) print \"a long line cannot wrap\" + \" in an expression\"";
    check(
        Beeline,
        40,
        text,
        expect![[r#"
        var a = 1 // one
        if (a > 0 and !false) {
          print (a)
        } else if (a) print -a
        else {}
        while (a)
          if (a) a = a = 0
        {
          // only this
        }
        if (a) // why
          print "two
        lines"
        if (a)
          print "a long line cannot wrap" + " in an expression"
    "#]],
    );
}

#[test]
fn minilang() {
    let text = "var f;function add(a,b){a+b;}f=function(x){if(x){(x=1);}else{0;}};
        apply(function (x){x*2;});";
    check(
        Minilang,
        100,
        text,
        expect![[r#"
        var f;

        function add(a, b) {
          a + b;
        }

        f = function(x) {
          if (x) {
            (x = 1);
          } else {
            0;
          }
        };
        apply(function(x) { x * 2; });
    "#]],
    );
}

#[test]
fn minila() {
    let text = "x:=-1 ;while x<10 do if x%2=0 then y:=y+x;else fi\n\n\nx:=x+1;od
        while first > 1000000 && second > 1000000 || third do od";
    check(
        Minila,
        40,
        text,
        expect![[r#"
        x := -1;
        while x < 10 do
          if x % 2 = 0 then
            y := y + x;
          else
          fi

          x := x + 1;
        od
        while first > 1000000
            && second > 1000000
          || third
        do
        od
    "#]],
    );
}

#[test]
fn oospy() {
    let text = "( class A None (begin (def get (self) (attr self x))\n\n\n(def no ( ) (begin )))\n)
        (def sign (n) (if (= n 0) 0 (if n 1 -1))) (set a (A))
        (set total (+ ((attr a get) 1000000 2000000) (* 3000000 4000000)))";
    check(
        Oospy,
        40,
        text,
        expect![[r#"
        (class A None
          (begin
            (def get (self)
              (attr self x))

            (def no ()
              (begin))))

        (def sign (n)
          (if (= n 0)
            0
            (if n 1 -1)))

        (set a (A))
        (set total
          (+
            ((attr a get) 1000000 2000000)
            (* 3000000 4000000)))
    "#]],
    );
}

#[test]
fn indent_options() {
    let text = "func f() { if (a) { g(1234, 5678); } }";
    let with = |indent| formatted(Brewin, text, &Options { indent, width: 21 });
    assert_eq!(with(Indent::Spaces(3)), "func f() {\n   if (a) {\n      g(1234, 5678);\n   }\n}\n");
    assert_eq!(
        with(Indent::Tabs),
        "func f() {\n\tif (a) {\n\t\tg(\n\t\t\t1234,\n\t\t\t5678\n\t\t);\n\t}\n}\n"
    );
}

#[test]
fn width_counts_columns_not_bytes() {
    check(
        Minilang,
        11,
        r#"f("ééééé"); f("变变变变");"#,
        expect![[r#"
        f("ééééé");
        f(
          "变变变变"
        );
    "#]],
    );
}
