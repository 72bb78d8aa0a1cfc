//! Random grammars on tables, under every algorithm that takes them, against the reference.
//!
//! `SENTENTIAL_MIXTURES` is how many, and `SENTENTIAL_SEED` the first of their seeds.

use sentential_mixtures::actions::{Log, Parser};
use sentential_mixtures::check::Completion;
use sentential_mixtures::forked::Partner;
use sentential_mixtures::interpret::Interpreter;
use sentential_mixtures::{
    ALGORITHMS, Mixture, builds, check, deciding, inputs, is_general, lookahead, write,
};
use sentential_reference::Reference;
use sentential_reference::model::Grammar;
use std::collections::BTreeMap;

const FEATURES: [&str; 30] = [
    "tree =",
    "#[node",
    "#[fork]",
    "#[weight",
    "pattern ",
    "\" | ",
    " if is_",
    "skip S",
    "self.0.holds",
    "layout {",
    "indent =",
    "bytes",
    "#[prefix]",
    "#[cfg",
    "#[soft]",
    "#[push",
    "#[pop]",
    " then ",
    " .. ",
    "ignore_case",
    "max_depth",
    " error",
    "nonassoc",
    "#[prec",
    "#[prefer",
    " | ",
    "**? ",
    "<T>",
    "#[inline]",
    "extern",
];

/// The features that only [`Mixture::qualified`] draws.
const QUALIFIERS: [&str; 13] = [
    " !T",
    " !(",
    "#[same_line]",
    "#[new_line]",
    "#[joined]",
    "#[spaced]",
    "#[implied]",
    "#[implied(",
    "#[when",
    "+F",
    "any<",
    "#[switch",
    "&w",
];

const MIN_TURNS: usize = 3;
/// Each valid text is cut off at so many places. The search for a repair makes more of them slow.
const CUTS: usize = 2;
/// For so many other mixtures, there is one of forks with each partner.
const FORKED_SHARE: u64 = 8;

fn variable(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// Checks that recovery completes each broken text, and some prefixes of each valid one. The parsers
/// take turns. Names each case that it has run.
fn check_completion(
    seed: u64,
    grammar: &Grammar,
    parsers: &[(&str, Interpreter)],
    inputs: &[String],
) -> Vec<&'static str> {
    let source = write::grammar(grammar, "ielr");
    let (mut rng, mut seen) = (fastrand::Rng::with_seed(seed), Vec::new());
    for (text, (algorithm, parser)) in inputs.iter().zip(parsers.iter().cycle()) {
        let mut cases = vec![(&text[..], None)];
        if parser.parse(text, &mut Log::new(usize::MAX)).is_ok() {
            let mut cuts = Vec::from_iter(text.char_indices().map(|(at, _)| text.split_at(at)));
            rng.shuffle(&mut cuts);
            cases = cuts.into_iter().take(CUTS).map(|(start, rest)| (start, Some(rest))).collect();
        }
        for (text, rest) in cases {
            let describe = || format!("seed {seed}, {algorithm}, {text:?} in\n{source}");
            check::case(describe, || match check::completion(parser, grammar, text, rest) {
                Completion::PastLimit => seen.push("past a limit"),
                Completion::LacksPlaceholder => seen.push("lacks a placeholder"),
                Completion::Value => {
                    seen.push(if rest.is_some() { "completed prefix" } else { "completed slip" });
                    seen.extend(source.contains(" error").then_some("completed with arms"));
                    seen.extend(is_general(grammar, algorithm).then_some("completed with forks"));
                }
            });
        }
    }
    seen
}

