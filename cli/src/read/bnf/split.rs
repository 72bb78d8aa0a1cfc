//! Finds where each rule of a BNF file begins and ends, as nothing needs to mark that.

use super::lexeme::{Kind, Lexeme};
use super::marks::QuotedMarks;
use super::scan::WEAK_ARROWS;
use crate::args::Dialect;
use crate::read::Findings;

/// `[4a]`, `(1)` and `1.2.` take at most this many lexemes.
const MAX_LABEL: usize = 4;

pub struct Rule {
    pub name: Lexeme,
    pub arrow: Lexeme,
    pub body: Vec<Lexeme>,
}

#[derive(Default)]
pub struct Statements {
    /// Each is a line that begins with a directive.
    pub declarations: Vec<Vec<Lexeme>>,
    /// At least one.
    pub rules: Vec<Rule>,
}

impl Statements {
    /// Those of the rules' right sides.
    pub fn lexemes(&self) -> impl Iterator<Item = &Lexeme> + Clone {
        self.rules.iter().flat_map(|rule| &rule.body)
    }
}

pub fn split(lexemes: &[Lexeme], findings: &mut Findings) -> Option<Statements> {
    let mut statements = Statements::default();
    let mut at = 0;
    while let Some(first) = lexemes.get(at) {
        if first.kind == Kind::Directive && first.begins_line() && first.text != "%prec" {
            let length = 1 + lexemes[at + 1..].iter().take_while(|it| !it.begins_line()).count();
            statements.declarations.push(lexemes[at..at + length].to_vec());
            at += length;
        } else if let Some((rule, length)) = head(lexemes, at, &statements.rules, findings) {
            statements.rules.push(rule);
            at += length;
        } else if let Some(rule) = statements.rules.last_mut()
            && rule.body.last().unwrap_or(&rule.arrow).range == lexemes[at - 1].range
        {
            rule.body.push(first.clone());
            at += 1;
        } else {
            let error = findings.error_at(first.range.clone(), "expected a rule");
            findings.push(error.help(match first.text.as_str() {
                "%" => "a yacc file's name must end in `.y`",
                _ => {
                    "a rule is a name, an arrow such as `->`, `::=` or `=`, and its symbols; \
                      other text goes in a `//` comment"
                }
            }));
            return None;
        }
    }
    if statements.rules.is_empty() {
        findings.error(0..0, "this file has no rules");
        return None;
    }
    Some(statements)
}

/// The rule that begins at `at`, still without its body, and the lexemes up to that body.
fn head(
    lexemes: &[Lexeme],
    at: usize,
    earlier: &[Rule],
    findings: &mut Findings,
) -> Option<(Rule, usize)> {
    let (rest, previous) = (&lexemes[at..], lexemes[..at].last());
    let usual_arrow = earlier.first().map(|rule| &rule.arrow);
    let is_weak_file = usual_arrow.is_none_or(|arrow| arrow.kind != Kind::Arrow);
    let follows_terminator = previous
        .is_some_and(|it| it.is(&[";"]) || is_weak_file && it.is(&["."]) && !rest[0].is_tight);
    if !rest[0].begins_line() && !follows_terminator {
        return None;
    }
    let label = label(rest);
    let (mut name, mut arrow) = (rest[label].clone(), label + 1);
    if is_weak_file && (follows_terminator || earlier.is_empty()) && name.is_word() {
        // ISO's names may have blanks in them.
        let more = rest[arrow..].iter().take_while(|it| it.is_word() && !it.begins_line()).count();
        if rest.get(arrow + more).is_some_and(|it| it.is(&["="])) {
            rest[arrow..arrow + more].iter().for_each(|word| append(&mut name, word));
            arrow += more;
        }
    }
    let length = arrow + 1;
    let arrow = rest.get(arrow)?;
    let is_head = match (&name.kind, &arrow.kind) {
        (Kind::Bare | Kind::Angled, Kind::Arrow) => true,
        (Kind::Bare | Kind::Angled, _) if arrow.is(&WEAK_ARROWS) && !name.is_punctuation() => {
            let margin = earlier.last().and_then(|rule| rule.name.indentation);
            let is_indented =
                margin.is_none_or(|margin| rest[0].indentation.is_none_or(|it| it > margin));
            let is_awaited =
                previous.is_some_and(|it| matches!(it.kind, Kind::Bar | Kind::Arrow | Kind::Open));
            if usual_arrow.is_none_or(|usual| usual.text == arrow.text) {
                !(is_indented && is_awaited)
            } else {
                if is_awaited && !is_indented {
                    let message = format!(
                        "this line is read as part of the rule before, with `{}` as a token",
                        arrow.text
                    );
                    findings.warn(
                        arrow.range.clone(),
                        message,
                        "indent the line, or use the same arrow in every rule",
                    );
                }
                !is_indented && !is_awaited
            }
        }
        _ => false,
    };
    name.indentation = rest[0].indentation;
    is_head.then(|| (Rule { name, arrow: arrow.clone(), body: Vec::new() }, length))
}

