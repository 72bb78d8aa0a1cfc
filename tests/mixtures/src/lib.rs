//! Seeded random grammars that mix all features, and the comparison of parsers with the reference.
//!
//! A new feature joins in four places: the reference's model and meaning, then `draw` and `write`.

pub mod actions;
pub mod check;
pub mod deciding;
mod draw;
pub mod forked;
pub mod inputs;
pub mod interpret;
mod qualified;
pub mod trees;
pub mod write;

use fastrand::Rng;
use inputs::Focus;
use sentential_core::compile::prepare;
use sentential_core::diagnostic::has_errors;
use sentential_core::front::resolve;
use sentential_core::machine::quiet::count_conflicts;
pub use sentential_reference::model::Grammar;

/// How many arms are tried on a grammar. It keeps those that leave it without conflicts.
const TRIES: usize = 20;
const TRIES_WITH_FORKS: usize = 7;
const MAX_OPTIONS_WITH_FORKS: usize = 6;

pub const ALGORITHMS: [&str; 11] =
    ["lr0", "slr", "lalr", "ielr", "lr1", "glr", "lr(2)", "lr(4)", "ll1", "ll(2)", "ll(4)"];

pub struct Mixture {
    pub grammar: Grammar,
    /// The one that it was grown for. Others may take it too.
    pub algorithm: &'static str,
    pub inputs: Vec<String>,
}

impl Mixture {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (grammar, algorithm, may_fork) = sow(rng);
        let is_general = may_fork || algorithm == "glr";
        let tries = if is_general { TRIES_WITH_FORKS } else { TRIES };
        let grammar = grow(rng, grammar, algorithm, may_fork, tries);
        Self::finish(rng, grammar, algorithm, Focus::NONE)
    }

    /// Draws what cannot cause a conflict: weights, nodes and texts.
    fn finish(rng: &mut Rng, mut grammar: Grammar, algorithm: &'static str, focus: Focus) -> Self {
        if algorithm == "glr" || grammar.has_forks() {
            draw::add_weights(rng, &mut grammar);
        }
        if !grammar.is_extern && !grammar.is_bytes {
            draw::add_tree(rng, &mut grammar);
        }
        Self { inputs: inputs::draw(rng, &grammar, focus), grammar, algorithm }
    }
}

/// A small grammar, the algorithm that it is to be grown for, and whether its arms may get `#[fork]`.
fn sow(rng: &mut Rng) -> (Grammar, &'static str, bool) {
    let algorithm = draw::pick(
        rng,
        &[
            "lr0", "slr", "lalr", "ielr", "ielr", "lr(2)", "lr(4)", "ll1", "ll1", "ll1", "ll(2)",
            "ll(4)", "glr", "glr",
        ],
    );
    let may_fork = ["slr", "lalr", "ielr"].contains(&algorithm) && draw::one_in(rng, 2);
    let mut grammar = draw::seedling(rng);
    // A fork nearly always hangs on a condition that is drawn at random, and seldom lies among
    // operators. `forked` draws those mixtures.
    let is_general = may_fork || algorithm == "glr";
    let is_unfit = |it: &Grammar| {
        it.has_conditions() || !it.levels.is_empty() || draw::may_split_other_token(it)
    };
    while is_general && is_unfit(&grammar) || !builds(&grammar, algorithm) {
        grammar = draw::seedling(rng);
    }
    (grammar, algorithm, may_fork)
}

/// Growing arm by arm gives far denser grammars than drawing whole ones until one fits.
fn grow(
    rng: &mut Rng,
    mut grammar: Grammar,
    algorithm: &str,
    may_fork: bool,
    tries: usize,
) -> Grammar {
    let is_general = may_fork || algorithm == "glr";
    for _ in 0..tries {
        let mut larger = draw::with_another_arm(rng, &grammar);
        // No conflict keeps an arm with many options out, and each multiplies the readings.
        if is_general && count_options(&larger) > MAX_OPTIONS_WITH_FORKS {
            continue;
        }
        if may_fork && !builds(&larger, algorithm) {
            draw::add_forks(rng, &mut larger);
        }
        if builds(&larger, algorithm) {
            grammar = larger;
        }
    }
    grammar
}

fn count_options(grammar: &Grammar) -> usize {
    format!("{:?}", grammar.rules).matches("Optional").count()
}

/// Whether the macro takes the grammar. This spares explaining conflicts that nobody reads.
pub fn builds(grammar: &Grammar, algorithm: &str) -> bool {
    if grammar.has_forks() && (algorithm.starts_with("ll") || algorithm.contains('(')) {
        return false;
    }
    let source = write::grammar(grammar, algorithm);
    let resolved = resolve::read(source.parse().expect("Rust tokens"));
    assert!(!has_errors(&resolved.diagnostics), "{source}\n{:#?}", resolved.diagnostics);
    let prepared = prepare(&resolved.spec.expect("a struct"), resolved.diagnostics);
    // That limit is for hostile grammars, so a drawn one reaches it only through a fault.
    let is_given_up = prepared.diagnostics.iter().any(|it| it.message.contains("too many copies"));
    assert!(!is_given_up, "too many copies in\n{source}");
    let reads_ahead = looks_ahead(grammar, algorithm);
    let (lowered, algorithm) = (&prepared.lowered, prepared.options.algorithm);
    !has_errors(&prepared.diagnostics)
        && count_conflicts(&lowered.grammar, &lowered.origins, algorithm) == Some((0, 0))
        && (!reads_ahead || !grammar.has_conditions() || prepared.finish().parser.is_some())
}

/// Whether the parser may read past a token before it takes that.
pub fn looks_ahead(grammar: &Grammar, algorithm: &str) -> bool {
    lookahead(grammar, algorithm) > 1
}

/// Whether the parser follows several readings for as long as it takes.
pub fn is_general(grammar: &Grammar, algorithm: &str) -> bool {
    algorithm.starts_with("glr") || grammar.has_forks()
}

/// The most tokens that the parser looks at to take the first of them.
pub fn lookahead(grammar: &Grammar, algorithm: &str) -> usize {
    if is_general(grammar, algorithm) {
        return usize::MAX;
    }
    algorithm.split(['(', ')']).nth(1).map_or(1, |count| count.parse().unwrap())
}
