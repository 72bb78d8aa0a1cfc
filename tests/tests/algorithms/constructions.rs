//! Properties of the constructions on seeded random grammars.

use crate::reference;
use sentential_core::analysis::Analysis;
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ll;
use sentential_core::lr::{Classes, Construction, RunError, Table};
use sentential_tests::earley::Earley;
use sentential_tests::notation::{self, spell, write};
use sentential_tests::random::{self, Rng};
use std::collections::BTreeSet;

fn grammars(count: u64) -> impl Iterator<Item = (Grammar, Rng)> {
    (0..count).map(Rng::new).map(|mut rng| (random::grammar(&mut rng), rng))
}

fn table(grammar: &Grammar, construction: Construction) -> Table<'_> {
    Table::new(grammar, construction).expect("a small automaton")
}

#[test]
fn conflict_free_tables_accept_what_earley_accepts() {
    let (mut accepted, mut rejected) = (0, 0);
    for (grammar, mut rng) in grammars(3000) {
        let mut tables: Vec<_> =
            Construction::ALL.iter().map(|&kind| table(&grammar, kind)).collect();
        tables.retain(|table| table.conflicts().is_empty());
        let predictive =
            Some(ll::Table::new(&grammar)).filter(|table| table.conflicts().is_empty());
        let earley = Earley::new(&grammar);
        for &start in grammar.starts().iter().filter(|_| !tables.is_empty() || predictive.is_some())
        {
            for input in random::inputs(&mut rng, &grammar, start, 12) {
                let failure = earley.check(start, &input).err();
                let wanted =
                    failure.map(|failure| RunError::Unexpected { position: failure.position });
                let runs = tables.iter().map(|table| table.run(start, &input));
                for run in runs.chain(predictive.iter().map(|table| table.run(start, &input))) {
                    *(if run.is_ok() { &mut accepted } else { &mut rejected }) += 1;
                    assert_eq!(
                        run.err(),
                        wanted,
                        "{} on {}",
                        write(&grammar),
                        spell(&grammar, input.clone())
                    );
                }
                assert!(earley.count_parses(start, &input) < 2, "{}", write(&grammar));
            }
        }
    }
    assert!(accepted > 20_000 && rejected > 20_000, "{accepted} and {rejected}");
}

#[test]
fn the_classes_nest() {
    let mut weakest = [0; 5];
    for (grammar, _) in grammars(3000) {
        let is_clean = |&kind: &Construction| table(&grammar, kind).conflicts().is_empty();
        let clean: Vec<bool> = Construction::ALL.iter().map(is_clean).collect();
        assert!(clean.is_sorted() && clean[3] == clean[4], "{clean:?}: {}", write(&grammar));
        let ll1 = ll::Table::new(&grammar).conflicts().is_empty();
        assert!(clean[4] || !ll1, "{}", write(&grammar));

        let Classes { ll1: is_ll1, lr0, slr, lalr, lr1, .. } = Classes::of(&grammar).unwrap();
        assert_eq!([is_ll1, lr0, slr, lalr, lr1], [ll1, clean[0], clean[1], clean[2], clean[4]]);
        weakest[clean[..4].iter().filter(|&&clean| !clean).count()] += 1;
    }
    assert!(weakest.iter().all(|&count| count >= 20), "a class is hardly met: {weakest:?}");
}

#[test]
fn item_sets_are_those_of_the_definitions() {
    for (grammar, _) in grammars(1000) {
        let analysis = Analysis::new(&grammar);
        if !grammar.rules().all(|rule| analysis.productive(rule)) {
            continue;
        }
        for (rule, first) in grammar.rules().zip(reference::first_sets(&grammar)) {
            let found = analysis
                .first(rule)
                .iter()
                .map(Some)
                .chain(analysis.nullable(rule).then_some(None));
            assert_eq!(found.collect::<BTreeSet<_>>(), first, "{}", write(&grammar));
        }
        let canonical = reference::canonical_collection(&grammar);
        for rule in grammar.rules() {
            let items =
                canonical.iter().flatten().filter(|item| item.0.is_some() && item.1 == rule);
            let follow: BTreeSet<_> = items.map(|item| item.3).collect();
            assert!(analysis.follow(rule).iter().eq(follow), "{}", write(&grammar));
        }
        for (kind, wanted) in
            [(Construction::Lalr, reference::merged(&canonical)), (Construction::Lr1, canonical)]
        {
            let table = table(&grammar, kind);
            let mut found: Vec<_> =
                table.states().map(|state| reference::item_set(&table, state)).collect();
            found.sort();
            assert_eq!(found, Vec::from_iter(wanted), "{kind}: {}", write(&grammar));
        }
    }
}

