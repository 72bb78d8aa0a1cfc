//! Syntax errors, recovery, and safety on any input.

mod cascades;
mod catch;
mod completion;
mod depth;
mod drops;
mod extern_tokens;
mod flaws;
mod harness;
mod layout_arms;
mod linear;
mod lookahead;
mod messages;
mod names;
mod openers;
mod packing;
mod properties;
mod readings;
mod recovery;
mod tails;
mod typing;
mod wording;

/// Repeats the items in a module for each back end, where `parser!` is `grammar!` with its options.
macro_rules! for_each_back_end {
    (@one ($d:tt) $name:ident [$($option:tt)*] $($item:tt)*) => {
        mod $name {
            use super::*;

            macro_rules! parser {
                (#[parser($d($d more:tt)*)] $d($d rest:tt)*) => {
                    sentential::grammar! { #[parser($($option)*, $d($d more)*)] $d($d rest)* }
                };
                ($d($d rest:tt)*) => {
                    sentential::grammar! { #[parser($($option)*)] $d($d rest)* }
                };
            }

            $($item)*
        }
    };
    ($($item:tt)*) => {
        $crate::for_each_back_end!(@one ($) direct_lr [lalr, optimize = speed] $($item)*);
        $crate::for_each_back_end!(@one ($) table_lr [lalr, optimize = size] $($item)*);
        $crate::for_each_back_end!(@one ($) direct_ll [ll1, optimize = speed] $($item)*);
        $crate::for_each_back_end!(@one ($) table_ll [ll1, optimize = size] $($item)*);
    };
}
use for_each_back_end;
