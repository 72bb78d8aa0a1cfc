//! Time and peak heap of `recover_x` on hostile inputs, at one size and at ten times that.

use bench_common::markdown::print_table;
use bench_recovery::json::grammar::Json;
use bench_recovery::lua::grammar::Lua;
use bench_recovery::python::grammar::Python;
use std::time::Instant;

const BYTES: usize = 200_000;
const RUNS: usize = 3;

sentential::grammar! {
    struct Awkward;
    skip " ";
    token WORD = r"[c-z]+";
    #[soft] token ON = "on";
    // Each digit could begin a token that runs to the end of the input.
    pub rule digits { ("0" | "1" | r"[01]+b")* }
    // Each `on` is refused only at the bottom of the stack.
    pub rule words { chain, "!" chain ON }
    rule chain { WORD chain, () }
}

/// Gives the number of errors.
type Recover = fn(&str) -> usize;
/// Gives about so many bytes.
type Make = fn(usize) -> String;

const JSON: Recover = |text| Json.recover_value(text).errors.len();
const LUA: Recover = |text| Lua.recover_block(text).errors.len();
const PYTHON: Recover = |text| Python.recover_file(text).errors.len();
const DIGITS: Recover = |text| Awkward.recover_digits(text).errors.len();
const WORDS: Recover = |text| Awkward.recover_words(text).errors.len();

const LUA_TOKENS: &str = "if then else end function local return for in do ( ) { } [ ] , . = + x 1";
const PYTHON_TOKENS: &str = "if else def return for in ( ) { } [ ] , . : = + x 1 \n";

const INPUTS: [(&str, Recover, Make); 18] = [
    ("JSON, valid", JSON, |bytes| format!("[{}1]", repeat("{\"a\":[1,true]},", bytes))),
    ("JSON, unclosed brackets", JSON, |bytes| repeat("[", bytes)),
    ("JSON, errors on a deep stack", JSON, |bytes| repeat("[[[1 1,", bytes)),
    ("JSON, random tokens", JSON, |bytes| random_tokens("[ ] { } , : 1 \"a\" null", bytes)),
    ("JSON, random ASCII", JSON, random_ascii),
    ("Python, random ASCII", PYTHON, random_ascii),
    ("Python, random tokens", PYTHON, |bytes| random_tokens(PYTHON_TOKENS, bytes)),
    ("Lua, a mistake in each line", LUA, |bytes| repeat("x = f(a b, c)\n", bytes)),
    ("Lua, an `end` missing in each function", LUA, |bytes| {
        repeat("f(function()\n  if a then\n    b()\n  c()\nend)\n", bytes)
    }),
    ("Lua, no `end` at all", LUA, |bytes| repeat("if a then\n  b()\n", bytes)),
    ("Python, a bracket left open in each function", PYTHON, |bytes| {
        repeat("def f():\n    g(a,\n    b = 1\n    c = 2\n", bytes)
    }),
    ("Python, a line moved out of each class", PYTHON, |bytes| {
        repeat(
            "class A:\n    def f():\n        a\nb()\n        c\n    def g():\n        d\n",
            bytes,
        )
    }),
    ("Python, prose after each string", PYTHON, |bytes| repeat("'''\n''' a b\nx = 1\n", bytes)),
    ("Lua, random tokens", LUA, |bytes| random_tokens(LUA_TOKENS, bytes)),
    ("Lua, random ASCII", LUA, random_ascii),
    ("Longest match that backs up", DIGITS, |bytes| repeat("01", bytes)),
    ("Soft tokens on a deep stack", WORDS, |bytes| repeat("on ", bytes)),
    ("Errors on a right-recursive list", WORDS, |bytes| repeat("w x y z ! ", bytes)),
];

fn repeat(piece: &str, bytes: usize) -> String {
    piece.repeat(bytes / piece.len())
}

fn random_tokens(tokens: &str, bytes: usize) -> String {
    let (tokens, mut rng) = (Vec::from_iter(tokens.split(' ')), fastrand::Rng::with_seed(1));
    let mut text = String::new();
    while text.len() < bytes {
        text.extend([tokens[rng.usize(..tokens.len())], " "]);
    }
    text
}

fn random_ascii(bytes: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..bytes).map(|_| rng.char('\0'..='\x7f')).collect()
}

fn main() {
    let header = ["Input", "Errors at 10x", "ms at 1x", "ms at 10x", "Time ratio"];
    let header = header.into_iter().chain(["MB at 10x", "Heap ratio"]);
    let mut rows = vec![header.map(String::from).collect()];
    for (name, recover, make) in INPUTS {
        let [(_, short_ms, short_heap), (errors, ms, heap)] =
            [BYTES, 10 * BYTES].map(|bytes| measure(recover, &make(bytes)));
        let numbers = [short_ms, ms, ms / short_ms, heap / 1e6, heap / short_heap];
        let cells = [name.to_owned(), errors.to_string()].into_iter();
        rows.push(cells.chain(numbers.map(|number| format!("{number:.1}"))).collect());
    }
    println!("1x is {BYTES} bytes. The heap includes the tree and the errors.\n");
    print_table(&rows, 1..);
}

/// The number of errors, the best time in milliseconds, and the peak heap in bytes.
fn measure(recover: Recover, text: &str) -> (usize, f64, f64) {
    let (mut errors, mut best, mut heap) = (0, f64::MAX, 0);
    for _ in 0..RUNS {
        let started = Instant::now();
        heap = allocation_counter::measure(|| errors = recover(text)).bytes_max;
        best = best.min(started.elapsed().as_secs_f64() * 1e3);
    }
    (errors, best, heap as f64)
}