/// Checks one grammar, and names what it had.
fn check_mixture(seed: u64, mixture: Mixture) -> Vec<&'static str> {
    let Mixture { grammar, inputs, algorithm: own } = mixture;
    // To find that more lookahead cannot decide a fork takes its whole budget.
    let may_build = |it: &&str| {
        if own == "glr" {
            !it.contains('(')
        } else {
            *it != "glr"
                || grammar.has_forks() && grammar.has_conditions()
                || !grammar.has_conditions() && builds(&grammar, "ielr")
        }
    };
    let (reference, source) = (Reference::new(&grammar), write::grammar(&grammar, "ielr"));
    let without_limit = Grammar { max_depth: None, ..grammar.clone() };
    let unlimited = Reference::new(&without_limit);
    let parsers: Vec<_> =
        (ALGORITHMS.into_iter().filter(may_build).filter(|it| builds(&grammar, it)))
            .filter_map(|it| Some((it, Interpreter::new(&write::grammar(&grammar, it))?)))
            .collect();
    let mut seen: Vec<&str> =
        FEATURES.into_iter().chain(QUALIFIERS).filter(|it| source.contains(it)).collect();
    seen.extend(parsers.iter().map(|(algorithm, _)| algorithm));
    seen.extend(check_completion(seed, &grammar, &parsers, &inputs));
    for (turn, text) in inputs.iter().enumerate() {
        let wanted = reference.parse(text);
        let is_valid = wanted.is_ok();
        let has_syntax_error = !is_valid && unlimited.parse(text).is_err();
        seen.extend(wanted.is_ok_and(|it| it.is_tied).then_some("tied input"));
        seen.push(if is_valid { "valid input" } else { "invalid input" });
        seen.extend((is_valid && grammar.layout.is_some()).then_some("valid lines"));
        let parse = |parser: &Interpreter| parser.parse(text, &mut Log::new(usize::MAX));
        let mut first_tree = None;
        for (index, (algorithm, parser)) in parsers.iter().enumerate() {
            check::case(
                || format!("seed {seed}, {algorithm}, {text:?} in\n{source}"),
                || {
                    check::against_reference(parser, algorithm, &grammar, &reference, text);
                    check::pauses(parser, text);
                    let results = [parser, &parsers[0].1].map(parse);
                    let lookaheads = [algorithm, parsers[0].0].map(|it| lookahead(&grammar, it));
                    let replaces_too_deep = |one: usize, other: usize| {
                        let (Err(error), Err(deep)) = (&results[one], &results[other]) else {
                            return false;
                        };
                        check::replaces_too_deep(error, deep, lookaheads[one], &reference, text)
                    };
                    // Lookahead takes a later token as any of its answers.
                    let may_miss_an_answer = lookaheads != [1, 1]
                        && !is_general(&grammar, own)
                        && grammar.has_conditions()
                        && has_syntax_error;
                    if !(may_miss_an_answer || replaces_too_deep(0, 1) || replaces_too_deep(1, 0)) {
                        assert_eq!(results[0], results[1]);
                        if let [Err(own), Err(first)] = &results {
                            assert_eq!(own.is_incomplete(), first.is_incomplete());
                            assert_eq!(own.opener(), first.opener());
                        }
                    }
                    // Searching for repairs is slow, so the algorithms take turns.
                    if is_valid || turn % parsers.len().max(MIN_TURNS) == index {
                        check::recovery_with(parser, text, &|error, deep| {
                            check::replaces_too_deep(error, deep, lookaheads[0], &reference, text)
                        });
                        if is_general(&grammar, own) && grammar.has_conditions() {
                            check::recovery_past_answer(parser, &reference, text);
                        }
                        let tree = check::tree(parser, &reference, text);
                        if results.iter().all(Result::is_ok) {
                            assert_eq!(&tree, first_tree.get_or_insert_with(|| tree.clone()));
                        }
                    }
                },
            );
        }
    }
    seen
}

/// Checks `count` seeds, and counts the names that `check` gives for them.
fn tally(
    count: u64,
    check: impl Fn(u64) -> Vec<&'static str> + Sync,
) -> BTreeMap<&'static str, u64> {
    let (first, check) = (variable("SENTENTIAL_SEED", 0), &check);
    let seen: Vec<&str> = std::thread::scope(|scope| {
        let half = |from| {
            scope.spawn(move || Vec::from_iter((from..first + count).step_by(2).flat_map(check)))
        };
        [first, first + 1].map(half).into_iter().flat_map(|half| half.join().unwrap()).collect()
    });
    let mut tally: BTreeMap<&str, u64> = BTreeMap::new();
    seen.into_iter().for_each(|what| *tally.entry(what).or_default() += 1);
    println!("{count} grammars: {tally:?}");
    tally
}

#[test]
fn every_algorithm_does_what_the_reference_does() {
    let count = variable("SENTENTIAL_MIXTURES", 100);
    let tally = tally(count, |seed| check_mixture(seed, Mixture::new(seed)));
    // A generator that has lost a feature would pass in silence.
    let often = |what, least| assert!(count < 100 || tally.get(what) >= Some(&least), "{what}");
    FEATURES.into_iter().chain(ALGORITHMS).for_each(|what| often(what, count / 30));
    ["valid input", "invalid input"].into_iter().for_each(|what| often(what, 6 * count));
    often("valid lines", count / 2);
    ["completed prefix", "completed slip"].into_iter().for_each(|what| often(what, 6 * count));
    ["completed with arms", "completed with forks"].into_iter().for_each(|what| often(what, count));
}

#[test]
fn restrictions_gaps_implied_tokens_and_flags() {
    let count = variable("SENTENTIAL_MIXTURES", 100) / 2;
    let tally = tally(count, |seed| {
        let mixture = Mixture::qualified(seed);
        [deciding::qualifiers(&mixture), check_mixture(seed, mixture)].concat()
    });
    // A short run from another seed may lack one of the rarer features.
    let is_telling = count >= 200 || count >= 50 && variable("SENTENTIAL_SEED", 0) == 0;
    let often = |what, least| assert!(!is_telling || tally.get(what) >= Some(&least), "{what}");
    for what in
        ["a restriction decides", "a gap decides", "a flag decides", "an implied token decides"]
    {
        often(what, count / 25);
    }
    QUALIFIERS.into_iter().chain(ALGORITHMS).for_each(|what| often(what, count / 50));
    ["valid input", "invalid input"].into_iter().for_each(|what| often(what, 4 * count));
}

