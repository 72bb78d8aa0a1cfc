//! What the table scanner reads.

use crate::oracle::{Oracle, Point};
use crate::random;
use crate::support::*;
use sentential::__private::{Cursor, Feed, Kind, Lexeme, TokenEdit};
use sentential_core::lexer::{Definition, ModeChange, Pattern};
use sentential_tests::random::Rng;

fn read<'a>(definition: &Definition, input: &'a str, refused: &[u16]) -> Vec<(u16, &'a str)> {
    let lexemes = read_all(&mut text_source(lexicon(definition), input), refused);
    lexemes.iter().map(|lexeme| (lexeme.kind.0, &input[lexeme.start..lexeme.end])).collect()
}

/// Reads on from any point reached so far, as recovery does, so that the memo is used.
#[test]
fn random_lexers_agree_with_the_oracle_in_any_order_of_reading() {
    let mut rng = Rng::new(1);
    let mut built = 0;
    while built < 250 {
        let definition = random::lexer(&mut rng);
        if build(&definition).is_err() {
            continue;
        }
        built += 1;
        let (lexicon, oracle) = (lexicon(&definition), Oracle::new(&definition));
        for _ in 0..4 {
            let input = random::text(&mut rng, random::LETTERS, 16);
            let mut source = text_source(lexicon, &input);
            let mut points = vec![(Cursor::default(), Point::default())];
            for _ in 0..30 {
                let back = if rng.below(4) == 0 { rng.below(points.len()) } else { 0 };
                let (cursor, point) = points[points.len() - 1 - back].clone();
                let refused: &[u16] = [&[][..], &[], &[1, 3], &[1, 2, 3, 4, 5]][rng.below(4)];
                let (found, cursor) = read_whole(&mut source, cursor, refused);
                let point = oracle.check(&input, point, refused, found).unwrap_or_else(|wanted| {
                    panic!(
                        "{found:?} for {wanted:?}: {input:?} without {refused:?} in {definition:#?}"
                    )
                });
                points.push((cursor, point));
            }
        }
    }
}

#[test]
fn nested_delimiters_agree_with_the_oracle_from_every_position() {
    let definition = definition([delimited("/*", "*/", true), regex("[/* ]")]);
    let (lexicon, oracle) = (lexicon(&definition), Oracle::new(&definition));
    let mut rng = Rng::new(2);
    for _ in 0..30 {
        let input = random::text(&mut rng, &["/*", "/*", "*/", "*", "/", " "], 30);
        let mut source = text_source(lexicon, &input);
        for (position, _) in input.match_indices("/*") {
            let found = read_whole(&mut source, Cursor::at(position), &[]).0;
            assert_eq!(found, oracle.read(&input, (position, vec![]), &[]).0, "{input:?}");
        }
    }
}

#[test]
fn a_refused_soft_token_gives_way_or_stands() {
    let tokens = [soft(literal(">>")), literal(">"), soft(literal("if")), regex("[a-z]+")];
    let definition = definition(tokens.into_iter().chain([soft(literal("?"))]));
    assert_eq!(read(&definition, ">>if?", &[]), [(1, ">>"), (3, "if"), (5, "?")]);
    assert_eq!(read(&definition, ">>if?", &[1, 3, 5]), [(2, ">"), (2, ">"), (4, "if"), (5, "?")]);
}

#[test]
fn a_bad_length_from_then_is_an_invalid_opener() {
    let definition = definition([Pattern { scanner: ONE_BYTE, ..literal("ab") }, literal("é")]);
    let wanted = [(1, "abx"), (INVALID, "ab"), (2, "é"), (INVALID, "ab")];
    assert_eq!(read(&definition, "abxabéab", &[]), wanted);
}

#[test]
fn an_opener_is_not_outrun_by_a_regex() {
    let definition = definition([delimited("#=", "=#", true), regex("#[^\n]*"), literal("x")]);
    assert_eq!(read(&definition, "#= a\nb =#x# c", &[]), [(1, "#= a\nb =#"), (3, "x"), (2, "# c")]);
}

#[test]
fn ignoring_case_covers_literals_and_delimiters_but_not_regexes() {
    let patterns = [literal("ask"), literal("été"), delimited("rem", "fín", false), regex("x")];
    let definition = Definition { ignore_case: true, ..definition(patterns) };
    let wanted = [(1, "AsK"), (2, "ÉTé"), (3, "Rem é FÍN"), (4, "x"), (INVALID, "X")];
    assert_eq!(read(&definition, "AsKÉTéRem é FÍNxX", &[]), wanted);
    assert_eq!(read(&definition, "as\u{212a}", &[])[0].0, INVALID);
}

#[test]
fn equal_stacks_of_modes_have_equal_cursors_and_the_bottom_mode_stays() {
    let definition = definition([
        Pattern { change: Some(ModeChange::Push(1)), ..literal("(") },
        Pattern { change: Some(ModeChange::Pop), modes: vec![0, 1], ..literal(")") },
    ]);
    let kinds: Vec<u16> = read(&definition, "))(()(", &[]).iter().map(|token| token.0).collect();
    assert_eq!(kinds, [2, 2, 1, INVALID, 2, 1]);

    let mut source = text_source(lexicon(&definition), "(");
    let (_, after_reading) = read_whole(&mut source, Cursor::default(), &[]);
    let lexer = source.source().lexer().unwrap();
    let after_inserting = lexer.after_edit(Kind(1), TokenEdit::Insert, Cursor::default());
    assert_eq!(after_reading.context, after_inserting.context);
    assert_eq!(lexer.after_edit(Kind(2), TokenEdit::Insert, after_inserting), Cursor::default());
}

#[test]
fn the_end_is_empty_and_repeats() {
    let mut source = text_source(lexicon(&definition([skip(literal(" "))])), "\u{feff}  ");
    let (first, after) = read_whole(&mut source, Cursor::default(), &[]);
    assert_eq!(first, Lexeme { kind: Kind::END, start: 5, end: 5 });
    assert_eq!(read_whole(&mut source, after, &[]), (first, after));
}
