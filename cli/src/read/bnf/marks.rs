//! Tells notation from tokens among the unquoted punctuation of a rule.

use super::classes;
use super::lexeme::{Kind, Lexeme};
use super::scan::is_empty_word;
use super::split::{Rule, Statements, append};
use crate::args::Dialect;
use crate::read::Findings;
use std::collections::HashSet;

/// The tokens that a file has in quotes. It would not also leave them bare.
pub struct QuotedMarks(HashSet<String>);

impl QuotedMarks {
    pub fn of(statements: &Statements) -> Self {
        let quoted = statements.lexemes().filter(|it| it.is_quoted());
        Self(quoted.map(|it| it.value().to_owned()).collect())
    }

    pub fn has(&self, mark: &str) -> bool {
        self.0.contains(mark)
    }
}

/// The right side of a rule, with its brackets paired.
pub struct Body<'a> {
    name: &'a str,
    pub lexemes: &'a [Lexeme],
    partners: Vec<Option<usize>>,
    /// For each opener, whether a `|` stands directly within it.
    has_bar: Vec<bool>,
}

impl<'a> Body<'a> {
    pub fn new(rule: &'a Rule) -> Self {
        let lexemes = rule.body.as_slice();
        let (mut partners, mut has_bar) = (vec![None; lexemes.len()], vec![false; lexemes.len()]);
        let mut open: Vec<usize> = Vec::new();
        for (at, lexeme) in lexemes.iter().enumerate() {
            match (lexeme.text.as_str(), open.last().map(|&last| (last, &*lexemes[last].text))) {
                // In `( | )` each bracket is an alternative of its own.
                (_, Some((last, "(" | "["))) if lexeme.kind == Kind::Bar && last + 1 == at => {
                    _ = open.pop()
                }
                (_, Some((last, _))) if lexeme.kind == Kind::Bar => has_bar[last] = true,
                ("(" | "[" | "{", _) => open.push(at),
                (")", Some((last, "("))) | ("]", Some((last, "["))) | ("}", Some((last, "{"))) => {
                    (partners[last], partners[at]) = (Some(at), Some(last));
                    open.pop();
                }
                _ => {}
            }
        }
        Self { name: &rule.name.text, lexemes, partners, has_bar }
    }

