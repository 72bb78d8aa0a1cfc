//! Warnings about notation that the reader does not know, and so takes for symbols.

use super::lexeme::{Kind, Lexeme};
use super::marks::Body;
use super::split::{Rule, Statements};
use crate::read::Findings;
use std::collections::HashSet;

/// BNF has these in quotes even if its other tokens are bare.
const NOTATION: [&str; 7] = ["{", "}", "|", ";", ".", "#", "--"];

/// For rules whose lexemes have their kinds.
pub fn warnings(statements: &Statements, findings: &mut Findings) {
    let has_bars = statements.lexemes().any(|it| it.kind == Kind::Bar);
    for rule in &statements.rules {
        line_at_margin(rule, findings);
        lines_without_bars(rule, has_bars, findings);
        counts_in_braces(rule, findings);
        unread_ranges(rule, findings);
    }
    odd_arrow(statements, findings);
    idle_parentheses(statements, findings);
    stray_marks(statements, findings);
}

/// A heading, prose, or a rule with an unknown arrow.
fn line_at_margin(rule: &Rule, findings: &mut Findings) {
    let is_unawaited = |pair: &&[Lexeme]| {
        pair[1].indentation.is_some_and(|it| Some(it) <= rule.name.indentation)
            && !matches!(pair[0].kind, Kind::Bar | Kind::Open)
            && !matches!(pair[1].kind, Kind::Bar | Kind::Close)
    };
    if let Some([_, first]) = rule.body.windows(2).find(is_unawaited) {
        findings.warn(
            first.range.clone(),
            format!("this line is read as part of the rule for `{}`", rule.name.text),
            format!(
                "indent it if it is; a new rule needs `{}`, and a comment `//`",
                rule.arrow.text
            ),
        );
    }
}

/// Some standards write one alternative on each line, with nothing between them.
fn lines_without_bars(rule: &Rule, file_has_bars: bool, findings: &mut Findings) {
    let is_sequence = rule.body.iter().all(|it| !matches!(it.kind, Kind::Bar | Kind::Open));
    let is_endless = rule.body.iter().any(|it| it.text == rule.name.text);
    let mut later = rule.body.iter().skip(1).filter(|it| it.indentation > rule.name.indentation);
    if let Some(second) = later.next()
        && is_sequence
        && (is_endless || !file_has_bars && rule.body[0].indentation == second.indentation)
    {
        findings.warn(
            second.range.clone(),
            "this line continues the one before",
            "begin it with `|` if it is another alternative",
        );
    }
}

/// `digit{4}` and `a{1,3}`.
fn counts_in_braces(rule: &Rule, findings: &mut Findings) {
    for three in rule.body.windows(3).filter(|it| it[0].text == "{" && it[0].is_tight) {
        let is_count = |count: usize| three[2].text == "," || three[2].text == "}" && count > 1;
        if three[0].kind == Kind::Open && three[1].text.parse().is_ok_and(is_count) {
            findings.warn(
                three[1].range.clone(),
                "this is read as a token that the braces repeat, and not as a count",
                "write the copies out, or quote the token",
            );
        }
    }
}

/// `a..z`, `0-9`, and `a | b | ...` with no end.
fn unread_ranges(rule: &Rule, findings: &mut Findings) {
    for alternative in rule.body.split(|it| it.kind == Kind::Bar) {
        let mark = match alternative {
            [dots] if dots.is(&["...", "…"]) => dots,
            [first, mark, last]
                if mark.is(&["..", "...", "…", "-"])
                    && first.is(&["a", "A", "0", "1"])
                    && last.is(&["z", "Z", "f", "F", "9"]) =>
            {
                mark
            }
            _ => continue,
        };
        findings.warn(
            mark.range.clone(),
            format!("this `{}` is read as a token, and not as a range", mark.text),
            "write a range as `a | ... | z`, or quote the token",
        );
    }
}

/// `x := E` at the margin may be the rest of a statement, in a file whose rules have `->`.
fn odd_arrow(statements: &Statements, findings: &mut Findings) {
    let usual = &statements.rules[0].arrow;
    let is_odd =
        |rule: &&Rule| rule.arrow.is(&["=", ":", ":=", "=>", "<-", "←"]) && rule.name.is_word();
    if let Some(rule) = statements.rules.iter().find(is_odd).filter(|_| usual.kind == Kind::Arrow) {
        findings.warn(
            rule.arrow.range.clone(),
            format!("this `{}` is read as the arrow of a new rule", rule.arrow.text),
            format!("write `{}` if it is one, or else indent the line", usual.text),
        );
    }
}

/// `"if" ( E ) S`, in a file that never quotes a parenthesis.
fn idle_parentheses(statements: &Statements, findings: &mut Findings) {
    if statements.lexemes().any(|it| it.is_quoted() && it.value() == "(") {
        return;
    }
    for rule in &statements.rules {
        let body = Body::new(rule);
        for (at, open) in rule.body.iter().enumerate() {
            let holds_one = body.inside(at).is_some_and(|inside| inside.len() == 1);
            if open.kind == Kind::Open && open.text == "(" && holds_one && body.is_idle(at) {
                findings.warn(
                    open.range.clone(),
                    "these parentheses are read as a group of one symbol",
                    r#"write "(" and ")" for tokens, or else remove them"#,
                );
            }
        }
    }
}

/// Bare punctuation where most tokens have quotes, or a sign that is notation elsewhere.
fn stray_marks(statements: &Statements, findings: &mut Findings) {
    let distinct = |test: fn(&Lexeme) -> bool| -> HashSet<&str> {
        statements.lexemes().filter(|it| test(it)).map(Lexeme::value).collect()
    };
    let quoted = distinct(|it| it.is_quoted() && !NOTATION.contains(&it.value()));
    let (mut bare, signs) =
        (distinct(Lexeme::is_punctuation), distinct(|it| it.kind == Kind::Postfix));
    let quotes_most = quoted.len() > bare.len();
    let may_be_peg = statements.rules[0].arrow.is(&["<-", "←"]);
    let warned: HashSet<usize> =
        findings.diagnostics.iter().map(|it| findings.range(it.site).start).collect();
    for rule in &statements.rules {
        let body = Body::new(rule);
        for (at, mark) in rule.body.iter().enumerate().filter(|it| it.1.is_punctuation()) {
            let looks_postfix = body.follows_operand(at)
                && !body.follows_own_name(at)
                && !rule.body.get(at + 1).is_some_and(Lexeme::begins_operand);
            let (reason, help) = if looks_postfix && signs.contains(mark.value()) {
                ("it is a sign elsewhere", "quote it if it is one, or else remove the blank")
            } else if may_be_peg && mark.is(&["/"]) {
                ("PEG has it for a choice", "quote it if it is one, or else write `|`")
            } else if quotes_most && !mark.is(&[")", "]"]) {
                ("most others have quotes", "quote it if it is one; it is no notation here")
            } else {
                continue;
            };
            if bare.remove(mark.value()) && !warned.contains(&mark.range.start) {
                let message = format!("this `{}` is read as a token, though {reason}", mark.text);
                findings.warn(mark.range.clone(), message, help);
            }
        }
    }
}
