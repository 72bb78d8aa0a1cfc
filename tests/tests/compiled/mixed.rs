//! Random grammars that mix all features, as generated code, against the reference.

use sentential::{Error, Recovered, grammar};
use sentential_mixtures::actions::*;
use sentential_mixtures::forked::Partner;
use sentential_mixtures::interpret::Interpreter;
use sentential_mixtures::{Mixture, check, trees, write};
use sentential_reference::Reference;

macro_rules! parser {
    ($text:ident => $input:expr; $parse:ident, $recover:ident $(, $prefix:ident)?
        $(; $tree:ident, $both:ident $(, $kind:ident($($field:ident)*))*)?) => {{
        struct Compiled;
        $(fn show(tree: &syntax::Tree) -> trees::Shown {
            trees::show(tree, tree.text(), |node| {
                $(if let Some(_view) = syntax::$kind::cast(node) {
                    return vec![$((stringify!($field).into(), trees::each(_view.$field()))),*];
                })*
                unreachable!("{node:?} has no view in `{}`", stringify!($tree))
            })
        })?
        impl Parser for Compiled {
            fn parse(&self, $text: &str, log: &mut Log) -> Result<Node, Error<Refusal>> {
                P(log).$parse($input)
            }

            fn recover(&self, $text: &str, log: &mut Log) -> Recovered<Node, Refusal> {
                P(log).$recover($input)
            }

            $(fn parse_prefix(&self, $text: &str, log: &mut Log) -> Result<(Node, usize), Error<Refusal>> {
                P(log).$prefix($input)
            })?

            $(fn tree(&self, text: &str, log: &mut Log) -> Option<trees::Shown> {
                Some(show(&P(log).$tree(text)))
            }

            fn recover_with_tree(&self, text: &str, log: &mut Log) -> Option<(Recovered<Node, Refusal>, trees::Shown)> {
                let (recovered, tree) = P(log).$both(text);
                Some((recovered, show(&tree)))
            })?
        }
        &Compiled
    }};
}

/// How a mixture is drawn from its seed.
#[derive(Clone, Copy, PartialEq)]
enum Family {
    Plain,
    Qualified,
    Forked(Partner),
}

/// Each with its seed, its family and its options.
const PARSERS: &[(u64, Family, &str, &dyn Parser)] =
    include!(concat!(env!("OUT_DIR"), "/mixed.rs"));

#[test]
fn generated_code_does_what_the_reference_does() {
    assert!(PARSERS.len() >= 40);
    assert!(
        Partner::ALL
            .iter()
            .all(|&partner| PARSERS.iter().any(|it| it.1 == Family::Forked(partner)))
    );
    for parsers in PARSERS.chunk_by(|left, right| (left.0, left.1) == (right.0, right.1)) {
        let (seed, family, ..) = parsers[0];
        let Mixture { grammar, inputs, .. } = match family {
            Family::Plain => Mixture::new(seed),
            Family::Qualified => Mixture::qualified(seed),
            Family::Forked(partner) => partner.mixture(seed),
        };
        let reference = Reference::new(&grammar);
        for (index, &(.., options, parser)) in parsers.iter().enumerate() {
            let source = write::grammar(&grammar, options);
            let interpreter = Interpreter::new(&source).unwrap();
            for (turn, text) in inputs.iter().enumerate() {
                check::case(
                    || format!("seed {seed}, {text:?} in\n{source}"),
                    || {
                        check::against_reference(parser, options, &grammar, &reference, text);
                        let failing = |it: &dyn Parser| it.parse(text, &mut Log::new(turn % 5));
                        assert_eq!(failing(parser), failing(&interpreter));
                        let opener = |it: &dyn Parser| failing(it).err().map(|it| it.opener());
                        assert_eq!(opener(parser), opener(&interpreter));
                        let asked = |it: &dyn Parser| {
                            let mut log = Log::new(usize::MAX);
                            it.parse(text, &mut log).ok().map(|_| log.asked())
                        };
                        assert_eq!(asked(parser), asked(&interpreter));
                        if asked(parser).is_some() || turn % parsers.len() == index {
                            let recovered =
                                |it: &dyn Parser| it.recover(text, &mut Log::new(usize::MAX));
                            assert_eq!(recovered(parser), recovered(&interpreter));
                            let tree = |it: &dyn Parser| it.tree(text, &mut Log::new(usize::MAX));
                            assert_eq!(tree(parser), tree(&interpreter));
                            check::with_tree(parser, text);
                        }
                    },
                );
            }
        }
    }
}