/// Recovery takes indentation as evidence, and then reads again what lies before an error.
#[test]
fn recovery_on_indented_lines() {
    let count = variable("SENTENTIAL_MIXTURES", 100);
    let tally = tally(count, |seed| {
        let Mixture { grammar, inputs, algorithm: own } = Mixture::new(seed);
        let algorithm = if seed % 2 == 0 && builds(&grammar, "ll1") { "ll1" } else { own };
        let source = write::grammar(&grammar, algorithm);
        let parser = Interpreter::new(&source).filter(|_| !grammar.is_extern);
        let (mut rng, mut seen) = (fastrand::Rng::with_seed(seed), Vec::new());
        for (parser, pair) in parser.iter().cycle().zip(inputs.chunks(2)) {
            let text = &inputs::on_lines(&mut rng, &pair.join(" "));
            check::case(
                || format!("seed {seed}, {algorithm}, {text:?} in\n{source}"),
                || {
                    check::recovery(parser, text);
                    check::completion(parser, &grammar, text, None);
                    let errors = parser.recover(text, &mut Log::new(usize::MAX)).errors;
                    let tree = check::tree(parser, &Reference::new(&grammar), text);
                    seen.push("text on lines");
                    let mut pairs = tree.iter().flat_map(|tree| tree.errors.iter().zip(&errors));
                    seen.extend(
                        pairs.any(|(a, b)| a.repairs() != b.repairs()).then_some("revised tree"),
                    );
                },
            );
        }
        seen
    });
    let often = |what, least| assert!(count < 100 || tally.get(what) >= Some(&least), "{what}");
    often("text on lines", 10 * count);
    often("revised tree", count / 50);
}

/// Checks mixtures of forks with `partner`. Each of `wanted` is a name, with the least number of
/// times that it must be seen in ten grammars.
fn check_forks_with(partner: Partner, wanted: &[(&str, u64)]) {
    let count = variable("SENTENTIAL_MIXTURES", 100).div_ceil(FORKED_SHARE);
    let tally = tally(count, |seed| {
        let mixture = partner.mixture(seed);
        [partner.uses(&mixture), check_mixture(seed, mixture)].concat()
    });
    // A few grammars have most of such texts, so a short run from another seed may have none.
    let is_telling = count >= 50 || count >= 10 && variable("SENTENTIAL_SEED", 0) == 0;
    for &(what, least) in
        [("glr", 5), ("#[fork]", 1), ("completed with forks", 100)].iter().chain(wanted)
    {
        assert!(!is_telling || tally.get(what) >= Some(&(least * count / 10)), "{what}");
    }
}

#[test]
fn forks_with_precedence() {
    let wanted = [("precedence and weights decide", 1), ("precedence and ties decide", 1)];
    check_forks_with(Partner::Precedence, &wanted);
}

#[test]
fn forks_with_conditions() {
    let wanted =
        [("conditions before, inside and after a fork", 2), ("error past a wrong answer", 5)];
    check_forks_with(Partner::Conditions, &wanted);
}

#[test]
fn forks_with_soft_operators() {
    let wanted = [
        ("only a split operator fits", 5),
        ("a split operator wins", 1),
        ("error past a split operator", 2),
    ];
    check_forks_with(Partner::SoftOperators, &wanted);
}

/// In the first three, `!X` or a gap needed copies of rules that lowering could not make. In the last,
/// a restriction made the opener depend on the algorithm.
#[test]
fn qualifiers_that_have_found_faults() {
    for seed in [168, 174, 222, 956] {
        assert!(check_mixture(seed, Mixture::qualified(seed)).contains(&"invalid input"), "{seed}");
    }
}

/// In the first six, depth or an opener depended on the algorithm. In the next two, a repair left
/// an LL prediction with the position of a token that was gone. In the last two, recovery found no
/// way to close what was open, or settled on a reading that needed a token without a placeholder.
#[test]
fn grammars_that_have_found_faults() {
    for seed in [1321, 4533, 10093, 10177, 10196, 10564, 70105, 70274, 20726, 1641, 900353] {
        assert!(check_mixture(seed, Mixture::new(seed)).contains(&"invalid input"), "{seed}");
    }
}

/// In the first, the opener of an error in a fork depended on which states the algorithm had merged.
/// In the second, closing what was open used up the budget for forks. In the third, two states
/// accepted, as one had a unit rule merged into it. In the fourth, the best reading of a cut-off input
/// could not be completed, although another could.
#[test]
fn forks_that_have_found_faults() {
    for seed in [174, 150070, 202105, 1134] {
        let seen = check_mixture(seed, Partner::Precedence.mixture(seed));
        assert!(seen.contains(&"invalid input"), "{seed}");
    }
    // Hundreds of stacks meet an operator here, and only their lowest cells tell which refuse it.
    assert!(check_mixture(302923, Partner::SoftOperators.mixture(302923)).contains(&"valid input"));
}
