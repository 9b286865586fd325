//! The style of the Brewin of Fall 2024 and of Fall 2025.

use brewin_base::{Edition, Language};
use brewin_fmt::{Options, format};
use brewin_syntax::Parse;
use expect_test::expect;

fn narrow(edition: Edition, text: &str) -> String {
    let parse = Parse::of_edition(Language::Brewin, edition, text);
    format(&parse, &Options { width: 44, ..Options::default() }).unwrap()
}

#[test]
fn types_loops_and_handlers() {
    let text = r#"struct node{next :node ;/* last */

        n:int;}struct t{a:int;}func f(a : int,b:node):void{var x :node;x=new   node;x . next.n=1;
        for(i=0;i<3;i=i+1){raise"a";}for(counter=0;counter<limit;counter=counter+1){a;}
        try{a;}
        catch"a"{b;}
        /* Rare. */
        catch"b"{c;}}"#;
    expect![[r#"
        struct node {
          next: node; /* last */

          n: int;
        }

        struct t {
          a: int;
        }

        func f(a: int, b: node): void {
          var x: node;
          x = new node;
          x.next.n = 1;
          for (i = 0; i < 3; i = i + 1) {
            raise "a";
          }
          for (
            counter = 0;
            counter < limit;
            counter = counter + 1
          ) {
            a;
          }
          try {
            a;
          } catch "a" {
            b;
          }
          /* Rare. */
          catch "b" {
            c;
          }
        }
    "#]]
    .assert_eq(&narrow(Edition::Fall2024, text));
}

#[test]
fn interfaces_references_and_lambdas() {
    let text = r"interface A{xi;gof( & ai,bs );}def f(& ai,&bi){bvar  xi;xi=int ( a.b.c );
        a.gof=lambdaA (&xi){return @;};g(lambdai(){return 1;});}";
    expect![[r#"
        interface A {
          xi;
          gof(&ai, bs);
        }

        def f(&ai, &bi) {
          bvar xi;
          xi = int(a.b.c);
          a.gof = lambdaA(&xi) {
            return @;
          };
          g(lambdai() { return 1; });
        }
    "#]]
    .assert_eq(&narrow(Edition::Fall2025, text));
}