#[test]
fn ielr_decides_as_canonical_lr1_does() {
    let mut lalr_differs = 0;
    for (mut grammar, mut rng) in grammars(5000) {
        if !rng.one_in(4) {
            random::add_precedence(&mut rng, &mut grammar);
        }
        let [lalr, ielr, canonical] = [Construction::Lalr, Construction::Ielr, Construction::Lr1]
            .map(|kind| table(&grammar, kind));
        assert_eq!(reference::disagreement(&canonical, &ielr), None, "{}", write(&grammar));
        assert_eq!(
            ielr.conflicts().is_empty(),
            canonical.conflicts().is_empty(),
            "{}",
            write(&grammar)
        );
        assert!(ielr.states().len() <= canonical.states().len(), "{}", write(&grammar));
        if lalr.conflicts().is_empty() && lalr.settled().is_empty() {
            assert_eq!(ielr.states().len(), lalr.states().len(), "{}", write(&grammar));
        }
        lalr_differs += usize::from(reference::disagreement(&canonical, &lalr).is_some());
    }
    assert!(lalr_differs > 300, "only {lalr_differs} grammars needed a split");
}

/// The example from Denny and Malloy's paper, where LALR has no conflict left but rejects a sentence.
#[test]
fn ielr_splits_where_precedence_hides_the_damage() {
    let grammar = notation::grammar("left a; S -> a A a | b A b; A -> a | a a");
    let (start, input) = (grammar.starts()[0], notation::tokens(&grammar, "b a a b"));
    assert!(table(&grammar, Construction::Lalr).run(start, &input).is_err());
    assert!(table(&grammar, Construction::Ielr).run(start, &input).is_ok());
}

#[test]
fn tables_with_conflicts_end_and_accept_only_sentences() {
    let mut endless = 0;
    for (mut grammar, mut rng) in grammars(2000) {
        random::add_precedence(&mut rng, &mut grammar);
        let (start, earley) = (grammar.starts()[0], Earley::new(&grammar));
        let (lr, ll) = (table(&grammar, rng.pick(Construction::ALL)), ll::Table::new(&grammar));
        for input in random::inputs(&mut rng, &grammar, start, 6) {
            for run in [lr.run(start, &input), ll.run(start, &input)] {
                assert!(run.is_err() || earley.accepts(start, &input), "{}", write(&grammar));
                endless += usize::from(matches!(run, Err(RunError::Endless { .. })));
            }
        }
    }
    assert!(endless > 100, "only {endless} runs met a loop");
}

#[test]
fn shortest_sentences_are_sentences_and_none_is_shorter() {
    for (grammar, mut rng) in grammars(1000) {
        let (analysis, earley) = (Analysis::new(&grammar), Earley::new(&grammar));
        for rule in grammar.rules() {
            let Some(shortest) = analysis.shortest(rule) else {
                assert!(earley.check(rule, &[]).is_err_and(|failure| failure.expected.is_empty()));
                continue;
            };
            assert!(earley.accepts(rule, &shortest), "{}", write(&grammar));
            let other = random::sentence(&mut rng, &grammar, &analysis, rule, 3).unwrap();
            assert!(shortest.len() <= other.len(), "{}", write(&grammar));
        }
    }
}

#[test]
fn a_run_refuses_what_is_not_its_input() {
    let grammar = notation::grammar("S -> A; A -> ε");
    let (lr, ll) = (table(&grammar, Construction::Ielr), ll::Table::new(&grammar));
    let Some(Symbol::Token(end)) = grammar.find("$") else { panic!("no end of input") };
    for (rule, error) in [("S", RunError::Unexpected { position: 0 }), ("A", RunError::NotAStart)] {
        assert_eq!(lr.run(notation::rule(&grammar, rule), &[end]), Err(error));
        assert_eq!(ll.run(notation::rule(&grammar, rule), &[end]), Err(error));
    }
}
