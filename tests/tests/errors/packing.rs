//! The compressed tables at their extremes.

use crate::harness::Parser;
use sentential_core::analysis::Analysis;
use sentential_core::compile::construct::construct;
use sentential_core::grammar::{Grammar, StateId};
use sentential_core::lr::{Construction, Table};
use sentential_core::machine::options::{Algorithm, ExpectedConflicts, Options};
use sentential_core::machine::pack::{MAX_ENTRIES, check_machine};
use sentential_core::machine::{Machine, Move, State};
use sentential_tests::random::{self, Rng};
use sentential_tests::{notation, yacc};

/// The LALR machine, with conflicts resolved as Bison resolves them.
fn resolved(grammar: &Grammar, table: &Table) -> Machine {
    let conflicts = Some(ExpectedConflicts {
        shift_reduce: table.shift_reduce_count(),
        reduce_reduce: table.reduce_reduce_count(),
        ..ExpectedConflicts::default()
    });
    let options = Options { algorithm: Algorithm::Lalr, conflicts, ..Options::default() };
    construct(grammar, &notation::origins(grammar), &options, &mut Vec::new()).unwrap()
}

#[test]
fn too_many_states_is_an_error_that_gives_the_limit() {
    let machine = Machine { states: vec![State::default(); MAX_ENTRIES + 1], starts: Vec::new() };
    let message = check_machine(&Grammar::new(), &machine).unwrap_err().to_string();
    assert_eq!(message, "this parser needs 65534 states, and its tables hold at most 65533");
}

#[test]
fn endless_empty_reductions_are_a_syntax_error() {
    // State 0 reduces `A -> ε` and goes to itself, as it can where a conflict was resolved.
    let grammar = notation::grammar("S -> A S b | a; A -> ε");
    let rule = notation::rule(&grammar, "A");
    let input = notation::tokens(&grammar, "b");
    let mut tokens = grammar.token_set();
    tokens.insert(input[0]);
    let moves = vec![(Move::Reduce(grammar.alternatives(rule)[0]), tokens)];
    let state = State { moves, gotos: vec![(rule, StateId::new(0))], ..State::default() };
    let machine = Machine { states: vec![state], starts: vec![StateId::new(0)] };
    let error = Parser::new(&grammar, &machine, 1, None).parse(&input).unwrap_err();
    assert_eq!((error.span(), error.expected()), ((0..1).into(), &[][..]));
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn real_grammars_parse_as_their_plain_tables_do() {
    for name in ["awk", "c11", "php", "postgres"] {
        let grammar = yacc::load(name);
        let table = Table::new(&grammar, Construction::Lalr).unwrap();
        let parser = Parser::new(&grammar, &resolved(&grammar, &table), 1, None);
        let (analysis, start) = (Analysis::new(&grammar), grammar.starts()[0]);
        let (mut rng, mut accepted) = (Rng::new(1), 0);
        for round in 0..300 {
            let mut input = random::sentence(&mut rng, &grammar, &analysis, start, 40).unwrap();
            if round % 3 == 0 {
                random::mutate(&mut rng, &grammar, &mut input);
            }
            let accepts = table.run(start, &input).is_ok();
            assert_eq!(parser.parse(&input).is_ok(), accepts, "{name}: {input:?}");
            accepted += usize::from(accepts);
        }
        assert!(accepted > 50, "{name}: {accepted}");
    }
}
