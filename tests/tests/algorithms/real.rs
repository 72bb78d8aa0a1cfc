//! Real grammars, with Bison as the oracle.

use crate::{build, examples, reference};
use sentential_core::explain::{Kind, Loss};
use sentential_core::lr::{Construction, Table};
use sentential_core::machine::options::Algorithm;
use sentential_tests::earley::Earley;
use sentential_tests::yacc;

/// The states as Bison counts them, with one after the end of input, and the conflicts.
fn figures(table: &Table<'_>) -> [usize; 3] {
    [table.states().len() + 1, table.shift_reduce_count(), table.reduce_reduce_count()]
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn counts_match_bison_and_ielr_acts_as_canonical_lr1() {
    let expected = yacc::expected();
    assert_eq!(expected.len(), 10);
    for (name, columns) in expected {
        let grammar = yacc::load(&name);
        assert_eq!(grammar.productions().len(), columns["rules"], "{name}");
        let bison =
            |kind: &str| ["states", "sr", "rr"].map(|figure| columns[&format!("{kind}_{figure}")]);
        let table = |construction| Table::new(&grammar, construction).unwrap();
        assert_eq!(figures(&table(Construction::Lalr)), bison("lalr"), "{name}");

        let ielr = table(Construction::Ielr);
        let (ours, theirs) = (figures(&ielr), bison("ielr"));
        assert!(ours[0].abs_diff(theirs[0]) * 50 <= theirs[0], "{name}: {ours:?}");
        assert_eq!(ours[1..], theirs[1..], "{name}");

        if columns.contains_key("canonical_states") {
            let canonical = table(Construction::Lr1);
            assert_eq!(figures(&canonical), bison("canonical"), "{name}");
            assert_eq!(reference::disagreement(&canonical, &ielr), None, "{name}");
        }
    }
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn canonical_lr1_gives_up_on_postgres_and_names_ielr() {
    let (outcome, diagnostics) = build(&yacc::load("postgres"), Algorithm::Lr1);
    assert!(outcome.machine.is_none());
    assert!(diagnostics[0].message.contains("use `ielr`"), "{diagnostics:?}");
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn every_conflict_gets_a_valid_example_and_a_fix() {
    for name in ["awk", "lua", "c11", "postgres"] {
        let mut grammar = yacc::load(name);
        if name == "postgres" {
            grammar.tokens().for_each(|token| grammar.set_precedence(token, None));
        }
        let explanations = build(&grammar, Algorithm::Ielr).0.explanations;
        assert!(!explanations.is_empty(), "{name}");
        examples::assert_all_conflicts_explained(&grammar, Construction::Ielr, &explanations);
        for explanation in &explanations {
            examples::assert_valid(&grammar, Algorithm::Ielr, explanation);
            assert!(!explanation.fixes[0].loses_inputs(), "{name}");
            for fix in &explanation.fixes {
                if let Loss::Found(start, tokens) = &fix.loss {
                    assert!(Earley::new(&grammar).accepts(*start, tokens), "{name}");
                }
            }
        }
    }
}

/// Lua itself reads on at `(`, and so refuses `a = b (c).d = e`.
#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn a_statement_of_lua_that_begins_with_a_bracket_is_found_to_be_lost() {
    let explanations = build(&yacc::load("lua"), Algorithm::Ielr).0.explanations;
    let found = explanations.iter().find(|found| found.kind == Kind::ShiftReduce).unwrap();
    assert!(found.fixes[0].edit.forks() && found.fixes[1].loses_inputs());
}
