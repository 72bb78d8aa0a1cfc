//! A strict host for generated code, built in each edition: no `std`, no prelude, every lint an
//! error, and the dependency under another name.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused)]
#![deny(rust_2018_idioms, unused_qualifications, unused_lifetimes, unused_results)]
#![deny(trivial_casts, trivial_numeric_casts, single_use_lifetimes)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

extern crate alloc;

/// A token from another lexer.
#[derive(Debug)]
pub enum Tok<'a> {
    /// `,`
    Comma,
    /// A word.
    Word(&'a str),
}

macro_rules! back_end {
    ($name:ident: $($option:tt)*) => {
        /// The same grammars under one back end.
        #[no_implicit_prelude]
        pub mod $name {
            use crate::Tok;
            use ::alloc::vec::Vec;
            use ::core::convert::Into as _;
            use ::core::iter::Iterator as _;

            ::renamed::grammar! {
                /// Arithmetic, with most features of the language.
                #[parser(crate = ::renamed, $($option)*)]
                #[derive(Debug)]
                pub struct Calc;

                type Error = ::core::num::ParseIntError;

                skip r"\s+";
                #[nested] skip "/*" .. "*/";
                token NUM: i64 = text:r"[0-9]+" => text.parse()?;
                token RAW = "#" then |_, rest| rest.find('#').map(|end| end + 1);

                left "+" "-";
                precedence NEG;

                /// An expression.
                pub rule expr -> i64 {
                    l:expr op:("+" | "-") r:expr => if op == "+" { l + r } else { l - r },
                    #[prec(NEG)] "-" e:expr => -e,
                    "sum" "(" all:list<expr> ")" => all.iter().sum(),
                    "(" expr ")",
                    "[" error "]" => 0,
                    @at (RAW | "'" r"[a-z]"? "'") => (at.end > at.start + 2).into(),
                    NUM,
                }

                /// Nothing but a check.
                pub rule check { expr? }

                rule list<T> -> Vec<T> { T **? "," }
            }

            ::renamed::grammar! {
                /// The features that need the engine's loop.
                #[parser(crate = ::renamed, max_depth = 100, $($option)*)]
                #[derive(Debug)]
                pub struct Quoted;

                #[soft] token SAY = "say";
                #[push(text)] token OPEN = "'";
                #[mode(text)] token TEXT = r"[^']+";
                #[mode(text)] #[pop] token CLOSE = "'";

                /// A string.
                pub rule text -> &'input str { "say" OPEN text:TEXT CLOSE => text }
            }

            ::renamed::grammar! {
                /// Words, from tokens.
                #[parser(crate = ::renamed, $($option)*)]
                #[derive(Debug)]
                pub struct Words;

                extern Tok<'input> {
                    "," = Tok::Comma,
                    WORD: &'input str = Tok::Word(word) if !word.is_empty() => word,
                }

                /// A list.
                pub rule words -> Vec<&'input str> { WORD ++ "," }
            }

            #[test]
            fn parses() {
                let sum = Calc.parse_expr("sum(1, -2 + 4, /* */ 'a', #b#,)");
                ::core::assert_eq!(sum.ok(), ::core::option::Option::Some(5));
                ::core::assert_eq!(Calc.recover_check("(1").errors.len(), 1);
                ::core::assert_eq!(Quoted.parse_text("say'a b'").unwrap(), "a b");
                let tokens = [(Tok::Word("a"), 0..1), (Tok::Comma, 1..2), (Tok::Word("b"), 2..3)];
                ::core::assert_eq!(Words.parse_words(tokens).unwrap(), ["a", "b"]);
            }
        }
    };
}

back_end!(lr_direct: optimize = speed);
back_end!(lr_tables: optimize = size);
back_end!(ll_direct: ll1, optimize = speed);
back_end!(ll_tables: ll1, optimize = size);
