//! Measures what is left of real files while someone types in them, beside tree-sitter, and how fast.
//!
//! Usage: `typing [--ours] [--show] [SEED] [WORD...]`. `--ours` leaves out tree-sitter. `--show` prints
//! each case that we get wrong. With words, only the rows run that have them all, as `Lua quote` does.

use bench_common::inputs;
use bench_common::markdown::{Limit, Targets, print_table};
use bench_common::statistics::typical;
use bench_recovery::corpus;
use bench_recovery::edits::{Edit, apply};
use bench_recovery::javascript::grammar::JavaScript;
use bench_recovery::outlines::{self, Definition, Outline};
use bench_recovery::python::grammar::Python;
use bench_recovery::tokens;
use bench_recovery::typing::{Draw, File, Habits, KINDS};
use cpu_time::ThreadTime;
use fastrand::Rng;
use std::hint::black_box;

/// For each kind of edit.
const CASES: usize = 1_000;
const ROUNDS: usize = 3;
/// A line with a mistake in each language.
const SECOND_MISTAKE: &str = "\ny = = 1\n";

struct Options {
    seed: u64,
    has_tree_sitter: bool,
    shows: bool,
    words: Vec<String>,
}

struct Language {
    name: &'static str,
    files: Vec<File>,
    habits: Habits,
    ours: fn(&str) -> Outline,
    tree_sitter: fn(&str) -> Outline,
    /// Builds our tree, and gives the number of its errors.
    build: fn(&str) -> usize,
    /// Builds the tree of the parser that we are timed against.
    peer: (&'static str, fn(&str)),
}

struct Case<'a> {
    file: &'a File,
    edit: Edit,
    text: String,
}

/// The cases, and how many of them meet each measure.
#[derive(Clone, Copy, Default)]
struct Tally {
    cases: usize,
    keeps_all: usize,
    loses_half: usize,
    one_error: usize,
    finds_second: usize,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    let is_word = |it: &&String| it.starts_with(char::is_alphabetic);
    let options = Options {
        seed: arguments.iter().find_map(|it| it.parse().ok()).unwrap_or(1),
        has_tree_sitter: !arguments.iter().any(|it| it == "--ours"),
        shows: arguments.iter().any(|it| it == "--show"),
        words: arguments.iter().filter(is_word).cloned().collect(),
    };
    println!("{CASES} cases for each kind of edit, seed {}\n", options.seed);
    let mut targets = Targets::default();
    for language in [python()?, lua()?].into_iter().chain(javascript()) {
        let (total, speed) = report(&language, &options);
        if language.name == "Python" && total.cases > 0 {
            let [keeps_all, loses_half, one_error, finds_second] = total.rates().map(Some);
            targets.add("% that keep all definitions", keeps_all, Limit::AtLeast(99.5));
            targets.add("% that lose over half", loses_half, Limit::AtMost(0.0));
            targets.add("% with one error", one_error, Limit::AtLeast(97.0));
            targets.add("% with the second mistake reported", finds_second, Limit::AtLeast(99.5));
            targets.add("Speed against Ruff", Some(speed), Limit::AtLeast(1.0));
        }
    }
    targets.print();
    Ok(())
}

fn python() -> Result<Language, String> {
    use ruff_python_parser::{Mode, parse_unchecked};
    let habits = Habits {
        long_quotes: &[("\"\"\"", "\"\"\""), ("'''", "'''")],
        continuations: &["else", "elif", "except", "finally", "case"],
        block_end: None,
    };
    Ok(Language {
        name: "Python",
        files: files(corpus::python()?, tokens::of_python, &habits),
        habits,
        ours: outlines::our_python,
        tree_sitter: |text| outlines::tree_sitter(tree_sitter_python::LANGUAGE.into(), text),
        build: |text| Python.tree_file(text).errors().len(),
        peer: ("Ruff", |text| drop(black_box(parse_unchecked(text, Mode::Module.into())))),
    })
}

fn lua() -> Result<Language, String> {
    let texts = inputs::lua().map_err(|missing| format!("needs {missing}"))?;
    let habits = Habits {
        long_quotes: &[("[[", "]]")],
        continuations: &["else", "elseif", "end", "until"],
        block_end: Some("end"),
    };
    Ok(Language {
        name: "Lua",
        files: files(texts, tokens::of_lua, &habits),
        habits,
        ours: outlines::our_lua,
        tree_sitter: |text| outlines::tree_sitter(tree_sitter_lua::LANGUAGE.into(), text),
        build: outlines::lua_tree_errors,
        peer: ("tree-sitter", |text| {
            drop(outlines::tree_sitter_tree(tree_sitter_lua::LANGUAGE.into(), text));
        }),
    })
}

