//! Counts the errors that `recover_x` reports for each kind of mistake in real files.
//!
//! Usage: `mistakes [--show] [SEED]`. `--show` prints the errors of each case that has too many or
//! too few.

use bench_common::inputs;
use bench_common::markdown::{Limit, Targets, print_table};
use bench_recovery::corpus;
use bench_recovery::edits::{Edit, apply};
use bench_recovery::lua::grammar::Lua;
use bench_recovery::python::grammar::Python;
use bench_recovery::tokens;
use fastrand::Rng;
use sentential::{Error, ErrorKind, Recovered};
use std::fmt::Display;
use std::ops::Range;

const CASES: usize = 1_000;
/// Two edits are far apart with this many tokens between them.
const FAR_APART: usize = 200;

struct File {
    text: String,
    tokens: Vec<Range<usize>>,
}

struct Language {
    name: &'static str,
    files: Vec<File>,
    closers: &'static [&'static str],
    doubles_closers: bool,
    has_layout: bool,
    /// Where the first error starts, if it is one of syntax.
    first_error: fn(&str) -> Option<usize>,
    /// Where each error starts, and all of them rendered.
    recover: fn(&str) -> (Vec<usize>, String),
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (flags, seeds): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|a| a == "--show");
    let seed = seeds.first().map_or(Ok(1), |seed| seed.parse())?;
    let header = ["Language", "Edit", "Right", "Errors per edit", "Most errors"];
    let (mut rows, mut targets) = (vec![header.map(String::from).to_vec()], Targets::default());
    for language in [lua()?, python()?] {
        let mut run =
            Run { language: &language, rng: Rng::with_seed(seed), shows: !flags.is_empty() };
        let [closer, token, two] =
            [Run::closer, Run::token, Run::two_apart].map(|case| run.tally(case));
        let name = language.name;
        for (edit, tally, edits) in [
            ("One closer", &closer, 1.0),
            ("One token", &token, 1.0),
            ("Two, far apart", &two, 2.0),
        ] {
            let numbers = [
                format!("{:.1}%", tally.right),
                format!("{:.3}", tally.mean / edits),
                tally.most.to_string(),
            ];
            rows.push([name, edit].map(String::from).into_iter().chain(numbers).collect());
        }
        let least = if language.has_layout { 92.0 } else { 97.0 };
        targets.add(
            format!("{name}: % of closers with one error"),
            Some(closer.right),
            Limit::AtLeast(least),
        );
        if !language.has_layout {
            targets.add(
                format!("{name}: most errors for a closer"),
                Some(closer.most as f64),
                Limit::AtMost(5.0),
            );
        }
        targets.add(format!("{name}: errors for a token"), Some(token.mean), Limit::AtMost(1.05));
        targets.add(
            format!("{name}: % of two edits both reported"),
            Some(two.right),
            Limit::AtLeast(95.0),
        );
    }
    println!("{CASES} cases for each row, seed {seed}\n");
    print_table(&rows, 2..);
    targets.print();
    Ok(())
}

fn lua() -> Result<Language, String> {
    let texts = inputs::lua().map_err(|missing| format!("needs {missing}"))?;
    Ok(Language {
        name: "Lua",
        files: files(texts, tokens::of_lua),
        closers: &["end", "until", ")", "]", "}"],
        doubles_closers: true,
        has_layout: false,
        first_error: |text| syntax_error(Lua.parse_block(text)),
        recover: |text| errors(&Lua.recover_block(text), text),
    })
}

fn python() -> Result<Language, String> {
    Ok(Language {
        name: "Python",
        files: files(corpus::python()?, tokens::of_python),
        closers: &[")", "]", "}"],
        doubles_closers: false,
        has_layout: true,
        first_error: |text| syntax_error(Python.parse_file(text)),
        recover: |text| errors(&Python.recover_file(text), text),
    })
}

fn files(
    texts: impl IntoIterator<Item = String>,
    split: fn(&str) -> Vec<Range<usize>>,
) -> Vec<File> {
    let files = texts.into_iter().map(|text| File { tokens: split(&text), text });
    files.filter(|file| !file.tokens.is_empty()).collect()
}

fn syntax_error<T, E>(result: Result<T, Error<E>>) -> Option<usize> {
    let error = result.err().filter(|error| !matches!(error.kind(), ErrorKind::User(_)))?;
    Some(error.span().start)
}

