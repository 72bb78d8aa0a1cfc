//! PostgreSQL's grammar as one `grammar!` call, with an action on each of its 3,207 productions.

#[cfg(has_data)]
mod parser {
    #![allow(deprecated, reason = "some of its precedences decide nothing, which is a warning")]

    use sentential_tests::source::node;

    include!(concat!(env!("OUT_DIR"), "/postgres.rs"));

    pub fn parse(text: &str) -> Result<String, sentential::Error> {
        Parser.parse_r0(text)
    }
}

#[cfg(not(has_data))]
mod parser {
    pub fn parse(_: &str) -> Result<String, sentential::Error> {
        panic!("the parser is only built with SENTENTIAL_DATA")
    }
}

use parser::parse;
use sentential_core::analysis::Analysis;
use sentential_core::lr::{Construction, RunError, Table};
use sentential_tests::earley::Earley;
use sentential_tests::random::{self, Rng};
use sentential_tests::source::{self, Style};
use sentential_tests::{notation, yacc};

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn statements_parse_and_mistakes_are_placed() {
    for statement in [
        "SELECT IDENT COMMA ICONST FROM IDENT WHERE IDENT EQ ICONST PLUS ICONST ORDER BY IDENT DESC",
        "CREATE TABLE IDENT LPAREN IDENT INTEGER PRIMARY KEY COMMA IDENT TEXT_P NOT NULL_P RPAREN",
        "UPDATE IDENT SET IDENT EQ SCONST SEMI DELETE_P FROM IDENT",
    ] {
        assert_eq!(parse(statement).err(), None, "{statement}");
    }
    for (before, after) in
        [("SELECT IDENT FROM ", "WHERE IDENT"), ("SELECT ICONST LT ICONST ", "LT ICONST")]
    {
        assert_eq!(parse(&format!("{before}{after}")).unwrap_err().span().start, before.len());
    }
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn random_inputs_give_the_trees_and_errors_of_the_table() {
    let grammar = yacc::load("postgres");
    let (analysis, earley, start) =
        (Analysis::new(&grammar), Earley::new(&grammar), grammar.starts()[0]);
    let (table, used) =
        (Table::new(&grammar, Construction::Ielr).unwrap(), source::used_tokens(&grammar));
    let (mut rng, mut counts) = (Rng::new(0), [0; 2]);
    for round in 0..3000 {
        let mut input = random::sentence(&mut rng, &grammar, &analysis, start, 80).unwrap();
        if round % 3 == 1 {
            random::mutate(&mut rng, &grammar, &mut input);
            input.retain(|token| used.contains(token));
        }
        let wanted =
            source::value(&table, Style::Plain, start, &input).map_err(|error| match error {
                RunError::Unexpected { position } => {
                    source::spans(&grammar, &input)[position].clone()
                }
                _ => panic!("{error}"),
            });
        let text = notation::spell(&grammar, input.clone());
        assert_eq!(parse(&text).map_err(|error| error.span().into()), wanted, "{text}");
        if round < 200 && wanted.is_ok() {
            assert!(earley.accepts(start, &input), "{text}");
        }
        counts[usize::from(wanted.is_err())] += usize::from(input.len() > 3);
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}
