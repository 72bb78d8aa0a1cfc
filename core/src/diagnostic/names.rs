//! What the user calls the rules, tokens and productions that lowering has made more of.

use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use sentential_format::gap::Gap;

/// The symbol's name. A copy of a rule that a restriction has called for has that of its original.
pub fn written(grammar: &Grammar, symbol: impl Into<Symbol>) -> &str {
    let name = grammar.name(symbol);
    // A textbook's grammar may have a rule `E'`, but it has no restrictions.
    name.strip_suffix('\'').filter(|_| grammar.has_filters()).unwrap_or(name)
}

/// The same without the flags that a rule is built for: `list<expr>` for `list<expr, +A>`.
pub fn declared(grammar: &Grammar, symbol: impl Into<Symbol>) -> String {
    let name = written(grammar, symbol);
    let Some(mut open) = name.strip_suffix('>') else { return name.to_owned() };
    let is_flag = |text: &str| text.chars().all(|it| it.is_alphanumeric() || "_#".contains(it));
    while let Some((before, _)) = open.rsplit_once('+').filter(|(_, flag)| is_flag(flag)) {
        match (before.strip_suffix(", "), before.strip_suffix('<')) {
            (Some(rest), _) => open = rest,
            (_, Some(rule)) if !rule.is_empty() => return rule.to_owned(),
            _ => break,
        }
    }
    format!("{open}>")
}

/// Each `!X` and gap attribute of a production, with how many symbols lie before it.
pub fn restrictions(grammar: &Grammar, id: ProductionId) -> impl Iterator<Item = (usize, &str)> {
    let filters = grammar.production(id).filters.iter().filter(|it| !it.spelling.is_empty());
    filters.map(|filter| (filter.position, &*filter.spelling))
}

/// The right side of a production with its restrictions, where `name` spells each symbol.
pub fn right_side(
    grammar: &Grammar,
    id: ProductionId,
    name: impl Fn(Symbol) -> String,
) -> Vec<String> {
    let mut words = Vec::from_iter(grammar.production(id).symbols.iter().copied().map(name));
    for (added, (position, spelling)) in restrictions(grammar, id).enumerate() {
        words.insert(position + added, spelling.to_owned());
    }
    words
}

/// A token with the attributes for the gaps that are left to it, where some columns are `barred`.
pub(crate) fn with_gap(grammar: &Grammar, token: TokenId, barred: &[TokenId]) -> String {
    let columns = grammar.columns().by_gap(token);
    let gaps = [Gap::Empty, Gap::WithinLine, Gap::LineBreak];
    let attributes = match gaps.map(|gap| !barred.contains(&columns[gap as usize])) {
        [true, true, true] | [false, false, false] => "",
        [true, true, false] => "#[same_line] ",
        [false, true, true] => "#[spaced] ",
        [false, true, false] => "#[same_line] #[spaced] ",
        [false, false, true] => "#[new_line] ",
        [true, false, _] => "#[joined] ",
    };
    format!("{attributes}{}", grammar.name(grammar.columns().base(token)))
}
