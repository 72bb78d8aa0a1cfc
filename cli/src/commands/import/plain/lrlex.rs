//! The `.l` files of grmtools.

use super::lazy::{delimited, greedy, literal};
use crate::commands::import::code::Code;
use crate::commands::import::draft::{Draft, ITEM, Place};
use crate::commands::import::spelling::{identifier, raw_string};
use crate::read::Findings;
use crate::source::Source;

/// The flags of `%grmtools{ }`, their letters in a regex, and their defaults. `multi_line` concerns
/// only anchors, and the limits only lrlex's regex engine.
const FLAGS: [(&str, char, bool); 5] = [
    ("dot_matches_new_line", 's', true),
    ("case_insensitive", 'i', false),
    ("ignore_whitespace", 'x', false),
    ("swap_greed", 'U', false),
    ("unicode", 'u', true),
];

pub struct Lexer {
    pub source: Source,
    /// The start states in which a rule that names none is active.
    inclusive: Vec<String>,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    offset: usize,
    states: Vec<String>,
    /// As `grammar!` writes it.
    pub pattern: String,
    /// The one text that it matches.
    literal: Option<String>,
    /// A state, perhaps after `+` or `-`.
    target: Option<String>,
    /// `None` for a skip.
    pub name: Option<String>,
    /// The regex, for telling whether it hides a later literal.
    regex: Option<regex::Regex>,
}

impl Rule {
    /// Whether arms can write it as its literal, with no declaration.
    pub fn is_plain(&self, lexer: &Lexer) -> bool {
        let has_modes = !self.states.is_empty() || !lexer.inclusive.is_empty();
        self.literal.is_some() && self.target.is_none() && !has_modes
    }
}

/// Gives the source back if it has errors.
pub fn read(source: Source, findings: &mut Findings) -> Result<Lexer, Source> {
    let text = source.text.as_str();
    let header = text.trim_start().strip_prefix("%grmtools").and_then(|it| it.split_once('}'));
    let (header, body) = header.unwrap_or(("", text));
    let header = Code::of(header.trim_start_matches([' ', '{']));
    let (mut inclusive, mut rules, mut dividers) = (Vec::new(), Vec::new(), 0);
    let mut offset = text.len() - body.len();
    for whole in body.split_inclusive('\n') {
        let (line, range) = (whole.trim_end(), offset..offset + whole.trim_end().len());
        let is_comment = line.starts_with("//") && header.contains("allow_wholeline_comments");
        offset += whole.len();
        match (dividers, line.as_bytes()) {
            (_, b"%%") => dividers += 1,
            _ if line.is_empty() || is_comment => {}
            (0, [b'%', b's' | b'S', ..]) => {
                inclusive.extend(line.split_whitespace().skip(1).map(mode))
            }
            (0, [b'%', b'x' | b'X', ..]) => {}
            (0, _) => findings.error(range, "expected `%s`, `%x` or `%%`, as in a file of lrlex"),
            _ => match rule(line, range.start, &header) {
                Some(rule) => {
                    findings.require_utf8(&source, &range);
                    rules.push(rule);
                }
                None => findings.error(range, "expected a regex, and then a name in quotes or `;`"),
            },
        }
        if findings.has_errors() {
            return Err(source);
        }
    }
    if rules.iter().all(|rule: &Rule| rule.name.is_none()) {
        findings.error(0..0, "this file names no token");
        return Err(source);
    }
    Ok(Lexer { source, inclusive, rules })
}

fn mode(state: &str) -> String {
    if state.trim() == "INITIAL" { "default".to_owned() } else { identifier(state.trim()) }
}