    pub fn before(&self, at: usize) -> Option<&'a Lexeme> {
        self.lexemes[..at].last()
    }

    fn pair(&self, at: usize) -> Option<(usize, usize)> {
        self.partners[at].map(|other| (at.min(other), at.max(other)))
    }

    /// What is between the bracket at `at` and its partner, if anything is.
    pub fn inside(&self, at: usize) -> Option<&'a [Lexeme]> {
        let (open, close) = self.pair(at)?;
        (open + 1 < close).then(|| &self.lexemes[open + 1..close])
    }

    /// `( a | b )`, whose brackets as tokens would each be without a partner.
    pub fn is_choice(&self, at: usize) -> bool {
        self.pair(at).is_some_and(|(open, close)| {
            self.has_bar[open] && self.lexemes[close - 1].kind != Kind::Bar
        })
    }

    /// Whether the parentheses at `at` hold no choice, and no sign applies to them.
    pub fn is_idle(&self, at: usize) -> bool {
        self.pair(at).is_some_and(|(open, close)| {
            let is_sign = |it: &Lexeme| ["?", "*", "+", "-"].contains(&it.text.as_str());
            !self.has_bar[open]
                && !self.lexemes.get(close + 1).is_some_and(is_sign)
                && self.before(open).is_none_or(|it| it.text != "-")
                && self.lexemes[open + 1].kind != Kind::Special
        })
    }

    pub fn follows_operand(&self, at: usize) -> bool {
        let is_sign = |it: &Lexeme| it.is(&["?", "*", "+"]) && it.is_tight;
        self.before(at).is_some_and(|it| it.ends_operand() || is_sign(it))
    }

    /// As notation, `E [ E ]` and `R*` would let a rule consist of just itself.
    pub fn follows_own_name(&self, at: usize) -> bool {
        self.before(at).is_some_and(|it| it.text == self.name)
            && self.before(at - 1).is_none_or(|it| it.kind == Kind::Bar)
    }

    /// Whether the sign at `at` repeats what is before it, where signs can also be tokens.
    pub fn is_postfix(&self, at: usize) -> bool {
        let (sign, next) = (&self.lexemes[at], self.lexemes.get(at + 1));
        let Some(operand) =
            self.before(at).filter(|it| it.ends_operand() && sign.is(&["?", "*", "+"]))
        else {
            return false;
        };
        match self.inside(at - 1) {
            Some([only]) if only.text == self.name && operand.text != "}" => return false,
            Some(inside)
                if self.is_choice(at - 1)
                    || inside.iter().any(Lexeme::is_quoted)
                    || inside[0].is(&[",", ";", "."]) =>
            {
                return true;
            }
            _ => {}
        }
        // `atom* | atom` and `atom* | atom+` are from grammars of regular expressions.
        let is_rival = |other: &[Lexeme]| match other {
            [only] => only.text == operand.text,
            [first, last] => {
                first.text == operand.text && last.is_punctuation() && last.text != sign.text
            }
            _ => false,
        };
        let alternatives = || self.lexemes.split(|it| it.kind == Kind::Bar);
        let is_redundant = || {
            alternatives().any(is_rival)
                && alternatives().any(|it| matches!(it, [_, last] if last.range == sign.range))
        };
        sign.is_tight
            && !next.is_some_and(|it| it.is_tight && it.begins_operand())
            && !self.follows_own_name(at)
            && !is_redundant()
    }

    /// The characters on both sides of the `..` in `"a" .. "z"`.
    pub fn range_at(&self, at: usize) -> Option<(char, char)> {
        let end = |it: &Lexeme| it.character().filter(|_| it.is_quoted());
        let (first, last) = (end(self.before(at)?)?, end(self.lexemes.get(at + 1)?)?);
        let is_range = self.lexemes[at].is(&["..", "...", "…"])
            || self.lexemes[at].is(&["-"]) && are_alike(first, last);
        (is_range && first < last).then_some((first, last))
    }

    /// The characters on both sides of the dots in `a | ... | z`.
    pub fn ellipsis_at(&self, at: usize) -> Option<(char, char)> {
        let [first, before, dots, after, last] = self.lexemes.get(at.checked_sub(2)?..at + 3)?
        else {
            return None;
        };
        let (first, last) = (first.character()?, last.character()?);
        let is_alone = before.kind == Kind::Bar && after.kind == Kind::Bar;
        (is_alone && dots.is(&["..", "...", "…"]) && are_alike(first, last) && first < last)
            .then_some((first, last))
    }

    /// What the lexeme at `at` is in a file whose tokens may be bare.
    fn mixed_kind(&self, at: usize, quoted: &QuotedMarks) -> Option<Kind> {
        let text = self.lexemes[at].text.as_str();
        if self.is_postfix(at)
            || "?*+".contains(text) && quoted.has(text) && self.follows_operand(at)
        {
            return Some(Kind::Postfix);
        }
        let (open, close) = self.inside(at).and(self.pair(at))?;
        let opener = self.lexemes[open].text.as_str();
        let is_notation = quoted.has(opener)
            || self.is_choice(open)
            || opener == "[" && !self.follows_own_name(open)
            || close + 1 < self.lexemes.len() && self.is_postfix(close + 1);
        is_notation.then_some(if at == open { Kind::Open } else { Kind::Close })
    }

    /// What the lexeme at `at` is in a file whose tokens are quoted.
    fn strict_kind(&self, at: usize) -> Option<Kind> {
        match self.lexemes[at].text.as_str() {
            "(" | "[" => Some(Kind::Open),
            ")" | "]" => Some(Kind::Close),
            // ISO's `{ a }-` is one or more.
            "-" if !self.lexemes.get(at + 1).is_some_and(Lexeme::begins_operand) => {
                Some(Kind::Postfix)
            }
            "-" => Some(Kind::Minus),
            "?" | "*" | "+" => Some(Kind::Postfix),
            _ => None,
        }
    }
}

fn are_alike(first: char, last: char) -> bool {
    let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    kinds.iter().any(|is_of_kind| is_of_kind(&first) && is_of_kind(&last))
}

/// Gives the notation in each rule its kind, and leaves only symbols as `Bare`.
pub fn assign(statements: &mut Statements, dialect: Dialect, findings: &mut Findings) {
    let quoted = QuotedMarks::of(statements);
    let names: HashSet<String> =
        statements.rules.iter().map(|it| it.name.name().to_owned()).collect();
    for rule in &mut statements.rules {
        if dialect == Dialect::Iso {
            join_words(&mut rule.body, &names);
        }
        rule.body = with_kinds(&Body::new(rule), dialect, &quoted);
    }
    mark_empties(statements, &names, findings);
    if dialect == Dialect::Mixed && !quoted.has("{") {
        mark_bare_braces(statements, findings);
    }
    if dialect == Dialect::Mixed
        && !quoted.has("[")
        && let Some(bracket) =
            statements.lexemes().find(|it| it.kind == Kind::Open && it.text == "[")
    {
        let help = r#"write "[" and "]" for tokens, and `( a )?` for an option"#;
        findings.warn(
            bracket.range.clone(),
            "`[ ]` is read as an option, though other tokens have no quotes",
            help,
        );
    }
}

