//! Random grammars that use the whole language of rules, for `tests/compiled/sugared.rs`.

mod derive;
mod draw;
mod write;

use crate::random::Rng;
use sentential_core::analysis::{Analysis, cycles};
use sentential_core::compile::compile;
use sentential_core::front::lower::{TailEnd, lower};
use sentential_core::front::resolve;
use sentential_core::machine::quiet::machine_without_conflicts;

/// How many arms are tried on a grammar. It keeps those that leave it without conflicts.
const TRIES: usize = 32;
/// Keeps the test quick to compile.
const MAX_STATES: usize = 120;

const DIRECT: [&str; 4] = [
    "ielr, optimize = speed",
    "ll1, optimize = speed",
    "ielr, optimize = size",
    "ll1, optimize = size",
];
/// The parsers that are compared, for each sample in turn. The first two must accept the grammar.
const OPTIONS: [&[&str]; 6] = [
    &DIRECT,
    &DIRECT,
    &["ielr, optimize = speed", "lr1, optimize = size"],
    &DIRECT,
    &["lr(2)", "ll(2)"],
    &["ielr, max_depth = 3", "ll1, max_depth = 3"],
];

#[derive(Clone)]
enum Term {
    Literal(char),
    /// A token whose value is not `Copy`.
    Digit,
    Rule(usize),
    Error,
    Optional(Box<Term>),
    List {
        item: Box<Term>,
        separator: Option<Box<Term>>,
        may_be_empty: bool,
        may_trail: bool,
    },
    Group(Vec<Vec<Term>>),
}

#[derive(Clone)]
struct Part {
    term: Term,
    binds_value: bool,
    binds_span: bool,
}

#[derive(Clone)]
struct Arm {
    attribute: &'static str,
    parts: Vec<Part>,
    has_action: bool,
    binds_span: bool,
}

#[derive(Clone)]
struct Rule {
    is_entry: bool,
    is_inline: bool,
    /// The first uses only earlier rules, so a derivation can always end.
    arms: Vec<Arm>,
}

#[derive(Clone)]
struct Grammar {
    /// Precedence lines. Without them the grammar is unambiguous.
    levels: String,
    rules: Vec<Rule>,
}

/// A slice of `count` samples, as Rust code.
pub fn samples(seed: u64, count: usize) -> String {
    let mut rng = Rng::new(seed);
    let samples = (0..count).map(|index| {
        let options = OPTIONS[index % OPTIONS.len()];
        let grammar = grow(&mut rng, options, index % 4 == 1 || index % 12 == 2);
        let mut cases = derive::cases(&mut rng, &grammar);
        if options[0].contains("max_depth") {
            cases.iter_mut().for_each(|case| case.wanted = None);
        }
        write::sample(&grammar, options, &cases)
    });
    format!("&[{}]", samples.collect::<String>())
}

/// Growing arm by arm gives far denser grammars than drawing whole ones until one fits.
fn grow(rng: &mut Rng, options: &[&str], has_operators: bool) -> Grammar {
    let mut grammar = draw::seedling(rng, has_operators);
    for _ in 0..TRIES {
        let larger = draw::with_another_arm(rng, &grammar);
        if options[..2].iter().all(|options| builds(&larger, options)) {
            grammar = larger;
        }
    }
    grammar
}

fn builds(grammar: &Grammar, options: &str) -> bool {
    let resolved = resolve::read(write::body(grammar, options).parse().expect("Rust tokens"));
    let (spec, mut diagnostics) = (resolved.spec.expect("a struct"), resolved.diagnostics);
    let plain = lower(&spec, TailEnd::Arm, &mut diagnostics).grammar;
    // Asking this first saves explaining conflicts that nobody reads.
    cycles(&plain, &Analysis::new(&plain)).is_empty()
        && machine_without_conflicts(&plain, spec.options.algorithm)
            .is_some_and(|machine| machine.states.len() <= MAX_STATES)
        && compile(&spec, diagnostics).parser.is_some()
}

impl Term {
    fn is_literal(&self) -> bool {
        matches!(self, Self::Literal(_))
    }

    fn mentions(&self, rule: usize) -> bool {
        match self {
            Self::Rule(own) => *own == rule,
            Self::Optional(inner) | Self::List { item: inner, .. } => inner.mentions(rule),
            Self::Group(alternatives) => alternatives.iter().flatten().any(|t| t.mentions(rule)),
            Self::Literal(_) | Self::Digit | Self::Error => false,
        }
    }

    /// Whether its type is that of all rules.
    fn is_node(&self) -> bool {
        matches!(self, Self::Digit | Self::Rule(_))
    }
}
