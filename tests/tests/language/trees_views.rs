//! The typed views of syntax trees.

use sentential::tree::Element;

fn texts<'t, N: Copy + 'static, T: Copy + 'static>(
    elements: impl Iterator<Item = Element<'t, N, T>>,
) -> Vec<&'t str> {
    elements.map(Element::text).collect()
}

under_lr_and_ll! {
    fn each_binding_has_its_own_elements() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            token NAME = r"[a-z]";
            pub rule all {
                "(" first:word? ";" mut second:word? ")" sign:("+" | "-") op:op
                names:NAME ++? "," ":" words:word ++ word "." r#else:("?" word)? mixed:(word | "!")*
                (_a, _b):("~" NAME NAME)
            }
            rule word { NAME }
            #[inline] rule op { "*", "/" }
        }
        let tree = P.tree_all("(; a) - / b, c, : d e f . ? g ! h ~ i j");
        let all = syntax::All::find(tree.root()).unwrap();
        let words: [Option<syntax::Word>; 2] = [all.first(), all.second()];
        assert_eq!(words.map(|it| it.map(|word| word.node().text())), [None, Some("a")]);
        let signs: [Option<syntax::Token>; 2] = [all.sign(), all.op()];
        assert_eq!(signs.map(|it| it.unwrap().text()), ["-", "/"]);
        assert!(all.names().map(|name| name.text()).eq(["b", "c"]));
        assert!(all.words().map(|word| word.node().text()).eq(["d", "f"]));
        assert_eq!((texts(all.r#else()), texts(all.mixed())), (vec!["?", "g"], vec!["!", "h"]));
    }

    fn arms_of_one_kind_share_their_methods() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            pub rule all {
                "1" wide:atom any:a some:a mixed:a,
                "2" wide:value any:b some:a+ mixed:"!",
            }
            rule value { atom, #[node(Negative)] "-" operand:value }
            rule atom { a, b }
            rule a { "a" }
            rule b { "b" }
        }
        let tree = P.tree_all("2-bbaa!");
        let all = syntax::All::find(tree.root()).unwrap();
        let Some(syntax::Value::Negative(negative)) = all.wide() else { panic!("{tree:?}") };
        let operand = negative.operand().unwrap();
        match operand {
            syntax::Value::B(b) => assert_eq!(syntax::Atom::cast(b.node()), Some(syntax::Atom::B(b))),
            syntax::Value::A(_) | syntax::Value::Negative(_) => panic!("{tree:?}"),
        }
        assert_eq!((syntax::A::cast(operand.node()), syntax::Atom::cast(negative.node())), (None, None));
        assert_eq!(all.any().map(syntax::Node::kind), Some(syntax::NodeKind::B));
        assert_eq!((all.some().count(), texts(all.mixed())), (2, vec!["!"]));
    }

    fn inline_rules_and_templates_can_be_choices() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            pub rule all { one:either two:boxed<a> three:pair<a> four:sum }
            #[inline] rule either { a, #[node(B)] "b" }
            rule boxed<T> { #[node(Boxed)] "[" inner:T "]" }
            rule pair<T> { T "," T }
            #[inline] rule sum { #[node(Sum)] "+" }
            rule a { "a" }
        }
        let tree = P.tree_all("b[a]a,a+");
        let all = syntax::All::find(tree.root()).unwrap();
        assert!(matches!(all.one(), Some(syntax::Either::B(_))));
        assert_eq!(all.two().and_then(syntax::Boxed::inner).unwrap().node().span(), (2..3).into());
        assert_eq!(texts(all.three()), ["a", ",", "a"]);
        assert_eq!(all.four(), syntax::Sum::find(all.node()));
    }
}

/// Names that the generated module could trip over.
#[deny(warnings, missing_docs, clippy::pedantic)]
pub mod guest {
    use ::sentential as renamed;

    renamed::grammar! {
        /// A parser.
        #[parser(tree = r#mod, crate = renamed)]
        pub struct P<'a, T>(pub &'a T);
        token NOT_EQUAL = "!=";
        token lowerCamel = "c";
        pub rule option { some, none, iterator }
        rule some { clone:NOT_EQUAL }
        rule none { r#type:lowerCamel* ";" }
        rule iterator { element:element }
        rule element { "e" }
    }
}

#[test]
fn names_of_the_prelude_are_free() {
    use guest::r#mod::{Option, TokenKind};
    let mut parser = guest::P(&7);
    let tree = parser.tree_option("cc;");
    assert_eq!(parser.0, &7);
    let Some(Option::None(none)) = Option::find(tree.root()) else { panic!("{tree:?}") };
    assert!(none.r#type().map(|token| token.kind()).eq([TokenKind::LowerCamel; 2]));
    assert_ne!(TokenKind::NotEqual, TokenKind::Unnamed);
}
