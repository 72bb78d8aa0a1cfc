//! The examples of conflict reports, checked on seeded random grammars.

use crate::{build, text};
use sentential_core::analysis::Analysis;
use sentential_core::diagnostic::has_errors;
use sentential_core::explain::{
    Decision, Derivation, Evidence, Explanation, ItemDerivation, Kind, Piece,
};
use sentential_core::grammar::{Grammar, Symbol, TokenId};
use sentential_core::lr::{Construction, Table};
use sentential_core::machine::options::Algorithm;
use sentential_tests::earley::Earley;
use sentential_tests::notation::write;
use sentential_tests::random::{self, Rng};
use std::collections::{BTreeMap, BTreeSet};

/// Checks each node against its production, and returns the root.
fn root_of_legal(grammar: &Grammar, earley: &Earley<'_>, side: &ItemDerivation) -> Symbol {
    let mut open = vec![(None, Vec::new())];
    for &piece in &side.derivation.pieces {
        let child = match piece {
            Piece::Open(production) => {
                open.push((Some(production), Vec::new()));
                continue;
            }
            Piece::Point => {
                let (production, children) = open.last().unwrap();
                assert_eq!((*production, children.len()), (side.production, side.position));
                continue;
            }
            Piece::Close => {
                let (production, children) = open.pop().unwrap();
                let production = grammar.production(production.unwrap());
                assert_eq!(production.symbols, children);
                production.rule.into()
            }
            Piece::Empty(rule) => {
                assert!(earley.accepts(rule, &[]));
                rule.into()
            }
            Piece::Leaf(symbol) => symbol,
        };
        open.last_mut().unwrap().1.push(child);
    }
    assert_eq!(side.derivation.pieces.iter().filter(|&&piece| piece == Piece::Point).count(), 1);
    let [(None, roots)] = &open[..] else { panic!("a node is left open") };
    assert_eq!(roots.len(), 1);
    roots[0]
}

fn tree(derivation: &Derivation) -> Vec<Piece> {
    derivation.pieces.iter().copied().filter(|&piece| piece != Piece::Point).collect()
}

pub fn assert_valid(grammar: &Grammar, algorithm: Algorithm, explanation: &Explanation) {
    let (analysis, earley) = (Analysis::new(grammar), Earley::new(grammar));
    let [ours, theirs] = &explanation.derivations;
    let roots = [ours, theirs].map(|side| root_of_legal(grammar, &earley, side));
    assert_ne!(ours.derivation, theirs.derivation);
    for (side, root) in [ours, theirs].into_iter().zip(roots) {
        let Symbol::Rule(root) = root else { panic!("a token is no root") };
        match side.derivation.leaves().1.first() {
            _ if algorithm == Algorithm::Lr0 && side.step == Decision::End => {}
            Some(&next) => assert_eq!(next, explanation.token.into()),
            None => assert!(analysis.follow(root).contains(explanation.token)),
        }
    }
    if explanation.evidence != Evidence::Separate {
        assert_eq!(roots[0], roots[1]);
        assert_eq!(ours.derivation.leaves().0, theirs.derivation.leaves().0);
    }
    let spell = |symbols: Vec<Symbol>| {
        let tokens = symbols.into_iter().flat_map(|symbol| match symbol {
            Symbol::Token(token) => vec![token],
            Symbol::Rule(rule) => analysis.shortest(rule).unwrap(),
        });
        tokens.collect::<Vec<TokenId>>()
    };
    let [(before, after), (other_before, other_after)] =
        [ours, theirs].map(|side| side.derivation.leaves());
    if let (Evidence::Ambiguous, Symbol::Rule(root)) = (explanation.evidence, roots[0]) {
        assert_eq!((&before, &after), (&other_before, &other_after));
        assert_ne!(tree(&ours.derivation), tree(&theirs.derivation));
        assert_eq!(earley.count_parses(root, &spell([before, after].concat())), 2);
    } else if explanation.evidence == Evidence::SharedPrefix {
        assert_ne!(spell(after), spell(other_after), "the two inputs are one");
    }
}

pub fn assert_all_conflicts_explained(
    grammar: &Grammar,
    construction: Construction,
    explanations: &[Explanation],
) {
    let table = Table::new(grammar, construction).unwrap();
    let conflicts = table.conflicts().iter().map(|found| (found.state, found.token));
    let explained = explanations.iter().flat_map(|explanation| explanation.conflicts.clone());
    assert_eq!(conflicts.collect::<BTreeSet<_>>(), explained.collect());
}

/// Names the grammar when a check in here fails.
struct Case<'a>(&'a Grammar, Algorithm);

impl Drop for Case<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("under {:?}: {}", self.1, write(self.0));
        }
    }
}

fn check_random_grammars(
    seeds: std::ops::Range<u64>,
    algorithms: &[(Algorithm, Option<Construction>)],
) -> BTreeMap<Kind, [usize; 2]> {
    let mut tally: BTreeMap<Kind, [usize; 2]> = BTreeMap::new();
    for mut rng in seeds.map(Rng::new) {
        let mut grammar = random::grammar(&mut rng);
        if rng.one_in(3) {
            random::add_precedence(&mut rng, &mut grammar);
        }
        let (algorithm, construction) = rng.pick(algorithms);
        let _case = Case(&grammar, algorithm);
        let (outcome, diagnostics) = build(&grammar, algorithm);
        assert_eq!(outcome.machine.is_none(), has_errors(&diagnostics));
        if let (Some(construction), [_, ..]) = (construction, &outcome.explanations[..]) {
            assert_all_conflicts_explained(&grammar, construction, &outcome.explanations);
        }
        for (explanation, diagnostic) in outcome.explanations.iter().zip(&diagnostics) {
            assert_valid(&grammar, algorithm, explanation);
            let is_ambiguous = explanation.evidence == Evidence::Ambiguous;
            assert_eq!(text(diagnostic).contains("ambigu"), is_ambiguous);
            tally.entry(explanation.kind).or_default()[usize::from(is_ambiguous)] += 1;
        }
    }
    tally
}

#[test]
fn lr_examples_are_legal() {
    let algorithms = [
        (Algorithm::Lr0, Some(Construction::Lr0)),
        (Algorithm::Slr, Some(Construction::Slr)),
        (Algorithm::Lalr, Some(Construction::Lalr)),
        (Algorithm::Ielr, Some(Construction::Ielr)),
        (Algorithm::Lr1, Some(Construction::Lr1)),
        (Algorithm::LrK(2), None),
    ];
    let tally = check_random_grammars(0..400, &algorithms);
    assert!(tally.len() == 2 && tally.values().flatten().all(|&count| count >= 10), "{tally:?}");
}

#[test]
fn ll_examples_are_legal() {
    let tally =
        check_random_grammars(1000..1300, &[(Algorithm::Ll(1), None), (Algorithm::Ll(2), None)]);
    assert!(tally.len() == 2 && tally.values().flatten().all(|&count| count >= 10), "{tally:?}");
}
