//! Syntax trees of broken input.

use crate::trees::{Lang, leaves, sketch, syntax};
use sentential::ErrorKind;
use sentential::tree::Event;

#[test]
fn the_nodes_around_a_mistake_are_those_of_the_correct_text() {
    for mistake in ["let b = ;", "let b = c d e;", "let = (;", "let b = f(c;", "$é$", ") ) )"] {
        let tree = Lang.tree_file(&format!("let a = b + c; {mistake} let z = f(y);"));
        let sketch = sketch(&tree);
        assert!(
            sketch.starts_with("File[LetStmt[let a = Sum[Variable[b] + Variable[c]];] "),
            "{sketch}"
        );
        assert!(sketch.ends_with(" LetStmt[let z = Call[f(Variable[y])];]]"), "{sketch}");
        assert_eq!(tree.errors(), Lang.recover_file(tree.text()).errors);
    }
}

#[test]
fn a_broken_call_keeps_its_bindings() {
    let tree = Lang.tree_file("let a = f(b, c + ; # oops");
    assert_eq!(tree.errors().len(), 1);
    let statement = syntax::File::find(tree.root()).unwrap().lets().next().unwrap();
    let Some(syntax::Expr::Call(call)) = statement.value() else { panic!("{tree:?}") };
    assert_eq!((call.callee().unwrap().text(), call.args().count()), ("f", 2));
}

under_lr_and_ll! {
    fn what_is_inserted_is_missing_and_what_is_dropped_is_an_error() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            token NAME = r"[a-z]+";
            pub rule all { "(" pair ")" "." }
            rule pair { key:NAME "=" value:NAME }
        }
        assert_eq!(sketch(&P.tree_all("( = b).")), "All[( Pair[<Name>= b]).]");
        assert_eq!(sketch(&P.tree_all("(a = ).")), "All[(Pair[a =<Name>] ).]");
        assert_eq!(sketch(&P.tree_all("( . a = b).")), "All[( Error[.] Pair[a = b]).]");
        assert_eq!(sketch(&P.tree_all("(a = b). c d ")), "All[(Pair[a = b]).] Error[c d] ");

        let tree = P.tree_all("(a = $é$b).");
        assert_eq!(sketch(&tree), "All[(Pair[a = Error[$é$]b]).]");
        assert!(leaves(&tree).contains(r#" Invalid"$é$" Name"b""#));
        let pair = syntax::Pair::cast(tree.node_at(1..4)).unwrap();
        assert_eq!(pair.value().unwrap().text(), "b");

        let tree = P.tree_all("");
        assert!(tree.root().tokens().all(|token| token.is_missing() && !token.is_trivia()));
        assert_eq!(tree.root().tokens().count(), 6);
    }

    fn an_error_arm_holds_what_it_stands_for() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            pub rule all { statement* }
            rule statement { #[node(Good)] word "=" word ";", #[node(Bad)] skipped:error ";" }
            rule word { r"[a-z]" }
        }
        let tree = P.tree_all("a=b; c = = d ; ; e=f;");
        let sketch = sketch(&tree);
        assert!(sketch.contains(" Bad[Error[Word[c] = = d] ;] Bad[Error[];] Good["), "{sketch}");
        let bad = tree.root().descendants().find_map(syntax::Bad::cast).unwrap();
        assert!(bad.skipped().map(|element| element.text()).eq(["c = = d"]));
    }

    fn input_that_is_too_deep_is_kept() {
        grammar! {
            #[parser(tree = syntax, max_depth = 2)]
            struct P;
            skip " ";
            pub rule list { "(" list* ")" }
        }
        let tree = P.tree_list(" (() ((()))) ");
        assert_eq!(tree.errors()[0].kind(), &ErrorKind::TooDeep);
        assert_eq!(sketch(&tree), " Error[(List[()] ((())))] ");
    }

    fn a_bracket_that_is_missed_late_leaves_the_next_line_whole() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT, brackets = ["(" ")"] }
            skip " ";
            pub rule file { line* }
            rule line { value NEWLINE, "if" value block ("else" block)? }
            #[inline] rule block { ":" NEWLINE INDENT line+ DEDENT }
            #[inline] rule value { atom ("if" atom "else" atom)? }
            rule atom { r"[a-z]", "(" value ")" }
        }
        let tree = P.tree_file("a\n(b\nif c:\n  d\n  d\nelse:\n  e\nf\n");
        assert_eq!(tree.errors()[0].repairs(), [sentential::Repair::Insert { token: "`)`", at: 4 }]);
        let sketch = sketch(&tree);
        assert!(sketch.contains("Line[if Atom[c]:") && !sketch.contains("Error"), "{sketch}");
    }

    fn bad_indentation_loses_nothing() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT }
            pub rule file { line* }
            rule line { "a" NEWLINE (INDENT line+ DEDENT)? }
        }
        let tree = P.tree_file("a\n    a\n  a\na\n");
        assert_eq!(tree.errors()[0].kind(), &ErrorKind::Indentation);
        assert_eq!(sketch(&tree).matches("Line[a\n").count(), 4);
    }
}

#[test]
fn a_malformed_string_is_one_invalid_token() {
    sentential::grammar! {
        #[parser(tree = syntax)]
        struct P;
        skip r"\s+";
        skip COMMENT = r"#.*";
        token STRING = r"'([^'\\\n]|\\n)*'";
        pub rule all { STRING* }
    }
    let tree = P.tree_all("'a \\q # b' 'c' 'd # e\n");
    let invalid = tree.root().tokens().filter(|it| it.kind() == syntax::TokenKind::Invalid);
    assert_eq!(Vec::from_iter(invalid.map(|it| it.text())), ["'a \\q # b'", "'d # e"]);
    assert_eq!(
        tree.render("input").to_string(),
        P.recover_all(tree.text()).render("input", tree.text()).to_string()
    );
}

#[test]
#[ignore = "takes over 4 GiB of memory"]
fn input_past_the_limit_is_refused() {
    let tree = Lang.tree_file(&String::from_utf8(vec![0; 1 << 32]).unwrap());
    let outline = Vec::from_iter(tree.root().walk().map(|event| match event {
        Event::Enter(node) | Event::Leave(node) => node.span(),
        Event::Token(token) => token.span(),
    }));
    assert_eq!(outline, [(0..1 << 32).into(); 5]);
    assert!(tree.errors()[0].to_string().contains("4 GiB"), "{}", tree.errors()[0]);
}