fn with_kinds(body: &Body, dialect: Dialect, quoted: &QuotedMarks) -> Vec<Lexeme> {
    let mut result: Vec<Lexeme> = Vec::new();
    let mut lexemes = body.lexemes.iter().enumerate();
    while let Some((at, lexeme)) = lexemes.next() {
        let times = body.before(at).and_then(|it| it.text.parse().ok());
        if let Some((first, last)) = body.ellipsis_at(at) {
            let (model, bar) = (&body.lexemes[at - 2], &body.lexemes[at - 1]);
            for character in (first..last).skip(1) {
                let (kind, text) = (
                    Kind::Quoted(character.into()),
                    model.text.replace(first, &character.to_string()),
                );
                result.extend([Lexeme { kind, text, ..lexeme.clone() }, bar.clone()]);
            }
            lexemes.next();
        } else if dialect == Dialect::Bnf || !lexeme.is_punctuation() {
            result.push(lexeme.clone());
        } else if let Some((first, last)) = body.range_at(at)
            && let Some(class) = result.last_mut()
        {
            let end = &body.lexemes[at + 1];
            class.text = format!("{}{}{}", class.text, lexeme.text, end.text);
            (class.kind, class.range.end) =
                (Kind::Class(classes::between(first, last)), end.range.end);
            lexemes.next();
        } else if let (Dialect::Iso | Dialect::Ebnf, "*", Some(times), Some(number)) =
            (dialect, &*lexeme.text, times, result.last_mut())
        {
            number.kind = Kind::Times(times);
        } else if dialect != Dialect::Iso || lexeme.text != "," {
            let kind = if dialect == Dialect::Mixed {
                body.mixed_kind(at, quoted)
            } else {
                body.strict_kind(at)
            };
            result.push(Lexeme { kind: kind.unwrap_or(Kind::Bare), ..lexeme.clone() });
        }
    }
    result
}

/// Makes one name of words side by side, unless they look like rules with a comma missing.
fn join_words(body: &mut Vec<Lexeme>, names: &HashSet<String>) {
    let runs = body.chunk_by(|first, second| first.is_word() && second.is_word());
    let joined = runs.flat_map(|run| {
        let mut name = run[0].clone();
        run[1..].iter().for_each(|word| append(&mut name, word));
        let is_one =
            names.contains(&name.text) || run.iter().all(|word| !names.contains(&word.text));
        if is_one { vec![name] } else { run.to_vec() }
    });
    *body = joined.collect();
}

/// In a file that writes `{ a }*`, braces alone repeat nothing, and so are tokens.
fn mark_bare_braces(statements: &mut Statements, findings: &mut Findings) {
    let is_starred = |pair: &[Lexeme]| {
        pair[0].text == "}" && pair[1].kind == Kind::Postfix && pair[1].text == "*"
    };
    if !statements.rules.iter().any(|rule| rule.body.windows(2).any(is_starred)) {
        return;
    }
    for rule in &mut statements.rules {
        let body = Body::new(rule);
        let has_sign =
            |close: usize| rule.body.get(close + 1).is_some_and(|it| it.kind == Kind::Postfix);
        let openers = (0..rule.body.len()).filter(|&at| rule.body[at].text == "{");
        let pairs = openers.filter_map(|at| body.pair(at)).filter(|pair| !has_sign(pair.1));
        for (open, close) in Vec::from_iter(pairs) {
            (rule.body[open].kind, rule.body[close].kind) = (Kind::Bare, Kind::Bare);
            let message = "these braces are read as tokens, as the file repeats with `{ }*`";
            let help = r#"write "{" and "}" for tokens, or add the `*`"#;
            findings.warn(rule.body[open].range.clone(), message, help);
        }
    }
}

/// A word such as `λ` or `empty` is the empty sequence if it is no rule, always stands alone, and
/// the file has no surer spelling.
fn mark_empties(statements: &mut Statements, names: &HashSet<String>, findings: &mut Findings) {
    let sure = statements.lexemes().find(|it| it.kind == Kind::Empty).map(|it| it.text.clone());
    let mut symbols = names.clone();
    let parts_alternatives = |it: &Lexeme| matches!(it.kind, Kind::Bar | Kind::Open | Kind::Close);
    for alternative in statements.rules.iter().flat_map(|rule| rule.body.split(parts_alternatives))
    {
        let unquoted = alternative.iter().filter(|it| !it.is_quoted() && alternative.len() > 1);
        symbols.extend(unquoted.map(|it| it.name().to_owned()));
    }
    for lexeme in statements.rules.iter_mut().flat_map(|rule| &mut rule.body) {
        if !lexeme.is_quoted() && is_empty_word(lexeme.name()) && !symbols.contains(lexeme.name()) {
            match sure.as_ref().filter(|_| lexeme.kind == Kind::Bare) {
                None => lexeme.kind = Kind::Empty,
                Some(sure) => {
                    symbols.insert(lexeme.text.clone());
                    findings.warn(
                        lexeme.range.clone(),
                        format!("this is read as a token, as the file has `{sure}` for nothing"),
                        format!("quote it if it is one, or else write `{sure}`"),
                    );
                }
            }
        }
    }
}