fn errors<T, E: Display>(recovered: &Recovered<T, E>, text: &str) -> (Vec<usize>, String) {
    let starts = recovered.errors.iter().map(|error| error.span().start);
    (starts.collect(), recovered.render("", text).to_string())
}

struct Run<'a> {
    language: &'a Language,
    rng: Rng,
    shows: bool,
}

/// Whether the errors are those of the mistakes, and how many there are.
type Outcome = (bool, usize);

struct Tally {
    /// In per cent.
    right: f64,
    mean: f64,
    most: usize,
}

impl<'a> Run<'a> {
    /// Edits that leave the syntax valid are drawn again.
    fn tally(&mut self, case: fn(&mut Self, &'a File) -> Option<Outcome>) -> Tally {
        let (files, mut outcomes) = (&self.language.files, Vec::new());
        while outcomes.len() < CASES {
            let file = &files[self.rng.usize(..files.len())];
            outcomes.extend(case(self, file));
        }
        let counts = || outcomes.iter().map(|&(_, count)| count);
        Tally {
            right: 100.0 * outcomes.iter().filter(|it| it.0).count() as f64 / CASES as f64,
            mean: counts().sum::<usize>() as f64 / CASES as f64,
            most: counts().max().unwrap_or(0),
        }
    }

    fn closer(&mut self, file: &File) -> Option<Outcome> {
        let is_closer =
            |it: &&Range<usize>| self.language.closers.contains(&&file.text[(*it).clone()]);
        let closers: Vec<_> = file.tokens.iter().filter(is_closer).collect();
        let place = self.rng.choice(closers)?.clone();
        let doubles = self.language.doubles_closers && self.rng.bool();
        self.one(
            file,
            if doubles { Edit::doubling(&file.text, place) } else { Edit::deleting(place) },
        )
    }

    fn token(&mut self, file: &File) -> Option<Outcome> {
        let index = self.rng.usize(..file.tokens.len());
        let edit = self.edit_at(file, index);
        self.one(file, edit)
    }

    fn one(&mut self, file: &File, edit: Edit) -> Option<Outcome> {
        let edits = [edit];
        (self.language.first_error)(&apply(&file.text, edits.to_vec()))?;
        Some(self.judge(file, &edits, |starts| starts.len() == 1))
    }

    /// Each edit must have an error of its own, just where it has one alone.
    fn two_apart(&mut self, file: &File) -> Option<Outcome> {
        let mut indices = [(); 2].map(|()| self.rng.usize(..file.tokens.len()));
        indices.sort_unstable();
        if indices[1] - indices[0] <= FAR_APART {
            return None;
        }
        let [first, second] = indices.map(|index| self.edit_at(file, index));
        let alone =
            |edit: &Edit| (self.language.first_error)(&apply(&file.text, vec![edit.clone()]));
        let moved = |at: usize, by: &Edit| (at + by.text.len()).saturating_sub(by.place.len());
        let (early, late) = (alone(&first)?, moved(alone(&second)?, &first));
        let early =
            if early < moved(second.place.start, &first) { early } else { moved(early, &second) };
        let is_right = |starts: &[usize]| {
            starts.len() > 1 && starts.contains(&early) && starts.contains(&late)
        };
        Some(self.judge(file, &[first, second], is_right))
    }

    fn edit_at(&mut self, file: &File, index: usize) -> Edit {
        let edit = Edit::any(&mut self.rng, &file.text, &file.tokens, file.tokens[index].clone());
        if self.language.has_layout { edit.flush(&file.text) } else { edit }
    }

    fn judge(&self, file: &File, edits: &[Edit], is_right: impl Fn(&[usize]) -> bool) -> Outcome {
        let (starts, rendered) = (self.language.recover)(&apply(&file.text, edits.to_vec()));
        if self.shows && !is_right(&starts) {
            for Edit { place, text } in edits {
                let line = file.text[..place.start].matches('\n').count();
                let (old, whole) =
                    (&file.text[place.clone()], file.text.lines().nth(line).unwrap_or_default());
                println!(
                    "## {} line {}: {old:?} to {text:?} in {whole:?}",
                    self.language.name,
                    line + 1
                );
            }
            println!("{rendered}\n");
        }
        (is_right(&starts), starts.len())
    }
}
