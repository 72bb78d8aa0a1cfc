//! Building the automaton: its size, its placeholders and the faults that it finds.

use crate::oracle::Oracle;
use crate::random;
use crate::support::*;
use sentential_core::diagnostic::Site;
use sentential_core::lexer::{DEAD, Definition, Dfa, Pattern};
use sentential_tests::random::Rng;
use std::collections::{BTreeMap, BTreeSet};

#[track_caller]
fn assert_faults<const N: usize>(patterns: [Pattern; N], wanted: &[(u32, &str)]) {
    let faults = build(&definition(patterns)).err().unwrap_or_default();
    let found: Vec<_> = faults.iter().map(|fault| (fault.site.0, &*fault.message)).collect();
    assert_eq!(found, wanted);
}

#[test]
fn every_faulty_pattern_is_reported() {
    assert_faults(
        ["(a", "^a", "a(?=b)", "a.*?b", "[0-9]*", "((a{99}){99}){99}", r"[^\s\S]", "ok"].map(regex),
        &[
            (0, "invalid regex: unclosed group"),
            (1, "a token's regex cannot have an anchor or a word boundary"),
            (2, "a token's regex cannot look around"),
            (3, "a token's regex cannot have a lazy repeat"),
            (4, "/[0-9]*/ matches the empty string"),
            (5, "/((a{99}){99}){99}/ is too large"),
            (6, r"/[^\s\S]/ can never win"),
        ],
    );
    assert_faults([delimited("a", "", false)], &[(0, "a delimiter cannot be empty")]);
}

#[test]
fn overlaps_show_a_shortest_text_unless_something_parts_them() {
    let (name, hex) = (regex("[a-z][a-z0-9]*"), regex("x[0-9]+"));
    let message = r#"/x[0-9]+/ and /[a-z][a-z0-9]*/ both match "x0""#;
    assert_faults([name.clone(), hex.clone()], &[(1, message)]);
    assert_faults([name.clone(), Pattern { priority: 1, ..hex.clone() }], &[]);
    assert_faults([name.clone(), Pattern { modes: vec![1], ..hex.clone() }], &[]);
    assert_faults([name.clone(), soft(hex.clone())], &[]);
    assert_faults([name, Pattern { priority: -1, ..hex }], &[(1, "/x[0-9]+/ can never win")]);
}

#[test]
fn surrogates_are_no_overlap() {
    assert_faults([regex(r"[^\x{E000}-\x{10FFFF}]"), regex(r"[^\x00-\x{D7FF}]")], &[]);
    assert_faults([regex(r"[^\x00-\x{D7FE}\x{E000}-\x{10FFFF}]"), regex(r"\x{E000}")], &[]);
}

#[test]
fn a_blow_up_is_blamed_on_its_pattern() {
    assert_faults([regex(r"\w+:\w{3,}"), regex("[a-f]{40}")], &[]);
    for guilty in ["[ab]*a[ab]{24}", "(a?){9000}b"] {
        let message = format!("/{guilty}/ makes the lexer too large");
        assert_faults([regex("c{900}"), regex(guilty), regex("[a-z]+!")], &[(1, &message)]);
    }
}

#[test]
fn the_deepest_regex_fits_the_stack() {
    let nest = |depth| regex(&format!("{}a{}", "(b".repeat(depth), ")+".repeat(depth)));
    assert_faults([nest(80)], &[]);
    assert!(build(&definition([nest(10_000)])).is_err());
}

#[test]
fn a_unicode_class_adds_no_states() {
    let states = |name| build(&definition([regex(name), literal("if")])).unwrap().dfa.state_count();
    assert_eq!(states(r"[\p{XID_Start}_]\p{XID_Continue}*"), states("[a-z_][a-z0-9_]*"));
}

#[test]
fn five_hundred_keywords_in_any_case() {
    let mut rng = Rng::new(3);
    let mut word = || (0..8).map(|_| char::from(b'a' + rng.below(26) as u8)).collect();
    let words: BTreeSet<String> = (0..500).map(|_| word()).collect();
    let patterns = words.iter().map(|word| literal(word));
    let patterns = patterns.chain([regex(r"\p{XID_Start}\p{XID_Continue}*"), skip(regex(r"\s+"))]);
    let definition = Definition { ignore_case: true, ..definition(patterns) };
    let input = words.iter().map(|word| word.to_uppercase() + " ").collect::<String>() + "été";
    let mut source = text_source(lexicon(&definition), &input);
    assert!(read_all(&mut source, &[]).iter().map(|lexeme| lexeme.kind.0).eq(1..=501));
}

#[test]
fn placeholders_are_readable_and_lex_as_their_token() {
    let regexes = ["[a-zA-Z_]+", r"\d+", r#""[^"]+""#].map(regex);
    let others = [literal("a"), delimited("<", ">", false)];
    let lexer = build(&definition(regexes.into_iter().chain(others))).unwrap();
    assert_eq!(lexer.placeholders, ["", "b", "0", "\"a\"", "a", "<>"]);

    let number = |text: &str| Pattern { placeholder: Some((text.into(), Site(9))), ..regex("1+") };
    assert_faults([number("11")], &[]);
    assert_faults([number("12")], &[(9, r#"/1+/ does not match its placeholder "12""#)]);
}

/// Moore's algorithm: how many states can be told apart.
fn distinct_states(dfa: &Dfa) -> usize {
    let mut blocks = vec![0; dfa.state_count()];
    for _ in 0..dfa.state_count() {
        let mut names = BTreeMap::new();
        let rename = |state| {
            let row: Vec<usize> =
                dfa.row(state).iter().map(|&to| blocks[usize::from(to)]).collect();
            let fresh = names.len();
            *names.entry((state == DEAD, &dfa.candidates[state], row)).or_insert(fresh)
        };
        let refined: Vec<usize> = (0..dfa.state_count()).map(rename).collect();
        if std::mem::replace(&mut blocks, refined) == blocks {
            break;
        }
    }
    blocks.iter().collect::<BTreeSet<_>>().len()
}

#[test]
fn random_automata_are_minimal_and_their_placeholders_match() {
    let mut rng = Rng::new(4);
    for _ in 0..600 {
        let definition = random::lexer(&mut rng);
        let Ok(lexer) = build(&definition) else { continue };
        assert_eq!(distinct_states(&lexer.dfa), lexer.dfa.state_count(), "{definition:#?}");
        let oracle = Oracle::new(&definition);
        for (index, pattern) in definition.patterns.iter().enumerate() {
            if pattern.token.is_some() && pattern.name.starts_with('/') {
                assert!(oracle.matches(index, &lexer.placeholders[index + 1]), "{definition:#?}");
            }
        }
    }
}
