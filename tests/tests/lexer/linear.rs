//! The scanner's work, counted in bytes looked at, grows as the input does.

use crate::support::*;
use sentential::__private::Cursor;
use sentential_core::lexer::Pattern;

/// A scan may go two checkpoints before it meets an earlier one.
const MAX_STEPS_PER_BYTE: u64 = 70;

#[track_caller]
fn assert_linear(patterns: &[Pattern], unit: &str, refused: &[u16]) {
    let lexicon = lexicon(&definition(patterns.to_vec()));
    for count in [2_000, 20_000] {
        let input = unit.repeat(count);
        let mut source = text_source(lexicon, &input);
        assert!(read_all(&mut source, refused).len() >= count);
        assert!(source.steps() <= MAX_STEPS_PER_BYTE * input.len() as u64, "{}", source.steps());
    }
}

#[test]
fn backing_up_out_of_a_loop() {
    assert_linear(&[literal("0"), literal("1"), regex("[01]+b")], "01", &[]);
    assert_linear(&[literal("é"), regex("(ééé)+b")], "é", &[]);
}

#[test]
fn unclosed_strings() {
    assert_linear(&[regex(r#""([^"\\]|\\.)*""#)], "\\\"\n", &[]);
}

#[test]
fn a_long_soft_token_that_is_always_refused() {
    assert_linear(&[soft(regex("a+")), literal("a")], "a", &[1]);
}

#[test]
fn unclosed_delimiters() {
    assert_linear(&[delimited("/*", "*/", false)], "/* ", &[]);
    assert_linear(&[delimited("/*", "*/", true)], "/* /* */", &[]);
    // The lexer sees openers here that a search from an earlier one does not.
    assert_linear(&[delimited("(*", "*)", true), literal("x(*")], "(* x(*) ", &[]);
}

#[test]
fn a_then_function_that_keeps_failing_is_given_up() {
    let lexicon = lexicon(&definition([Pattern { scanner: UP_TO_C, ..literal("[") }]));
    let steps = [20_000, 200_000].map(|count| {
        let input = "[".repeat(count);
        let mut source = text_source(lexicon, &input);
        assert!(read_all(&mut source, &[]).iter().all(|lexeme| lexeme.kind.0 == INVALID));
        source.steps()
    });
    assert!(steps[1] < 10 * steps[0], "{steps:?}");
}

#[test]
fn long_tokens_and_long_series_of_skips_are_not_read_again_and_again() {
    let then = Pattern { scanner: UP_TO_C, ..literal("[") };
    let patterns = [regex("a+"), delimited("<", ">", true), then, skip(regex("#."))];
    let lexicon = lexicon(&definition(patterns));
    for (open, filling, close) in
        [("a", "a", ""), ("<", "x", ">"), ("[", "x", "c"), ("", "#x", "a")]
    {
        let input = format!("{open}{}{close}", filling.repeat(50_000));
        let mut source = text_source(lexicon, &input);
        for _ in 0..500 {
            assert_eq!(read_whole(&mut source, Cursor::default(), &[]).0.end, input.len());
        }
        assert!(source.steps() < 5 * input.len() as u64, "{open}: {}", source.steps());
    }
}
