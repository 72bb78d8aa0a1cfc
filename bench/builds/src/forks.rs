//! Times input that forks, beside Bison's `%glr-parser`.

use bench_common::markdown::Limit::AtMost;
use bench_common::markdown::Targets;

use crate::{Result, literal, race};

const TOKENS: [(char, &str); 9] = [
    ('a', "NAME"),
    ('(', "OPEN"),
    (')', "CLOSE"),
    (',', "COMMA"),
    ('=', "ARROW"),
    ('<', "LESS"),
    ('>', "MORE"),
    ('+', "PLUS"),
    (';', "SEMI"),
];

/// Each with its statements, in which a character is a token.
const INPUTS: [(&str, &str); 3] = [
    ("Arrow functions and tuples", "(a)=a+a; (a,a,a); (a,a)=(a)=a(a); a+(a,a+a); a((a)=a,(a));"),
    ("Generic calls, which are ambiguous", "a<a>(a); a<a+a; a<a>(a,a+a); a(a<a,a>a);"),
    ("No fork", "a+a(a,a); a(a(a)+a); a>a+a;"),
];

pub fn compare() -> Result<()> {
    let ours = race::ours("forks", include_str!("forks/grammar.rs.txt").to_owned())?;
    let bison = race::bison("forks", &TOKENS.map(|it| it.1), include_str!("forks/rules.y"))?;
    let mut targets = Targets::default();
    for (name, text) in INPUTS {
        let kind = |letter| TOKENS.iter().position(|it| it.0 == letter).map(|kind| kind as u16);
        let statements = text.split(' ').map(|it| it.chars().filter_map(kind).collect());
        println!("{name}:\n");
        let input = race::stream("forks", &Vec::from_iter(statements))?;
        let ratio = race::run([ours.clone(), bison.clone()], &input)?;
        targets.add(format!("{name}: time against Bison"), Some(ratio), AtMost(1.2));
    }
    literal::measure(&mut targets)?;
    targets.print();
    Ok(())
}
