//! Sentential's contestants. The build script writes one module for each variant of a grammar.

use bench_common::Language::{Arithmetic, Json, Lua};
use bench_common::{Contestant, Output};
use bench_peers::HAND_WRITTEN_LOGOS;
use logos::Lexer;
use sentential::{Error, Recovered, Span};

mod json {
    use bench_common::json::tree;
    use bench_peers::json::Token;
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

mod arithmetic {
    use bench_peers::arithmetic::Token;
    include!(concat!(env!("OUT_DIR"), "/arithmetic.rs"));
}

mod lua {
    use bench_common::lua::{lexical, tree};
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

pub const LALR: &str = "sentential-lalr";
pub const LL1: &str = "sentential-ll1";
pub const SIZE: &str = "sentential-size";

fn if_valid<T, E>(recovered: Recovered<T, E>) -> Option<T> {
    recovered.value.filter(|_| recovered.errors.is_empty())
}

fn if_whole<T, E>(text: &str, prefix: Result<(T, usize), Error<E>>) -> Option<T> {
    let (value, end) = prefix.ok()?;
    text[end..].trim_matches([' ', '\t', '\r', '\n']).is_empty().then_some(value)
}

fn ends_word(input: &str, at: Span) -> bool {
    !input.as_bytes().get(at.end).is_some_and(u8::is_ascii_alphabetic)
}

/// The JSON and the arithmetic contestant of one module. `$result` makes an `Option` of a call.
macro_rules! pair {
    ($name:expr, $module:ident) => {
        pair!($name, $module, parse_value, parse_program, |text| text, Result::ok)
    };
    ($name:expr, $module:ident from logos) => {
        pair!(
            $name,
            $module,
            parse_value,
            parse_program,
            |text| Lexer::new(text).spanned(),
            Result::ok
        )
    };
    ($name:expr, $module:ident as prefix) => {
        pair!($name, $module, parse_value_prefix, parse_program_prefix, |text| text, |it| if_whole(
            text, it
        ))
    };
    ($name:expr, $module:ident recovering) => {
        pair!($name, $module, recover_value, recover_program, |text| text, if_valid)
    };
    ($name:expr, $module:ident, $json:ident, $arithmetic:ident, |$text:ident| $input:expr, $result:expr) => {
        [
            Contestant::new($name, Json, |$text| {
                $result(json::$module::Json.$json($input)).map(Output::Json)
            }),
            Contestant::new($name, Arithmetic, |$text| {
                $result(arithmetic::$module::Arithmetic.$arithmetic($input)).map(Output::Checksum)
            }),
        ]
    };
}

pub fn contestants() -> Vec<Contestant> {
    let mut all = [pair!(LALR, lalr), pair!(LL1, ll1), pair!(SIZE, size)].concat();
    all.extend([
        Contestant::new(LALR, Lua, |text| lua::lalr::Lua.parse_block(text).ok().map(Output::Lua)),
        Contestant::new(SIZE, Lua, |text| lua::size::Lua.parse_block(text).ok().map(Output::Lua)),
        Contestant::new("lalr-recover", Lua, |text| {
            if_valid(lua::lalr::Lua.recover_block(text)).map(Output::Lua)
        })
        .against(LALR),
    ]);
    let variants = [
        (LALR, pair!("lalr-depth", lalr_depth)),
        (LALR, pair!("lalr-soft", lalr_soft)),
        (LALR, pair!("lalr-mode", lalr_mode)),
        (LALR, pair!("lalr-patterns", lalr_patterns)),
        (LALR, pair!("lalr-guard", lalr_guard)),
        (LALR, pair!("lalr-skip-action", lalr_skip_action)),
        (LALR, pair!("lalr-condition", lalr_condition)),
        (LALR, pair!("lalr-layout", lalr_layout)),
        (LALR, pair!("lalr-prefix", lalr_prefix as prefix)),
        (LALR, pair!("lalr-lookahead", lalr_lookahead)),
        (LALR, pair!("lalr-forks", lalr_forks)),
        (LALR, pair!("lalr-glr", lalr_glr)),
        (SIZE, pair!("size-glr", size_glr)),
        (LALR, pair!("lalr-glr-forks", lalr_glr_forks)),
        (LALR, pair!("lalr-recover", lalr recovering)),
        (LALR, pair!("lalr-soft-recover", lalr_soft recovering)),
        (LALR, pair!("lalr-mode-recover", lalr_mode recovering)),
        (LALR, pair!("lalr-glr-forks-recover", lalr_glr_forks recovering)),
        (LL1, pair!("ll1-depth", ll1_depth)),
        (LL1, pair!("ll1-soft", ll1_soft)),
        (LL1, pair!("ll1-mode", ll1_mode)),
        (LL1, pair!("ll1-patterns", ll1_patterns)),
        (LL1, pair!("ll1-guard", ll1_guard)),
        (LL1, pair!("ll1-skip-action", ll1_skip_action)),
        (LL1, pair!("ll1-condition", ll1_condition)),
        (LL1, pair!("ll1-layout", ll1_layout)),
        (LL1, pair!("ll1-prefix", ll1_prefix as prefix)),
        (LL1, pair!("ll1-lookahead", ll1_lookahead)),
        (LL1, pair!("ll1-recover", ll1 recovering)),
        (HAND_WRITTEN_LOGOS, pair!("lalr-logos", lalr_logos from logos)),
        (HAND_WRITTEN_LOGOS, pair!("ll1-logos", ll1_logos from logos)),
    ];
    all.extend(variants.into_iter().flat_map(|(base, pair)| pair.map(|one| one.against(base))));
    all.extend([
        Contestant::new("lalr-bytes", Arithmetic, |text| {
            arithmetic::lalr_bytes::Arithmetic
                .parse_program(text.as_bytes())
                .ok()
                .map(Output::Checksum)
        })
        .against(LALR),
        Contestant::new("ll1-bytes", Arithmetic, |text| {
            arithmetic::ll1_bytes::Arithmetic
                .parse_program(text.as_bytes())
                .ok()
                .map(Output::Checksum)
        })
        .against(LL1),
    ]);
    all
}
