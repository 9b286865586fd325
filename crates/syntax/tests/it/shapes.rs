//! Trees fit the description of the nodes, and each role holds the text that it should.

use brewin_base::Edition;
use brewin_base::Language::{self, *};
use brewin_syntax::SyntaxKind as K;
use brewin_syntax::ast::{self, Misfit};
use brewin_syntax::{GreenNode, Lexicon, Parse, SyntaxNode};
use brewin_testkit::{arbitrary_text_of, grammars, mutate, samples_of};
use expect_test::expect;
use fastrand::Rng;
use rowan::GreenToken;

use crate::valid;

const ROUNDS: usize = 500;

fn assert_fits(language: Language, edition: Edition, text: &str) {
    for parse in [
        Parse::of_edition(language, edition, text),
        Parse::interactive_of_edition(language, edition, text),
    ] {
        for node in parse.root().descendants() {
            assert_eq!(ast::roles(&node).err(), None, "{language}: {text:?}\n{node:#?}");
        }
    }
}

#[test]
fn every_tree_fits_the_description() {
    let mut rng = Rng::with_seed(3);
    for (language, edition) in grammars() {
        for (writer, year) in grammars() {
            samples_of(writer, year)
                .iter()
                .for_each(|sample| assert_fits(language, edition, sample));
        }
        for sample in samples_of(language, edition).iter().cycle().take(ROUNDS) {
            assert_fits(language, edition, &mutate(&mut rng, sample));
            assert_fits(language, edition, &arbitrary_text_of(&mut rng, language, edition));
        }
    }
}

fn made(kind: K, children: &[K]) -> SyntaxNode {
    let word = || GreenToken::new(K::Ident.into(), "x").into();
    let children = children.iter().map(|&child| GreenNode::new(child.into(), [word()]).into());
    SyntaxNode::new_root(GreenNode::new(kind.into(), children))
}

#[test]
fn a_child_that_the_description_lacks_is_a_misfit_and_shifts_nothing() {
    let node = made(K::While, &[K::Name, K::Literal, K::Block]);
    assert_eq!(ast::roles(&node), Err(Misfit::ChildWithoutRole(K::Name)));
    let looping = ast::While::cast(node).unwrap();
    assert_eq!(looping.condition().unwrap().kind(), K::Literal);
    assert_eq!(looping.body().unwrap().kind(), K::Block);
}

#[test]
fn too_few_or_too_many_children_are_misfits() {
    assert_eq!(ast::roles(&made(K::Binary, &[K::Literal])), Err(Misfit::UnfilledRole("right")));
    let doubled = made(K::Paren, &[K::Literal, K::Call]);
    assert_eq!(ast::roles(&doubled), Err(Misfit::ChildWithoutRole(K::Call)));
    assert_eq!(ast::roles(&made(K::Ident, &[])), Err(Misfit::Undescribed));
}

/// Only this tells apart two neighbours of one sort, such as the branches of an `if`.
#[test]
fn each_role_holds_its_text_in_every_language() {
    let programs = [
        (Brewin, "func f(ref p) { if (c) { o.m(-a); } else { return lambda() { x = l + r; }; } }"),
        (Beeline, "var v = (i)\nwhile (c) if (d) print t\nelse e = 1"),
        (Minilang, "function f(p) { while (c) { g(a, b); } }"),
        (Minila, "while c do if d then t := 1; else e := l - r; fi od"),
        (Oospy, "(class C P (def f (p) (if c t e) (set (attr o m) (g a))))"),
    ];
    assert_eq!(programs.map(|(language, _)| language), Language::ALL);
    let mut report = String::new();
    for (language, text) in programs {
        for node in valid(language, text).root().descendants().skip(1) {
            let roles = ast::roles(&node).unwrap();
            if roles.len() > 1 {
                let parts = roles.iter().map(|(role, child)| format!(" {role}=`{child}`"));
                report += &format!("{language} {:?}{}\n", node.kind(), parts.collect::<String>());
            }
        }
    }
    expect![[r#"
        Brewin Func name=`f` param_list=`(ref p)` body=`{ if (c) { o.m(-a); } else { return lambda() { x = l + r; }; } }`
        Brewin If condition=`c` then_branch=`{ o.m(-a); }` else_branch=`{ return lambda() { x = l + r; }; }`
        Brewin Call callee=`o.m` arg_list=`(-a)`
        Brewin Field object=`o` name=`m`
        Brewin Lambda param_list=`()` body=`{ x = l + r; }`
        Brewin Assign target=`x` value=`l + r`
        Brewin Binary left=`l` right=`r`
        Beeline VarDecl name=`v` value=`(i)`
        Beeline While condition=`c` body=`if (d) print t
        else e = 1`
        Beeline If condition=`d` then_branch=`print t` else_branch=`e = 1`
        Beeline Assign target=`e` value=`1`
        minilang Func name=`f` param_list=`(p)` body=`{ while (c) { g(a, b); } }`
        minilang While condition=`c` body=`{ g(a, b); }`
        minilang Call callee=`g` arg_list=`(a, b)`
        minilang ArgList arguments=`a` arguments=`b`
        Minila While condition=`c` body=`if d then t := 1; else e := l - r; fi`
        Minila If condition=`d` then_branch=`t := 1;` else_branch=`e := l - r;`
        Minila Assign target=`t` value=`1`
        Minila Assign target=`e` value=`l - r`
        Minila Binary left=`l` right=`r`
        OOSpy Class name=`C` parent=`P` body=`(def f (p) (if c t e) (set (attr o m) (g a)))`
        OOSpy Func name=`f` param_list=`(p)` body=`(if c t e)` body=`(set (attr o m) (g a))`
        OOSpy If condition=`c` then_branch=`t` else_branch=`e`
        OOSpy Assign target=`(attr o m)` value=`(g a)`
        OOSpy Field object=`o` name=`m`
        OOSpy Call callee=`g` arg_list=`a`
    "#]].assert_eq(&report);
}

#[test]
fn each_language_has_its_own_lexicon_whose_keywords_the_lexer_reads() {
    for &language in Language::ALL {
        let lexicon = Lexicon::of(language);
        assert_eq!(lexicon.language, language);
        for &(word, kind) in lexicon.keywords {
            assert!(kind.is_keyword() || kind.is_operator(), "{word}");
            assert!(!lexicon.is_name(word), "{word}");
            assert_eq!(lexicon.spelling(kind), Some(word));
        }
    }
}
