//! What the lexer knows beforehand of a refused soft token, against reading the text again.

use crate::random::{self, LETTERS};
use crate::support::{build, definition, literal, read_whole, regex, skip, soft, text_source};
use sentential::__private::{Cursor, Kind, Lexicon};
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
        known(Some(Kind(1)), 0),
        known(Some(Kind(2)), 1),
        known(None, 0),
        Fallback::Nothing,
        Fallback::Unknown,
    ];
    assert_eq!(found[4..], wanted);
}

#[test]
fn a_long_soft_token_over_short_tokens_is_scanned_only_as_far_as_those() {
    let patterns = [literal("/"), literal("/="), soft(regex("/[^/]+/"))];
    assert_eq!(build(&definition(patterns)).unwrap().fallbacks()[3], Fallback::Within(2));
}

#[test]
fn a_known_fallback_is_what_reading_again_gives() {
    let (mut known, mut bounded) = (0, 0);
    for mut rng in (0..3000).map(Rng::new) {
        let Ok(lexer) = build(&random::lexer(&mut rng)) else { continue };
        let (lexicon, fallbacks) = (lexer.tables().leak(), lexer.fallbacks());
        // The last two of each kind's four numbers are its fallback, and zero says that it is unknown.
        let mut tokens = lexicon.tokens.to_vec();
        tokens.chunks_mut(8).for_each(|kind| kind[4..].fill(0));
        let unknowing = Box::leak(Box::new(Lexicon { tokens: tokens.leak(), ..*lexicon }));
        let input = random::text(&mut rng, LETTERS, 30);
        for (position, _) in input.char_indices() {
            let read = |lexicon, refused: &[u16]| {
                read_whole(&mut text_source(lexicon, &input), Cursor::at(position), refused)
            };
            let (best, _) = read(lexicon, &[]);
            if best.start != position || !lexicon.is_soft(best.kind) {
                continue;
            }
            let (found, wanted) = (read(lexicon, &[best.kind.0]), read(unknowing, &[best.kind.0]));
            assert_eq!(found, wanted, "{:?} at {position} of {input:?}", lexer.definition);
            match fallbacks[best.kind.index()] {
                Fallback::Unknown => continue,
                Fallback::Nothing => assert_eq!(found.0, best),
                Fallback::Within(_) => bounded += 1,
                Fallback::Match { .. } => {}
            }
            known += 1;
        }
    }
    assert!(known > 1000 && bounded > 0, "{known}, {bounded}");
}
