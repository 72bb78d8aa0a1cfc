//! Looking ahead comes before the actions that it decides on, and a condition must come after them.

use crate::diagnostic::Diagnostic;
use crate::diagnostic::origins::Origins;
use crate::grammar::{Grammar, TokenId};
use crate::machine::Machine;
use crate::machine::lookahead::{Family, fork_hanging_on, hanging_on};
use crate::machine::options::Options;

/// One for each family of tokens whose answer a choice could hang on.
pub fn errors(
    grammar: &Grammar,
    origins: &Origins,
    options: &Options,
    machine: &Machine,
) -> Vec<Diagnostic> {
    let algorithm = options.algorithm;
    let error = |members: &Vec<TokenId>| {
        let family = Family { members, may_end_input: options.has_prefixes };
        let (looker, (_, token)) = match algorithm.lookahead() {
            _ if algorithm.has_forks(grammar) => {
                ("a fork".to_owned(), fork_hanging_on(grammar, machine, family)?)
            }
            1 => return None,
            k => (format!("`{algorithm}`"), hanging_on(grammar, machine, k, family)?),
        };
        let (name, token) = (grammar.name(members[0]), grammar.name(token));
        let message = format!("{looker} would have to look ahead at whether a token is `{name}`");
        Some(
            Diagnostic::error(origins.tokens[members[0].index()].site, message)
                .note(format!(
                    "a choice in front of `{token}` hangs on the answer, which needs the actions \
                     before it to have run"
                ))
                .help(format!(
                    "let the arms share their start up to `{name}`, as `#[inline]` on their rules does"
                )),
        )
    };
    options.families.iter().filter_map(error).collect()
}