fn rule(line: &str, offset: usize, header: &Code) -> Option<Rule> {
    let bracketed = |text: &'_ str| Some(text.strip_prefix('<')?.split_once('>')?.0.to_owned());
    let (before, last) = line.rsplit_once([' ', '\t'])?;
    let (states, target) = (bracketed(before), bracketed(last));
    let skipped = |part: &Option<String>| part.as_ref().map_or(0, |it| it.len() + 2);
    let name = match &last[skipped(&target)..] {
        ";" | "''" | "\"\"" => None,
        name => Some(['\'', '"'].iter().find_map(|&it| name.strip_prefix(it)?.strip_suffix(it))?),
    };
    let regex = with_flags(&unescape(&before[skipped(&states)..]), header);
    let parsed = regex_syntax::parse(&regex).ok();
    let literal = parsed.as_ref().and_then(literal);
    let pattern = literal.as_ref().map(|text| format!("{text:?}"));
    let is_line = regex.ends_with(r"\n");
    let pattern = pattern.or(parsed.as_ref().and_then(delimited).filter(|_| !is_line));
    let regex = greedy(&regex).unwrap_or(regex);
    Some(Rule {
        offset,
        states: states.iter().flat_map(|it| it.split(',')).map(mode).collect(),
        pattern: pattern.unwrap_or(raw_string(&regex)),
        regex: regex::Regex::new(&format!("^(?:{regex})$")).ok().filter(|_| literal.is_none()),
        literal,
        target,
        name: name.map(str::to_owned),
    })
}

/// As in lex, a backslash before a mark of no meaning gives that mark. Blanks at the end go.
fn unescape(regex: &str) -> String {
    let (mut text, mut characters, mut kept) = (String::new(), regex.chars(), 0);
    while let Some(first) = characters.next() {
        let escaped = if first == '\\' { characters.next() } else { None };
        let is_known =
            |&c: &char| regex_syntax::is_meta_character(c) || "xuUafnrtvpPdDsSwWAzb".contains(c);
        text.extend(escaped.filter(is_known).map(|_| '\\'));
        text.push(escaped.unwrap_or(first));
        kept = if first.is_whitespace() { kept } else { text.len() };
    }
    text.truncate(kept);
    text
}

/// Only the flags that change this regex are written.
fn with_flags(regex: &str, header: &Code) -> String {
    let mut regex = regex.to_owned();
    for (name, letter, default) in FLAGS {
        let is_set = header.find(name).next().map_or(default, |at| !header.follows(at, "!"));
        let flagged = format!("(?{}{letter}){regex}", if is_set { "" } else { "-" });
        if regex_syntax::parse(&flagged).is_ok_and(|it| regex_syntax::parse(&regex) != Ok(it)) {
            regex = flagged;
        }
    }
    regex
}

impl Lexer {
    /// `declaration` gives the start of a token's line, or `None` if it needs none.
    pub fn write<'a>(
        &'a self,
        draft: &mut Draft<'a>,
        declaration: impl Fn(usize) -> Option<String>,
    ) {
        // The earlier rule wins among matches of one length. Literals win anyway.
        let mut priority = 0;
        for (index, rule) in self.rules.iter().enumerate() {
            draft.move_to(Place::new(&self.source, rule.offset));
            let hides = |earlier: &Rule| {
                let matches = earlier.regex.as_ref().zip(rule.literal.as_ref());
                earlier.states == rule.states && matches.is_some_and(|(it, text)| it.is_match(text))
            };
            if self.rules[..index].iter().any(hides) {
                draft.note("An earlier regex hid this literal, which now wins over it.");
            }
            let Some(start) = declaration(index) else { continue };
            let mut attributes = self.modes(rule, draft);
            if rule.literal.is_none() {
                if priority < 0 {
                    attributes += &format!("#[priority({priority})] ");
                }
                priority -= 1;
            }
            draft.line(format!("{ITEM}{attributes}{start} {};", rule.pattern));
        }
    }

    fn modes(&self, rule: &Rule, draft: &mut Draft) -> String {
        let everywhere = [&["default".to_owned()], &self.inclusive[..]].concat();
        let modes = if rule.states.is_empty() { &everywhere } else { &rule.states };
        let is_default = modes == &["default"];
        let modes =
            if is_default { String::new() } else { format!("#[mode({})] ", modes.join(", ")) };
        let Some(target) = &rule.target else { return modes };
        let push = format!("#[push({})] ", mode(target.trim_start_matches('+')));
        if !target.starts_with(['+', '-']) {
            draft.note(
                "This replaced the whole stack of start states. It now pushes its state, or pops \
                 one to return to `INITIAL`.",
            );
        }
        modes + if target.starts_with('-') || target == "INITIAL" { "#[pop] " } else { &push }
    }
}
