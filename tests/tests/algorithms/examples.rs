//! The examples and fixes of conflict reports, checked on seeded random grammars.

use crate::{build, compiled, text};
use sentential_core::analysis::Analysis;
use sentential_core::diagnostic::has_errors;
use sentential_core::explain::{
    Decision, Derivation, Evidence, Explanation, Fix, ItemDerivation, Kind, Piece, PrecedenceFix,
};
use sentential_core::grammar::Associativity::Left;
use sentential_core::grammar::{Grammar, Precedence, Prefer, RuleId, Symbol, TokenId};
use sentential_core::lr::{Construction, Table};
use sentential_core::machine::options::Algorithm;
use sentential_tests::earley::Earley;
use sentential_tests::notation::write;
use sentential_tests::random::{self, Rng};
use sentential_tests::source::{self, Style};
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
    if let (Evidence::Ambiguous, Symbol::Rule(root)) = (explanation.evidence, roots[0]) {
        assert_eq!(ours.derivation.leaves(), theirs.derivation.leaves());
        assert_ne!(tree(&ours.derivation), tree(&theirs.derivation));
        let (before, after) = ours.derivation.leaves();
        let sentence = before.into_iter().chain(after).flat_map(|symbol| match symbol {
            Symbol::Token(token) => vec![token],
            Symbol::Rule(rule) => analysis.shortest(rule).unwrap(),
        });
        assert_eq!(earley.count_parses(root, &sentence.collect::<Vec<TokenId>>()), 2);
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

/// The source of `grammar` after doing what the fix says, without the code that checked it.
fn mended(mut grammar: Grammar, mut algorithm: Algorithm, fix: &Fix) -> String {
    let mut inline: &[RuleId] = &[];
    match fix {
        Fix::Algorithm { algorithm: other, .. } => algorithm = *other,
        Fix::Inline(rules) => inline = rules,
        Fix::PreferShift(arms) => {
            arms.iter().for_each(|&arm| grammar.set_prefer(arm, Some(Prefer::Shift)));
        }
        Fix::Associate(token) => {
            let line = grammar.precedence(*token).unwrap();
            for token in grammar.tokens() {
                if grammar.precedence(token) == Some(line) {
                    grammar.set_precedence(token, Some(Precedence::new(line.level, Left)));
                }
            }
        }
        Fix::Precedence(fix) => {
            add_lines(&mut grammar, fix);
            inline = &fix.inline;
        }
    }
    let options = match algorithm {
        Algorithm::Ll(1) => "ll1".to_owned(),
        _ => format!("{algorithm:?}").to_lowercase().replace("lrk", "lr"),
    };
    let mut text = source::macro_input(&grammar, &options, Style::Plain);
    for header in inline.iter().map(|rule| format!("rule r{} ", rule.index())) {
        text = text.replace(&header, &format!("#[inline] {header}"));
    }
    text
}

fn add_lines(grammar: &mut Grammar, fix: &PrecedenceFix) {
    let mut lines = fix.lines.clone();
    for (name, arms) in &fix.marks {
        let token = grammar.add_token(name);
        arms.iter().for_each(|&arm| grammar.set_precedence_token(arm, Some(token)));
        lines.push((Left, vec![token]));
    }
    for (level, (associativity, tokens)) in (100..).zip(lines) {
        for token in tokens {
            grammar.set_precedence(token, Some(Precedence::new(level, associativity)));
        }
    }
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
        if let [only] = &outcome.explanations[..] {
            for fix in &only.fixes {
                let source = mended(grammar.clone(), algorithm, fix);
                let errors = compiled(&source).diagnostics;
                assert!(!has_errors(&errors), "{fix:?} gives {source}{errors:#?}");
            }
        }
    }
    tally
}

#[test]
fn lr_examples_are_legal_and_fixes_work() {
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
fn ll_examples_are_legal_and_fixes_work() {
    let tally =
        check_random_grammars(1000..1300, &[(Algorithm::Ll(1), None), (Algorithm::Ll(2), None)]);
    assert!(tally.len() == 2 && tally.values().flatten().all(|&count| count >= 10), "{tally:?}");
}
