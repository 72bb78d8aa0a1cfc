//! How tightly an operator is likely meant to bind, by its shape and its spelling. Any order
//! removes the conflict, but only one is what the author means.

use crate::analysis::Analysis;
use crate::diagnostic::names;
use crate::explain::causes::forms;
use crate::grammar::Associativity::{self, Left, Right};
use crate::grammar::{Grammar, Production, RuleId, Symbol, TokenId};
use std::collections::BTreeSet;

/// The order that most languages give their infix operators, the loosest first, with the names
/// that yacc grammars have for them.
const CUSTOMARY: &[(Associativity, &str)] = &[
    (Right, "= := += -= *= /= %= &= |= ^= <<= >>= assign"),
    (Right, "? : -> => if question"),
    (Left, "|| ?? or"),
    (Left, "&& and"),
    (Left, "== != === !== ~= <> < <= > >= in is not eq ne lt le gt ge"),
    (Left, "|"),
    (Left, XOR),
    (Left, "&"),
    (Left, "<< >> >>> shl shr"),
    (Left, "+ - plus minus"),
    (Left, "* / // % @ star times mul slash divide div mod percent"),
    (Right, "^ ** pow power"),
];
const XOR: &str = "xor";
/// Those of them that well-known languages put elsewhere.
const DISPUTED: &str = "-> => if ?? in is not | xor & @ ^ ** pow power";

/// The loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    /// That of a form like `if c then e`, whose operand reaches as far as it can.
    OpenEnded,
    Customary(usize),
    OtherInfix,
    Prefix,
    /// Two operands side by side.
    Adjacent,
    Postfix,
}

impl Level {
    pub fn is_infix(self) -> bool {
        matches!(self, Self::Customary(_) | Self::OtherInfix)
    }

    pub fn associativity(self) -> Associativity {
        match self {
            Self::Customary(level) => CUSTOMARY[level].0,
            Self::OpenEnded | Self::Prefix => Right,
            Self::OtherInfix | Self::Adjacent | Self::Postfix => Left,
        }
    }
}

/// The operators of one rule.
pub(super) struct Operators<'a> {
    grammar: &'a Grammar,
    /// The operand's rule, with its copies and its other combinations of flags.
    operands: BTreeSet<Symbol>,
    /// Whether each rule is a form of the operand.
    forms: Vec<bool>,
    /// By token, its level where it comes after an operand.
    continuing: Vec<Option<Level>>,
    is_caret_xor: bool,
}

impl<'a> Operators<'a> {
    pub fn new(grammar: &'a Grammar, operand: RuleId) -> Self {
        let (analysis, forms) = (Analysis::new(grammar), forms(grammar, operand));
        let name = names::declared(grammar, operand);
        let is_operand = |&it: &RuleId| forms[it.index()] && names::declared(grammar, it) == name;
        let operands = BTreeSet::from_iter(grammar.rules().filter(is_operand).map(Symbol::Rule));
        let mut shapes = Vec::new();
        for production in grammar.productions().map(|id| grammar.production(id)) {
            if let [head, rest @ ..] = &production.symbols[..]
                && operands.contains(head)
                && forms[production.rule.index()]
            {
                let mut first = grammar.token_set();
                analysis.add_first(rest, &mut first);
                shapes.extend(first.iter().map(|token| (token, rest)));
            }
        }
        let is_caret_xor =
            shapes.iter().any(|&(token, _)| has("| & **", &spelling(grammar, token)));
        let continuing = vec![None; grammar.tokens().len()];
        let mut operators = Self { grammar, operands, forms, continuing, is_caret_xor };
        for (token, rest) in shapes {
            let level = match rest {
                [only] if operators.operands.contains(only) => Level::Adjacent,
                [.., last] if operators.operands.contains(last) => operators.infix(token),
                _ => Level::Postfix,
            };
            let known = &mut operators.continuing[token.index()];
            *known = Some(known.map_or(level, |known| known.min(level)));
        }
        operators
    }

    /// The level of `token` where it comes after an operand.
    pub fn continuing(&self, token: TokenId) -> Option<Level> {
        self.continuing[token.index()]
    }

    /// The level of a production that ends with an operand.
    pub fn ending(&self, production: &Production) -> Option<Level> {
        let is_operand = |symbol: Symbol| self.operands.contains(&symbol);
        let (_, before) = production.symbols.split_last().filter(|(last, _)| is_operand(**last))?;
        self.forms[production.rule.index()].then(|| match *before {
            [only] if is_operand(only) => Level::Adjacent,
            [first, Symbol::Token(token), ..] if is_operand(first) => self.infix(token),
            [first, ..] if is_operand(first) => Level::OtherInfix,
            [_] => Level::Prefix,
            // A cast.
            [Symbol::Token(token), ..] if spelling(self.grammar, token) == "(" => Level::Prefix,
            _ => Level::OpenEnded,
        })
    }

    /// The level of a token or a name on one of the grammar's own lines.
    pub fn declared(&self, token: TokenId) -> Option<Level> {
        let productions = self.grammar.productions().map(|id| self.grammar.production(id));
        let mut users = productions.filter(|it| it.precedence_token == Some(token));
        self.continuing(token).or_else(|| users.find_map(|production| self.ending(production)))
    }

    /// Whether languages differ on putting `token` at `level`. `None` is a new name.
    pub fn is_guess(&self, level: Level, token: Option<TokenId>) -> bool {
        let spelling = token.map(|token| spelling(self.grammar, token)).unwrap_or_default();
        match level {
            Level::Customary(_) => has(DISPUTED, &spelling),
            // Words such as `not` and `as` often bind less tightly than signs do.
            Level::Prefix | Level::Postfix => spelling.starts_with(char::is_alphabetic),
            Level::OpenEnded | Level::OtherInfix | Level::Adjacent => true,
        }
    }

    fn infix(&self, token: TokenId) -> Level {
        let spelling = spelling(self.grammar, token);
        let spelling = if spelling == "^" && self.is_caret_xor { XOR } else { &spelling };
        let level = CUSTOMARY.iter().position(|(_, spellings)| has(spellings, spelling));
        level.map_or(Level::OtherInfix, Level::Customary)
    }
}

fn spelling(grammar: &Grammar, token: TokenId) -> String {
    grammar.name(token).trim_matches(['"', '\'']).to_lowercase()
}

fn has(spellings: &str, spelling: &str) -> bool {
    spellings.split(' ').any(|it| it == spelling)
}