/// The source modules of three. oxc gives no tree after most errors, so the peer is tree-sitter.
fn javascript() -> Option<Language> {
    let Some(folder) = inputs::node_modules() else {
        println!("JavaScript is skipped: it needs SENTENTIAL_NODE_MODULES.\n");
        return None;
    };
    let paths = inputs::files_in(&folder.join("three/src"), "js");
    let texts = paths.iter().filter_map(|path| std::fs::read_to_string(path).ok());
    let habits = Habits {
        long_quotes: &[("`", "`")],
        continuations: &["else", "catch", "finally", "case", "default", "}", "."],
        block_end: Some("}"),
    };
    Some(Language {
        name: "JavaScript",
        files: files(texts, tokens::of_javascript, &habits),
        habits,
        ours: outlines::our_javascript,
        tree_sitter: |text| outlines::tree_sitter(tree_sitter_javascript::LANGUAGE.into(), text),
        build: |text| JavaScript::default().tree_module(text).errors().len(),
        peer: ("tree-sitter", |text| {
            drop(outlines::tree_sitter_tree(tree_sitter_javascript::LANGUAGE.into(), text));
        }),
    })
}

fn files(
    texts: impl IntoIterator<Item = String>,
    split: fn(&str) -> Vec<std::ops::Range<usize>>,
    habits: &Habits,
) -> Vec<File> {
    let files = texts.into_iter().map(|text| (split(&text), text));
    files.map(|(tokens, text)| File::new(text, tokens, habits)).filter(File::has_lines).collect()
}

/// Prints the language's table. Gives our tally and our speed against the peer, over all of `KINDS`.
fn report(language: &Language, options: &Options) -> (Tally, f64) {
    let &Options { seed, has_tree_sitter, shows, .. } = options;
    let is_wanted = |(name, _): &(&str, Draw)| {
        options.words.iter().all(|word| name.contains(word) || language.name == word)
    };
    let header = [language.name, "Keep all", "Lose half", "One error", "Second mistake"];
    let speed = format!("Speed against {}", language.peer.0);
    let mut rows = vec![header.map(String::from).into_iter().chain([speed]).collect()];
    let mut add_row = |name: &str, tally: Tally, speed: Option<f64>| {
        let rates = tally.rates().map(|rate| format!("{rate:.2}%"));
        let speed = speed.map_or(String::new(), |speed| format!("{speed:.2}"));
        rows.push([name.to_owned()].into_iter().chain(rates).chain([speed]).collect());
    };
    let (mut ours, mut theirs, mut seconds) = (Tally::default(), Tally::default(), [0.0; 2]);
    // Only `layout` makes a mistake of indentation.
    let kinds = &KINDS[..KINDS.len() - usize::from(language.habits.block_end.is_some())];
    for (name, draw) in kinds.iter().copied().filter(is_wanted) {
        let cases = language.draw(draw, seed);
        let (tally, times) =
            (judge(&cases, language.ours, shows.then_some(name)), language.time(&cases));
        add_row(name, tally, Some(times[1] / times[0]));
        ours.add(tally);
        seconds = [seconds[0] + times[0], seconds[1] + times[1]];
        if has_tree_sitter {
            theirs.add(judge(&cases, language.tree_sitter, None));
        }
    }
    if ours.cases > CASES {
        add_row("All these", ours, Some(seconds[1] / seconds[0]));
    }
    if theirs.cases > 0 {
        add_row("The same in tree-sitter", theirs, None);
    }
    let others: [(&str, Draw); 2] = [
        ("A deleted `)`", File::delete_parenthesis),
        ("An unclosed long string", File::unclosed_long_string),
    ];
    for (name, draw) in others.into_iter().filter(is_wanted) {
        let cases = language.draw(draw, seed);
        let times = language.time(&cases);
        add_row(
            name,
            judge(&cases, language.ours, shows.then_some(name)),
            Some(times[1] / times[0]),
        );
        if has_tree_sitter {
            add_row("The same in tree-sitter", judge(&cases, language.tree_sitter, None), None);
        }
    }
    print_table(&rows, 1..);
    (ours, seconds[1] / seconds[0])
}

