//! Decides from a whole file whether its brackets and signs are tokens or notation.
//!
//! They are tokens unless something in the file makes sense only as EBNF.

use super::lexeme::{Kind, Lexeme};
use super::marks::{Body, QuotedMarks};
use super::split::{Rule, Statements};
use crate::args::Dialect;
use std::ops::Range;

pub struct Choice {
    pub dialect: Dialect,
    /// What speaks for EBNF; or under plain BNF, what could have been taken for it.
    pub sign: Option<Range<usize>>,
    /// Whether the file may well have been meant otherwise, at `sign`.
    pub is_doubtful: bool,
}

/// What one lexeme tells.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    /// It is notation.
    Sure,
    /// It is notation if the file quotes its tokens.
    Likely,
    /// As `Likely`, and if it is a token after all that deserves a warning.
    Doubtful,
    /// Parentheses that would do nothing as notation, as in `"if" ( E ) S`.
    Idle,
    /// A comma between two symbols.
    Comma,
    /// Punctuation that can only be a token, so the file does not quote them all.
    BareToken,
}

/// `expects_ebnf` is what the file's name suggests.
pub fn decide(statements: &Statements, expects_ebnf: bool) -> Choice {
    let quoted = QuotedMarks::of(statements);
    let mut signs: Vec<(Sign, &Lexeme)> = Vec::new();
    for rule in &statements.rules {
        let body = Body::new(rule);
        let sign = |(at, lexeme)| Some((sign(&body, at, &quoted, statements)?, lexeme));
        signs.extend(rule.body.iter().enumerate().filter_map(sign));
    }
    let first = |wanted: &[Sign]| {
        signs.iter().find(|it| wanted.contains(&it.0)).map(|it| it.1.range.clone())
    };
    let arrow = &statements.rules[0].arrow;
    let is_named_ebnf = expects_ebnf;
    let expects_ebnf = expects_ebnf || arrow.kind != Kind::Arrow;
    let commas = signs.iter().filter(|it| it.0 == Sign::Comma).count();
    let has_long_names =
        statements.rules.iter().any(|it| it.name.is_word() && it.name.text.contains(' '));
    let (sure, likely) = (first(&[Sign::Sure]), first(&[Sign::Sure, Sign::Likely, Sign::Doubtful]));
    let is_terminated = |rule: &Rule| rule.body.last().is_some_and(|it| it.is(&[";", "."]));
    let may_be_iso = expects_ebnf
        || commas > 1 && (sure.is_some() || statements.rules.iter().all(is_terminated));
    let has_commas = commas > 0
        && (quoted.has(",")
            || may_be_iso && !statements.rules.iter().any(lacks_a_comma)
            || arrow.text == "=" && commas > 2);
    // One stray mark does not turn every comma into a token.
    let is_surely_iso = has_commas
        && (has_long_names
            || arrow.text == "=" && commas > 2 && !statements.rules.iter().any(lacks_a_comma));
    let quotes_tokens = (is_named_ebnf
        || statements.lexemes().any(|it| it.is_quoted() || it.kind == Kind::Special)
        || has_long_names)
        && (first(&[Sign::BareToken]).is_none() || is_surely_iso)
        && (first(&[Sign::Idle]).is_none() || sure.is_some() || is_named_ebnf || has_commas)
        && (commas == 0 || has_commas);
    let (dialect, sign) = match quotes_tokens {
        true if has_commas || has_long_names => {
            (Dialect::Iso, first(&[Sign::Comma]).or(Some(arrow.range.clone())))
        }
        true if likely.is_some() || expects_ebnf => match class(statements) {
            Some(class) => (Dialect::W3c, Some(class.range.clone())),
            None => (Dialect::Ebnf, likely.or(Some(arrow.range.clone()))),
        },
        false if sure.is_some() || is_named_ebnf && likely.is_some() => {
            (Dialect::Mixed, sure.or(likely))
        }
        _ => {
            let doubt = first(&[Sign::Doubtful]);
            let bracket = || Some(statements.lexemes().find(|it| it.is(&["["]))?.range.clone());
            let is_doubtful = doubt.is_some();
            return Choice {
                dialect: Dialect::Bnf,
                sign: doubt.or(likely).or_else(bracket),
                is_doubtful,
            };
        }
    };
    Choice { dialect, sign, is_doubtful: false }
}

