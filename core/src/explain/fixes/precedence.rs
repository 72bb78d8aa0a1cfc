//! Precedence lines for operators that have none.

use super::{arms, edit};
use crate::collections::distinct;
use crate::diagnostic::origins::Origins;
use crate::explain::causes::ItemConflict;
use crate::explain::{Fix, PrecedenceFix};
use crate::grammar::Associativity::{self, Left, Right, Unspecified};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use std::collections::BTreeMap;

/// The order that most languages give their infix operators, the loosest first. Any order removes
/// the conflict; this one makes the proposal likely to be what the author means.
const CUSTOM: &[(Associativity, &[&str])] = &[
    (Right, &["=", ":=", "+=", "-=", "*=", "/=", "%="]),
    (Right, &["?", ":", "->", "=>"]),
    (Left, &["||", "or"]),
    (Left, &["&&", "and"]),
    (Left, &["==", "!=", "~=", "<>", "<", "<=", ">", ">="]),
    (Left, &["|"]),
    (Left, &["&"]),
    (Left, &["<<", ">>"]),
    (Left, &["+", "-"]),
    (Left, &["*", "/", "//", "%"]),
    (Right, &["^", "**"]),
];

/// The lines of a proposal, the loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Line {
    /// The last token of a form like `if c then e`, whose operand reaches as far as it can.
    OpenEnded,
    Customary(usize),
    OtherInfix,
    Prefix,
    Postfix,
}

pub(super) fn proposals(grammar: &Grammar, origins: &Origins, cause: &[ItemConflict]) -> Vec<Fix> {
    let endings = distinct(cause.iter().filter_map(|conflict| conflict.first.production).collect());
    let mut proposals = Vec::new();
    let operator_rules = endings.iter().filter_map(|&id| operator_rule(grammar, origins, id));
    let operator_rules = distinct(operator_rules.collect());
    if !operator_rules.is_empty() {
        proposals.push(propose(grammar, origins, cause, &endings, operator_rules));
    }
    proposals.push(propose(grammar, origins, cause, &endings, Vec::new()));
    proposals.retain(|fix| *fix != PrecedenceFix::default());

    let is_tie = |token: &TokenId| {
        grammar.precedence(*token).is_some_and(|line| line.associativity == Unspecified)
    };
    let tie = cause.iter().map(|conflict| conflict.token).find(is_tie);
    let mut fixes: Vec<Fix> = proposals.into_iter().map(Fix::Precedence).collect();
    fixes.extend(tie.map(Fix::Associate));
    fixes
}

/// In `e → e op e` or `e → op e`, the rule `op`, if each of its arms ends with a token.
fn operator_rule(grammar: &Grammar, origins: &Origins, production: ProductionId) -> Option<RuleId> {
    let [.., Symbol::Rule(rule), _] = grammar.production(production).symbols[..] else {
        return None;
    };
    let ends_with_token =
        |&id| matches!(grammar.production(id).symbols.last(), Some(Symbol::Token(_)));
    let is_operator = grammar.alternatives(rule).iter().all(ends_with_token);
    (is_operator && edit::can_inline(grammar, origins, rule)).then_some(rule)
}

fn propose(
    grammar: &Grammar,
    origins: &Origins,
    cause: &[ItemConflict],
    endings: &[ProductionId],
    inline: Vec<RuleId>,
) -> PrecedenceFix {
    let mut lines: BTreeMap<TokenId, Line> = BTreeMap::new();
    for conflict in cause {
        let ends_with_operand =
            |symbols: &[Symbol]| symbols.last().copied() == conflict.operand.map(Symbol::Rule);
        let is_infix = conflict
            .second
            .iter()
            .any(|way| way.position == 0 || ends_with_operand(way.symbols(grammar)));
        lines.insert(
            conflict.token,
            if is_infix { infix_line(grammar, conflict.token) } else { Line::Postfix },
        );
    }
    let continuing = lines.clone();

    let (mut prefixes, mut tokenless) = (Vec::new(), Vec::new());
    for &id in endings {
        let production = grammar.production(id);
        let tokens: Vec<TokenId> =
            match operator_rule(grammar, origins, id).filter(|rule| inline.contains(rule)) {
                Some(rule) => grammar
                    .alternatives(rule)
                    .iter()
                    .filter_map(|&id| grammar.production(id).precedence_token)
                    .collect(),
                None => production.precedence_token.into_iter().collect(),
            };
        let is_prefix = production.symbols.len() == 2;
        let is_also_infix =
            |token| continuing.contains_key(token) && grammar.precedence(*token).is_none();
        if tokens.is_empty() {
            tokenless.push(id);
        } else if is_prefix && tokens.iter().any(is_also_infix) {
            prefixes.push(id);
        } else {
            for token in tokens {
                lines.entry(token).or_insert_with(|| match production.symbols[0] {
                    _ if is_prefix => Line::Prefix,
                    Symbol::Token(_) => Line::OpenEnded,
                    Symbol::Rule(_) => infix_line(grammar, token),
                });
            }
        }
    }

    let mut marks = Vec::new();
    for (name, productions) in [("PREFIX", prefixes), ("ADJACENT", tokenless)] {
        let arms = arms(grammar, origins, productions);
        if !arms.is_empty() {
            marks.push((fresh_name(grammar, name), arms));
        }
    }
    PrecedenceFix { lines: undeclared(grammar, &lines), marks, inline }
}

fn infix_line(grammar: &Grammar, token: TokenId) -> Line {
    let spelling = grammar.name(token).trim_matches(['"', '\'']).to_lowercase();
    let level = CUSTOM.iter().position(|(_, spellings)| spellings.contains(&spelling.as_str()));
    level.map_or(Line::OtherInfix, Line::Customary)
}

fn undeclared(
    grammar: &Grammar,
    lines: &BTreeMap<TokenId, Line>,
) -> Vec<(Associativity, Vec<TokenId>)> {
    let mut tokens: BTreeMap<Line, Vec<TokenId>> = BTreeMap::new();
    for (&token, &line) in lines {
        if grammar.precedence(token).is_none() {
            tokens.entry(line).or_default().push(token);
        }
    }
    let associativity = |line| match line {
        Line::Customary(level) => CUSTOM[level].0,
        Line::OpenEnded | Line::Prefix => Right,
        Line::OtherInfix | Line::Postfix => Left,
    };
    tokens.iter().map(|(line, tokens)| (associativity(*line), tokens.clone())).collect()
}

fn fresh_name(grammar: &Grammar, stem: &str) -> String {
    let mut name = stem.to_owned();
    while grammar.find(&name).is_some() {
        name.push('_');
    }
    name
}