impl Language {
    /// Edits that leave the syntax valid are drawn again.
    fn draw(&self, draw: Draw, seed: u64) -> Vec<Case<'_>> {
        let (mut rng, mut cases) = (Rng::with_seed(seed), Vec::new());
        while cases.len() < CASES {
            let file = &self.files[rng.usize(..self.files.len())];
            let Some(edit) = draw(file, &mut rng, &self.habits) else { continue };
            let text = apply(&file.text, vec![edit.clone()]);
            if (self.build)(&text) > 0 {
                cases.push(Case { file, edit, text });
            }
        }
        cases
    }

    /// The CPU seconds that we and the peer take for the trees of all the cases.
    fn time(&self, cases: &[Case]) -> Vec<f64> {
        let time = |build: &dyn Fn(&str)| {
            let start = ThreadTime::now();
            timed_trees(build, cases);
            start.elapsed().as_secs_f64()
        };
        let round = |_| vec![time(&|text| _ = black_box((self.build)(text))), time(&self.peer.1)];
        typical(&Vec::from_iter((0..ROUNDS).map(round)))
    }
}

/// Kept as a function for `callgrind --toggle-collect='*timed_trees'`.
#[inline(never)]
fn timed_trees(build: &dyn Fn(&str), cases: &[Case]) {
    cases.iter().for_each(|case| build(&case.text));
}

/// Each parser is held to what it finds in the valid file.
fn judge(cases: &[Case], parse: fn(&str) -> Outline, shown_as: Option<&str>) -> Tally {
    let mut tally = Tally::default();
    for case in cases {
        let (wanted, found) =
            (case.outside(&parse(&case.file.text).definitions), parse(&case.text));
        let lost = Vec::from_iter(wanted.iter().filter(|it| !found.definitions.contains(it)));
        let second = parse(&(case.text.clone() + SECOND_MISTAKE)).errors;
        let in_last_line = case.text.len() + 1..case.text.len() + SECOND_MISTAKE.len() - 1;
        let finds_second = second.iter().any(|start| in_last_line.contains(start));
        tally.add(Tally {
            cases: 1,
            keeps_all: lost.is_empty().into(),
            loses_half: (2 * lost.len() > wanted.len()).into(),
            one_error: (found.errors.len() == 1).into(),
            finds_second: finds_second.into(),
        });
        let is_wrong = !lost.is_empty() || found.errors.len() != 1 || !finds_second;
        if let Some(row) = shown_as.filter(|_| is_wrong) {
            let (lost, wanted, errors) = (lost.len(), wanted.len(), found.errors.len());
            println!(
                "## {row}: lost {lost} of {wanted}, {errors} errors, second found: {finds_second}"
            );
            println!("{}{}\n", case.excerpt(), found.rendered);
        }
    }
    tally
}

impl Case<'_> {
    /// The definitions outside the edit, at their places after it. The others start or end in an
    /// edited line, or lie in one that starts there.
    fn outside(&self, all: &[Definition]) -> Vec<Definition> {
        let (text, Edit { place, text: typed }) = (&self.file.text, &self.edit);
        let start = text[..place.start].rfind('\n').map_or(0, |at| at + 1);
        let end = text[place.end..].find('\n').map_or(text.len(), |at| place.end + at);
        let is_edited = |at| !typed.ends_with('\n') && (start..=end).contains(&at);
        let headed = all.iter().filter(|it| is_edited(it.start));
        let headed = Vec::from_iter(headed.map(|it| it.start..it.end));
        let moved = |at| if at < place.end { at } else { at + typed.len() - place.len() };
        let outside = all.iter().filter(|it| {
            !is_edited(it.end) && !headed.iter().any(|around| around.contains(&it.start))
        });
        outside
            .map(|it| Definition { start: moved(it.start), end: moved(it.end), ..it.clone() })
            .collect()
    }

    /// The lines around the edit, with a mark in front of the edited one.
    fn excerpt(&self) -> String {
        let edited = self.text[..self.edit.place.start].matches('\n').count();
        let lines = self.text.lines().enumerate().skip(edited.saturating_sub(2)).take(7);
        let mark = |index| if index == edited { '>' } else { ' ' };
        lines.map(|(index, line)| format!("{}{:4} {line}\n", mark(index), index + 1)).collect()
    }
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.cases += other.cases;
        self.keeps_all += other.keeps_all;
        self.loses_half += other.loses_half;
        self.one_error += other.one_error;
        self.finds_second += other.finds_second;
    }

    /// In per cent.
    fn rates(self) -> [f64; 4] {
        [self.keeps_all, self.loses_half, self.one_error, self.finds_second]
            .map(|count| 100.0 * count as f64 / self.cases as f64)
    }
}
