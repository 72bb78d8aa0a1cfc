//! Random grammars that mix all features, as generated code, against the reference.

use sentential::{Error, Recovered, grammar};
use sentential_mixtures::actions::*;
use sentential_mixtures::interpret::Interpreter;
use sentential_mixtures::{Mixture, check, write};
use sentential_reference::Reference;

macro_rules! parser {
    ($text:ident => $input:expr) => {{
        struct Compiled;
        impl Parser for Compiled {
            fn parse(&self, $text: &str, log: &mut Log) -> Result<Node, Error<Refusal>> {
                P(log).parse_r0($input)
            }

            fn recover(&self, $text: &str, log: &mut Log) -> Recovered<Node, Refusal> {
                P(log).recover_r0($input)
            }
        }
        &Compiled
    }};
}

/// Each with its seed and options.
const PARSERS: &[(u64, &str, &dyn Parser)] = include!(concat!(env!("OUT_DIR"), "/mixed.rs"));

#[test]
fn generated_code_does_what_the_reference_does() {
    assert!(PARSERS.len() >= 40);
    for parsers in PARSERS.chunk_by(|left, right| left.0 == right.0) {
        let Mixture { grammar, inputs, .. } = Mixture::new(parsers[0].0);
        let reference = Reference::new(&grammar);
        for (index, &(seed, options, parser)) in parsers.iter().enumerate() {
            let source = write::grammar(&grammar, options);
            let interpreter = Interpreter::new(&source).unwrap();
            for (turn, text) in inputs.iter().enumerate() {
                check::case(
                    || format!("seed {seed}, {text:?} in\n{source}"),
                    || {
                        let wanted = reference.parse(text);
                        check::against_reference(parser, &grammar, text, &wanted);
                        let failing = |it: &dyn Parser| it.parse(text, &mut Log::new(turn % 5));
                        assert_eq!(failing(parser), failing(&interpreter));
                        if wanted.is_ok() || turn % parsers.len() == index {
                            let recovered =
                                |it: &dyn Parser| it.recover(text, &mut Log::new(usize::MAX));
                            assert_eq!(recovered(parser), recovered(&interpreter));
                        }
                    },
                );
            }
        }
    }
}
