//! Finds where each rule of a BNF file ends, as nothing needs to mark that.

use super::scan::{Kind, Lexeme};
use crate::read::Findings;
use sentential_core::diagnostic::Diagnostic;

type Lexemes<'a> = &'a [Lexeme<'a>];

#[derive(Default)]
pub struct Statements<'a> {
    /// Each is a line that begins with a directive.
    pub declarations: Vec<Lexemes<'a>>,
    /// Each is a name, an arrow and the alternatives.
    pub rules: Vec<Lexemes<'a>>,
}

pub fn split<'a>(lexemes: Lexemes<'a>, findings: &mut Findings) -> Option<Statements<'a>> {
    let mut statements = Statements::default();
    let mut at = 0;
    while at < lexemes.len() {
        let is_declaration = begins_declaration(&lexemes[at]);
        if !is_declaration && !begins_rule(lexemes, at) {
            let error = findings.error_at(lexemes[at].range.clone(), "expected a rule");
            findings
                .push(error.help("a rule is a name, then `->`, `→` or `::=`, then its symbols"));
            return None;
        }
        let ends = |&next: &usize| match is_declaration {
            true => lexemes[next].begins_line,
            false => begins_declaration(&lexemes[next]) || begins_rule(lexemes, next),
        };
        let end = (at + 1..lexemes.len()).find(ends).unwrap_or(lexemes.len());
        let list =
            if is_declaration { &mut statements.declarations } else { &mut statements.rules };
        list.push(&lexemes[at..end]);
        at = end;
    }
    drop_terminators(&mut statements.rules, findings);
    Some(statements)
}

fn begins_declaration(lexeme: &Lexeme) -> bool {
    lexeme.kind == Kind::Directive && lexeme.begins_line && lexeme.text != "%prec"
}

fn begins_rule(lexemes: Lexemes, at: usize) -> bool {
    matches!(lexemes[at].kind, Kind::Bare | Kind::Angled)
        && lexemes.get(at + 1).is_some_and(|next| next.kind == Kind::Arrow)
        && (lexemes[at].begins_line || lexemes[at - 1].text == ";")
}

/// A `;` ends a rule if another follows on its line, or if every rule has one. In the style of
/// `A -> a; B -> b` the last rule need not. Otherwise it is a token.
fn drop_terminators(rules: &mut [Lexemes], findings: &mut Findings) {
    let has_semicolon = |rule: &Lexemes| rule[rule.len() - 1].text == ";";
    let shares_line = |index: usize| rules.get(index + 1).is_some_and(|next| !next[0].begins_line);
    let is_separated: Vec<bool> = (0..rules.len()).map(shares_line).collect();
    let exempt = usize::from(is_separated.contains(&true));
    let all_end = rules[..rules.len() - exempt].iter().all(has_semicolon);
    for (rule, is_separated) in rules.iter_mut().zip(is_separated) {
        if has_semicolon(rule) && (all_end || is_separated) {
            *rule = &rule[..rule.len() - 1];
        } else if has_semicolon(rule) {
            let site = findings.site(rule[rule.len() - 1].range.clone());
            let warning = Diagnostic::warning(site, "this `;` is read as a token");
            findings
                .push(warning.help(r#"write ";" if it is one, or else end every rule with `;`"#));
        }
    }
}
