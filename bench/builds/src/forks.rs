//! Times input that forks, beside Bison's `%glr-parser`.

use crate::{Result, race};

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
    for (name, text) in INPUTS {
        let kind = |letter| TOKENS.iter().position(|it| it.0 == letter).map(|kind| kind as u16);
        let statements = text.split(' ').map(|it| it.chars().filter_map(kind).collect());
        println!("{name}:\n");
        race::run(
            [ours.clone(), bison.clone()],
            &race::stream("forks", &Vec::from_iter(statements))?,
        )?;
    }
    Ok(())
}