pub fn append(name: &mut Lexeme, word: &Lexeme) {
    name.text = format!("{} {}", name.text, word.text);
    name.range.end = word.range.end;
}

/// How many lexemes the number of a numbered rule takes, if `rest` begins with one.
fn label(rest: &[Lexeme]) -> usize {
    let is_label = |&length: &usize| {
        let text: String = rest[..length].iter().map(|it| it.text.as_str()).collect();
        let number = text.trim_matches(['[', ']', '(', ')', '.', ':']);
        number.starts_with(|c: char| c.is_ascii_digit())
            && number.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
            && number.matches(char::is_alphabetic).count() <= 1
            && (rest[length].is_word() || rest[length].kind == Kind::Angled)
            && rest[1..=length].iter().all(|it| !it.begins_line())
            && rest.get(length + 1).is_some_and(|it| it.kind == Kind::Arrow || it.is(&WEAK_ARROWS))
    };
    (1..rest.len().min(MAX_LABEL + 1)).find(is_label).unwrap_or(0)
}

/// Takes the `;` or the `.` off the end of each rule, unless it is a token. Where such a token
/// would be quoted, some rules may do without.
pub fn drop_terminators(statements: &mut Statements, dialect: Dialect, findings: &mut Findings) {
    let quoted = QuotedMarks::of(statements);
    let is_quoted = |mark| !matches!(dialect, Dialect::Bnf | Dialect::Mixed) || quoted.has(mark);
    let rules = &mut statements.rules;
    let ends_in = |rule: &Rule, mark| rule.body.last().is_some_and(|last| last.is(&[mark]));
    let shares_line =
        |index: usize| rules.get(index + 1).is_some_and(|next| !next.name.begins_line());
    let is_separated: Vec<bool> = (0..rules.len()).map(shares_line).collect();
    // In the style of `A -> a; B -> b` the last rule needs none.
    let exempt = usize::from(is_separated.contains(&true));
    let all_end_in = |mark| rules[..rules.len() - exempt].iter().all(|rule| ends_in(rule, mark));
    let ends_all = |mark| all_end_in(mark) && !rules.iter().any(|it| ends_in_token(it, mark));
    let drops_semicolons = is_quoted(";") || ends_all(";");
    let drops_stops =
        is_quoted(".") || ends_all(".") && (rules.len() > 1 || rules[0].arrow.kind != Kind::Arrow);
    for (rule, is_separated) in rules.iter_mut().zip(is_separated) {
        let Some(last) = rule.body.last() else { continue };
        if last.is(&[";"]) && drops_semicolons || last.is(&["."]) && drops_stops || is_separated {
            rule.body.pop();
        } else if last.is(&[";"]) && !ends_in_token(rule, ";") {
            let help = r#"write ";" if it is one, or else end every rule with `;`"#;
            findings.warn(last.range.clone(), "this `;` is read as a token", help);
        }
    }
}

/// In `id = num ; | print id ;` the last `;` is a token, as the first is.
fn ends_in_token(rule: &Rule, mark: &str) -> bool {
    let mut alternatives = rule.body.rsplit(|it| it.kind == Kind::Bar);
    let has_one_at_end = |alternative: &[Lexeme]| {
        alternative.len() > 1
            && alternative.iter().position(|it| it.is(&[mark])) == Some(alternative.len() - 1)
    };
    alternatives.next().is_some_and(has_one_at_end)
        && alternatives.any(|other| other.len() > 1 && other[other.len() - 1].is(&[mark]))
}
