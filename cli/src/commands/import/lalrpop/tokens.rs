//! The `match` and `extern` blocks.

use super::tree::{Conversion, Entry, File, Symbol, Terminal, tuple};
use super::{Writer, types};
use crate::commands::import::code::Code;
use crate::commands::import::draft::{ARM, ITEM};
use crate::commands::import::spelling::{identifier, raw_string};
use crate::text::{Names, as_word};
use regex_syntax::hir::HirKind;
use std::collections::{HashMap, HashSet};

/// The names of the declared tokens. Any other is written in the arms as its literal or its regex.
pub struct Tokens {
    names: HashMap<Terminal, String>,
    /// Those that the arms write as literals, with or without a name.
    literals: HashSet<Terminal>,
}

impl Tokens {
    pub fn new(file: &mut File, taken: &mut Names) -> Self {
        let (mut names, mut used) = (HashMap::new(), HashSet::new());
        for arm in file.rules.iter_mut().flat_map(|rule| &mut rule.arms) {
            arm.visit(&mut |symbol| {
                if let Symbol::Terminal(terminal) = symbol {
                    used.insert(terminal.clone());
                }
            });
        }
        let is_implied = |entry: &&Entry| {
            entry.terminal.as_ref() == Some(&entry.pattern)
                && priority(file, entry) == 0
                && used.contains(&entry.pattern)
        };
        let entries = file.entries.iter().filter(|it| !is_implied(it)).flat_map(|it| &it.terminal);
        let conversions = file.conversions.iter().map(|it| &it.terminal);
        let conversions = conversions.filter(|it| !matches!(it, Terminal::Literal(_)));
        let mut declared = Vec::from_iter(entries.chain(conversions));
        declared.sort_by_key(|it| !matches!(it, Terminal::Name(_)));
        for terminal in declared {
            names.entry(terminal.clone()).or_insert_with(|| match terminal {
                Terminal::Name(name) => taken.claim(name),
                Terminal::Literal(text) if !as_word(text).is_empty() => {
                    taken.claim(&identifier(&as_word(text).to_uppercase()))
                }
                _ => taken.claim("TOKEN"),
            });
        }
        // A literal that stands for itself needs its name only to be declared.
        let mapped = file.entries.iter().filter(|it| it.terminal.as_ref() != Some(&it.pattern));
        let mapped: HashSet<&Terminal> = mapped.flat_map(|it| &it.terminal).collect();
        used.retain(|it| matches!(it, Terminal::Literal(_)) && !mapped.contains(it));
        Self { names, literals: used }
    }

    pub fn is_literal(&self, symbol: &Symbol) -> bool {
        matches!(symbol, Symbol::Terminal(terminal) if self.literals.contains(terminal))
    }

    pub fn spell(&self, terminal: &Terminal) -> String {
        let name = self.names.get(terminal).filter(|_| !self.literals.contains(terminal));
        name.cloned().unwrap_or_else(|| quoted(terminal))
    }
}

fn quoted(terminal: &Terminal) -> String {
    match terminal {
        Terminal::Name(name) => name.clone(),
        Terminal::Literal(text) => format!("{text:?}"),
        Terminal::Regex(regex) => raw_string(regex),
    }
}

/// What only the arms declare has priority zero, and belongs to the block that has `_`.
fn priority(file: &File, entry: &Entry) -> isize {
    let last = file.entries.last().map_or(0, |last| last.tier);
    file.default_tier.unwrap_or(last) as isize - entry.tier as isize
}

/// A skip may match nothing in LALRPOP, and `\s*` is the usual one.
fn nonempty(pattern: &Terminal) -> Terminal {
    if let Terminal::Regex(regex) = pattern
        && let Some(item) = regex.strip_suffix('*')
        && regex_syntax::parse(regex).is_ok_and(|it| matches!(it.kind(), HirKind::Repetition(_)))
    {
        return Terminal::Regex(format!("{item}+"));
    }
    pattern.clone()
}

impl Writer<'_> {
    pub fn write_tokens(&mut self) {
        let file = self.file;
        if let Some(token_type) = &file.token_type {
            self.draft.advise(
                "Have the lexer give `(token, start..end)` or `(Result<token, error>, \
                 start..end)`, with `usize` offsets, where it gave `(start, token, end)`.",
            );
            self.draft.line(format!("{ITEM}extern {token_type} {{"));
            file.conversions.iter().for_each(|token| self.write_conversion(token));
            return self.draft.line(format!("{ITEM}}}"));
        }
        if file.entries.iter().all(|entry| entry.terminal.is_some()) {
            self.draft.line(format!(r#"{ITEM}skip r"\s+";"#));
        }
        let mut written = HashSet::new();
        for entry in &file.entries {
            self.begin(ITEM, &entry.origin);
            let attribute = match priority(file, entry) {
                0 => String::new(),
                priority => format!("#[priority({priority})] "),
            };
            let Some(terminal) = &entry.terminal else {
                let pattern = quoted(&nonempty(&entry.pattern));
                self.draft.line(format!("{ITEM}{attribute}skip {pattern};"));
                continue;
            };
            let Some(name) = self.tokens.names.get(terminal) else { continue };
            if !written.insert(name) {
                continue;
            }
            let all =
                Vec::from_iter(file.entries.iter().filter(|it| it.terminal == entry.terminal));
            if all.iter().any(|other| other.tier != entry.tier) {
                self.draft.note("All patterns of this token now have the priority of this one.");
            }
            let patterns = Vec::from_iter(all.iter().map(|it| quoted(&it.pattern))).join(" | ");
            self.draft.line(format!("{ITEM}{attribute}token {name} = {patterns};"));
        }
    }

    fn write_conversion(&mut self, token: &Conversion) {
        self.begin(ARM, &token.origin);
        let Conversion { terminal, pattern, payload, .. } = token;
        let (name, ty) = (self.tokens.spell(terminal), types::of_terminal(self.file, terminal));
        if !payload.is_empty() {
            let value = tuple(&Vec::from_iter(payload.iter().map(|it| it.0.clone())));
            self.draft.line(format!("{ARM}{name}: {ty} = {pattern} => {value},"));
        } else if self.needs.symbols.contains(&Symbol::Terminal(terminal.clone())) {
            if !["_", ". ."].iter().any(|hole| Code::of(pattern).contains(hole)) {
                self.draft.line(format!("{ARM}#[placeholder = {pattern}]"));
            }
            self.draft.line(format!("{ARM}{name}: {ty} = token @ {pattern} => token,"));
        } else {
            self.draft.line(format!("{ARM}{name} = {pattern},"));
        }
    }
}
