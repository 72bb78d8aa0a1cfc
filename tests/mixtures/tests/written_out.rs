//! Arms with many options have the depth and the openers that they have when written out by hand.
//!
//! `SENTENTIAL_MIXTURES` is how many grammars are drawn, and `SENTENTIAL_SEED` the first seed.

use fastrand::Rng;
use sentential_mixtures::actions::{Log, Parser};
use sentential_mixtures::interpret::Interpreter;

/// Each token is one character. The letters are keywords, and `0` is the rule `value`.
const KEYWORDS: &str = "abcdefghijklmnop";
const MARKS: &str = "()[]{}<>|!";
/// LL writes out seven options in place, so it takes eight to give every algorithm a tail.
const MAX_OPTIONS: usize = 8;

/// Symbols in a row, which may be left out together. `S` is the rule `start`.
struct Part {
    symbols: String,
    is_optional: bool,
}

type Arm = Vec<Part>;

/// No token comes twice in an arm, except a first mark at the end, which keeps conflicts rare.
fn draw_arm(rng: &mut Rng) -> Arm {
    let mut keywords = Vec::from_iter(KEYWORDS.chars());
    let mut marks = Vec::from_iter(MARKS.chars());
    rng.shuffle(&mut keywords);
    rng.shuffle(&mut marks);
    let (mut arm, mut options) = (Arm::new(), rng.usize(5..=MAX_OPTIONS));
    while (options > 0 || rng.bool()) && keywords.len() > 1 && marks.len() > 1 {
        let mut token = |rng: &mut Rng| if rng.bool() { marks.pop() } else { keywords.pop() };
        let mut symbols = String::from_iter(token(rng));
        match rng.usize(..8) {
            0 | 1 => symbols.push('0'),
            2 => symbols.extend(['S'].into_iter().chain(token(rng))),
            _ => {}
        }
        let is_optional = options > 0 && rng.usize(..4) > 0;
        options -= usize::from(is_optional);
        arm.push(Part { symbols, is_optional });
    }
    let first_mark = arm[0].symbols.chars().next().filter(|&first| MARKS.contains(first));
    let last = first_mark.filter(|_| rng.usize(..4) == 0).or(keywords.pop());
    arm.push(Part { symbols: String::from_iter(last), is_optional: false });
    arm
}

fn spell(symbols: &str) -> String {
    let spell = |symbol| match symbol {
        'S' => "start ".to_owned(),
        '0' => "value ".to_owned(),
        token => format!("\"{token}\" "),
    };
    symbols.chars().map(spell).collect()
}

fn with_options(arm: &Arm) -> Vec<String> {
    let part = |Part { symbols, is_optional }: &Part| {
        if *is_optional { format!("({})? ", spell(symbols)) } else { spell(symbols) }
    };
    vec![arm.iter().map(part).collect()]
}

fn written_out(arm: &Arm) -> Vec<String> {
    arm.iter().fold(vec![String::new()], |ways, part| {
        let extend = |way: String| {
            let with = format!("{way}{}", spell(&part.symbols));
            part.is_optional.then_some(way).into_iter().chain([with])
        };
        ways.into_iter().flat_map(extend).collect()
    })
}

/// The second arm has the keyword `z` under it, which is the opener if a keyword closes a bracket.
fn source(arms: &[Arm], write: fn(&Arm) -> Vec<String>, options: &str, is_extern: bool) -> String {
    let rule = |arm: &Arm| {
        let ways = write(arm).into_iter().map(|way| format!("{way}=> self.0.node(\"n\", &[])?,"));
        ways.collect::<String>()
    };
    let tokens = KEYWORDS.chars().chain(MARKS.chars()).chain("z1".chars());
    let tokens = String::from_iter(tokens.map(|token| format!("\"{token}\" = \"{token}\",")));
    let lexer =
        if is_extern { format!("extern &'input str {{ {tokens} }}") } else { String::new() };
    format!(
        r#"#[parser({options})] #[allow(unused)] struct P<'log>(&'log mut Log);
        type Error = Refusal; {lexer}
        pub rule start -> Node {{ {} "z" value body => self.0.node("n", &[])? }}
        rule body -> Node {{ {} }}
        rule value -> Node {{ "1" => self.0.node("n", &[])? }}"#,
        rule(&arms[0]),
        rule(&arms[1]),
    )
}

fn derive(rng: &mut Rng, arms: &[Arm], depth: usize, text: &mut String) {
    let arm = rng.usize(..2);
    text.push_str(["", "z1"][arm]);
    for part in &arms[arm] {
        if part.is_optional && rng.bool() {
            continue;
        }
        for symbol in part.symbols.chars() {
            match symbol {
                'S' if depth > 0 => derive(rng, arms, depth - 1, text),
                '0' => text.push('1'),
                token => text.push(token),
            }
        }
    }
}

fn variable(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

#[test]
fn options_change_neither_depth_nor_openers() {
    let (first, count) = (variable("SENTENTIAL_SEED", 0), variable("SENTENTIAL_MIXTURES", 100) / 5);
    let (mut compared, mut with_opener, mut too_deep) = (0, 0, 0);
    for seed in first..first + count {
        let rng = &mut Rng::with_seed(seed);
        let (arms, is_extern) = ([draw_arm(rng), draw_arm(rng)], rng.bool());
        let limit = rng.usize(1..=6);
        let build = |write, algorithm: &str| {
            let options = format!("{algorithm}, max_depth = {limit}");
            let options = if limit > 3 { algorithm } else { &options };
            Interpreter::new(&source(&arms, write, options, is_extern))
        };
        let Some(by_hand) = build(written_out, "lalr") else { continue };
        let parsers = ["lalr", "glr", "ll1"].map(|it| (it, build(with_options, it).unwrap()));
        compared += 1;
        for _ in 0..40 {
            let mut text = String::new();
            derive(rng, &arms, 3, &mut text);
            for text in (0..=text.len().min(60)).map(|end| &text[..end]) {
                let outcome = |parser: &Interpreter| {
                    let error = parser.parse(text, &mut Log::new(usize::MAX)).err();
                    error.map(|error| (error.kind().clone(), error.span(), error.opener()))
                };
                let wanted = outcome(&by_hand);
                for (algorithm, parser) in &parsers {
                    let source = || source(&arms, with_options, algorithm, is_extern);
                    assert_eq!(outcome(parser), wanted, "seed {seed}, {text:?} in\n{}", source());
                }
                let Some((kind, _, opener)) = wanted else { continue };
                with_opener += u64::from(opener.is_some());
                too_deep += u64::from(kind == sentential::ErrorKind::TooDeep);
            }
        }
    }
    println!("{compared} grammars, {with_opener} openers, {too_deep} too deep");
    assert!(count < 20 || compared > count / 2 && with_opener > 20 * count && too_deep > count);
}
