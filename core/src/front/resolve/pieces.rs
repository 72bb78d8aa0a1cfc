//! Declares the named pieces of regex, and writes them out in the patterns that use them.

use super::attributes::{Attributes, Host};
use super::scope::Scope;
use super::twice;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::syntax::{File, suggest};
use crate::lexer::pieces::{Expander, Piece};
use crate::lexer::{Definition, Matcher};
use std::collections::BTreeMap;

/// A pattern with a faulty piece is left out.
pub fn expand(file: &File, lexer: &mut Definition, scope: &mut Scope) {
    let (mut pieces, mut declared) = (BTreeMap::new(), BTreeMap::new());
    for piece in &file.pieces {
        let (name, attributes) =
            (&piece.name, Attributes::read(&piece.attributes, Host::Other, scope.report));
        if let Some(&(first, _)) = declared.get(&name.text) {
            scope.report.add(twice(&name.text, "declared", name.site, first));
            continue;
        }
        declared.insert(&name.text, (name.site, attributes.allows_unused));
        let (regex, site) = match piece.text.as_ref().filter(|text| scope.check_text(text)) {
            Some(text) if text.is_regex => (text.value.clone(), text.site),
            Some(text) => (escape(&scope.content(text), lexer.is_bytes), text.site),
            // It has been reported, and stands for something that overlaps nothing.
            None => (escape(&format!("\0{}\0", name.text), false), name.site),
        };
        pieces.insert(name.text.clone(), Piece { regex, site });
    }

    let undefined = |site: Site, name: &str| {
        let is_token = file.lexemes.iter().flat_map(|it| &it.name).any(|it| it.text == name);
        let help = match suggest(name, pieces.keys().map(String::as_str)) {
            _ if is_token => format!(
                "a token is no pattern: declare `pattern {name} = r\"...\";` and use it in both"
            ),
            Some(guess) => format!("did you mean `{guess}`?"),
            None => format!("declare it as `pattern {name} = r\"...\";`"),
        };
        Diagnostic::error(site, format!("no pattern is named `{name}`")).help(help)
    };
    let mut expander = Expander::new(&pieces, lexer.is_bytes, &undefined);
    lexer.patterns.retain_mut(|pattern| {
        let Matcher::Regex(regex) = &mut pattern.matcher else { return true };
        expander.expand(regex, pattern.site).map(|expanded| *regex = expanded).is_some()
    });
    // As for rules, what an allowed pattern uses counts as used.
    for (name, &(site, _)) in declared.iter().filter(|it| it.1.1) {
        expander.piece(name, site);
    }
    declared.retain(|name, _| !expander.is_used(name));
    for (name, (site, _)) in declared {
        expander.piece(name, site);
        let warning = Diagnostic::warning(site, format!("pattern `{name}` is never used"));
        let warning = warning.help("remove it, or put `#[allow(unused)]` on it");
        scope.warnings.extend((!scope.allows_unused).then_some(warning));
    }
    scope.report.diagnostics.extend(expander.errors);
}

/// A regex that matches just this literal.
fn escape(literal: &str, is_bytes: bool) -> String {
    if !is_bytes {
        return regex_syntax::escape(literal);
    }
    let bytes: String = literal.chars().map(|byte| format!("\\x{:02X}", u32::from(byte))).collect();
    format!("(?-u:{bytes})")
}
