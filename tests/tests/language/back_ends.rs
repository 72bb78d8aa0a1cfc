//! Runs one test under several back ends. In its body, `grammar!` picks the back end.

macro_rules! lr_direct {
    ($($grammar:tt)*) => { ::sentential::grammar! { #[parser(optimize = speed)] $($grammar)* } };
}

macro_rules! lr_tables {
    ($($grammar:tt)*) => { ::sentential::grammar! { #[parser(optimize = size)] $($grammar)* } };
}

macro_rules! ll_direct {
    ($($grammar:tt)*) => { ::sentential::grammar! { #[parser(ll1, optimize = speed)] $($grammar)* } };
}

macro_rules! ll_tables {
    ($($grammar:tt)*) => { ::sentential::grammar! { #[parser(ll1, optimize = size)] $($grammar)* } };
}

pub(crate) use {ll_direct, ll_tables, lr_direct, lr_tables};

macro_rules! under {
    ($back_ends:tt $($(#[$attribute:meta])* fn $name:ident() $body:block)*) => {
        $($(#[$attribute])* mod $name { under!(@tests $back_ends $body); })*
    };
    (@tests [$($back_end:ident),*] $body:block) => {$(
        #[test]
        fn $back_end() {
            #[allow(unused_imports)]
            use super::*;
            use crate::back_ends::$back_end as grammar;
            $body
        }
    )*};
}

macro_rules! under_lr_and_ll {
    ($($tests:tt)*) => { under! { [lr_direct, lr_tables, ll_direct, ll_tables] $($tests)* } };
}

macro_rules! under_lr {
    ($($tests:tt)*) => { under! { [lr_direct, lr_tables] $($tests)* } };
}

/// For grammars that never get direct code.
macro_rules! under_lr_and_ll_tables {
    ($($tests:tt)*) => { under! { [lr_tables, ll_tables] $($tests)* } };
}

/// Where a parse failed, and what could have come there, sorted.
pub fn failure<T: std::fmt::Debug, E>(
    result: Result<T, sentential::Error<E>>,
) -> (std::ops::Range<usize>, Vec<&'static str>) {
    let error = result.unwrap_err();
    let mut expected = error.expected().to_vec();
    expected.sort_unstable();
    (error.span().into(), expected)
}
