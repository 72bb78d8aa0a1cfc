//! What the lexer knows beforehand of a refused soft token, against reading the text again.

use crate::random::{self, LETTERS};
use crate::support::{build, definition, literal, regex, skip, soft, text_source};
use sentential::__private::{Cursor, SKIP, Source};
use sentential_core::lexer::Fallback;
use sentential_tests::random::Rng;

#[test]
fn the_usual_soft_tokens_need_no_second_scan() {
    let patterns = [
        regex("[a-z]+"),
        literal("-"),
        skip(regex(r"\s")),
        soft(literal("on")),
        soft(regex("-[0-9]+")),
        soft(literal("\n")),
        soft(literal("?")),
        soft(regex("[a-z]+:")),
    ];
    let found = build(&definition(patterns)).unwrap().fallbacks();
    let known = |kind, length| Fallback::Match { kind, length };
    let wanted = [
        known(Some(1), 0),
        known(Some(2), 1),
        known(None, 0),
        Fallback::Nothing,
        Fallback::Unknown,
    ];
    assert_eq!(found[4..], wanted);
}

#[test]
fn a_known_fallback_is_what_reading_again_gives() {
    let mut known = 0;
    for mut rng in (0..3000).map(Rng::new) {
        let Ok(lexer) = build(&random::lexer(&mut rng)) else { continue };
        let (lexicon, fallbacks) = (lexer.tables().leak(), lexer.fallbacks());
        let input = random::text(&mut rng, LETTERS, 30);
        let mut source = text_source(lexicon, &input);
        for (position, _) in input.char_indices() {
            let at = Cursor::at(position);
            let (best, after) = source.read(at, &[]);
            if best.start != position || source.soft_token(best.kind) != Some(best.kind) {
                continue;
            }
            let wanted = source.read(at, &[best.kind]);
            let found = match source.fallback(best) {
                Some(skip) if skip.kind == SKIP => {
                    source.read(Cursor { position: skip.end, ..at }, &[best.kind])
                }
                Some(token) => (token, Cursor { position: token.end, ..after }),
                None if fallbacks[usize::from(best.kind)] == Fallback::Nothing => (best, after),
                None => continue,
            };
            assert_eq!(found, wanted, "{:?} at {position} of {input:?}", lexer.definition);
            known += 1;
        }
    }
    assert!(known > 1000, "{known}");
}