fn sign(body: &Body, at: usize, quoted: &QuotedMarks, statements: &Statements) -> Option<Sign> {
    let (lexeme, before, after) = (&body.lexemes[at], body.before(at), body.lexemes.get(at + 1));
    let follows_operand = body.follows_operand(at);
    let is_infix = follows_operand && after.is_some_and(Lexeme::begins_operand);
    let is_rule = |it: &Lexeme| statements.rules.iter().any(|rule| rule.name.text == it.text);
    Some(match lexeme.text.as_str() {
        _ if matches!(lexeme.kind, Kind::Class(_) | Kind::Special) => Sign::Sure,
        _ if lexeme.is_quoted() && lexeme.text.starts_with('#') => Sign::Likely,
        _ if !lexeme.is_punctuation() => return None,
        _ if body.range_at(at).is_some() => Sign::Sure,
        "(" | "[" | ")" | "]" if body.inside(at).is_none() => Sign::BareToken,
        ")" | "]" => return None,
        "(" | "[" if quoted.has(&lexeme.text) || body.is_choice(at) => Sign::Sure,
        "(" if body.is_idle(at) => Sign::Idle,
        "(" => return body.inside(at)?.iter().any(Lexeme::is_quoted).then_some(Sign::Likely),
        "[" if body.follows_own_name(at) => Sign::BareToken,
        // `[ else S ]` and `[ - ]` would be odd things to write between real brackets.
        "[" => match body.inside(at)? {
            [only] if only.is_punctuation() => Sign::Doubtful,
            [first, second, ..]
                if (first.is_punctuation() || first.is_word() && second.begins_operand())
                    && !is_rule(first) =>
            {
                Sign::Doubtful
            }
            _ => Sign::Likely,
        },
        "?" | "*" | "+" if follows_operand && quoted.has(&lexeme.text) => Sign::Sure,
        // `int*` may be a pointer.
        "*" if body.is_postfix(at) && before.is_some_and(|it| it.is_word() && !is_rule(it)) => {
            Sign::Doubtful
        }
        "?" | "*" | "+" if body.is_postfix(at) => Sign::Sure,
        "?" | "*" | "+" if follows_operand && !is_infix => Sign::Likely,
        "*" if is_infix && before.is_some_and(|it| it.text.parse::<usize>().is_ok()) => {
            return None;
        }
        "-" if follows_operand && !body.follows_own_name(at) => return None,
        "," if is_infix || before.is_some_and(|it| it.is(&["-"])) => Sign::Comma,
        ";" | "." if after.is_none() => return None,
        _ if body.ellipsis_at(at).is_some() => return None,
        _ => Sign::BareToken,
    })
}

/// Whether two symbols stand side by side that cannot be the words of one name.
fn lacks_a_comma(rule: &Rule) -> bool {
    rule.body.windows(2).any(|pair| {
        pair[0].ends_operand() && pair[1].begins_operand() && !pair.iter().all(Lexeme::is_word)
    })
}

/// A lexeme which shows that brackets are W3C's classes: an evident one, or `[eE]` in a file that
/// has `?` for its options.
fn class(statements: &Statements) -> Option<&Lexeme> {
    let is_evident = |it: &&Lexeme| {
        matches!(it.kind, Kind::Class(_)) || it.is_quoted() && it.text.starts_with('#')
    };
    let has_query = statements.lexemes().any(|it| it.is(&["?"]));
    let is_rule = |it: &Lexeme| statements.rules.iter().any(|rule| rule.name.text == it.text);
    statements.lexemes().find(is_evident).or_else(|| {
        statements
            .rules
            .iter()
            .flat_map(|rule| {
                rule.body.windows(4).chain(rule.body.last_chunk::<3>().map(|it| &it[..]))
            })
            .find_map(|it| {
                let is_repeated = it.get(3).is_some_and(|sign| sign.is(&["*", "+"]));
                let is_tight =
                    it[0].is(&["["]) && it[2].is(&["]"]) && it[1].is_tight && it[2].is_tight;
                (is_tight
                    && it[1].kind == Kind::Bare
                    && !is_rule(&it[1])
                    && (has_query || is_repeated))
                    .then_some(&it[0])
            })
    })
}
