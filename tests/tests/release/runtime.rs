//! The items of `sentential`.

use sentential::{Error, ErrorKind, Recovered, Repair, Span};
use std::convert::{Infallible, identity};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Index, Range};

/// Implements nothing, so that a new bound on a parameter is noticed.
struct Bare;

implements! {
    Span: [Copy + Debug + Default + Ord + Hash + From<Range<usize>>];
    Range<usize>: [From<Span>];
    String: [Index<Span, Output = str>];
    Error, Error<String>: [Clone + Eq + std::error::Error + miette::Diagnostic];
    ErrorKind, ErrorKind<u8>, Repair: [Copy + Debug + Eq];
    ErrorKind<String>, Recovered<String>, Recovered<u8, String>: [Clone + Debug + Eq];
    Error<f32>, ErrorKind<f32>, Recovered<f32, f32>: [PartialEq];
    Error<Bare>, ErrorKind<Bare>, Recovered<Bare, Bare>: [Sized];
}

fields! {
    Span { start: usize, end: usize }
    Recovered<Bare, u8> { value: Option<Bare>, errors: Vec<Error<u8>> }
}

signatures! {
    identity => fn(Error) -> Error<Infallible>;
    identity => fn(ErrorKind) -> ErrorKind<Infallible>;
    identity => fn(Recovered<u8>) -> Recovered<u8, Infallible>;
    str::index => fn(&str, Span) -> &str;
    Error::span => fn(&Error<Bare>) -> Span;
    Error::kind => fn(&Error<Bare>) -> &ErrorKind<Bare>;
    Error::into_kind => fn(Error<Bare>) -> ErrorKind<Bare>;
    Error::expected => fn(&Error<Bare>) -> &[&'static str];
    Error::repairs => fn(&Error<Bare>) -> &[Repair];
    ErrorKind::UnexpectedToken, ErrorKind::UnexpectedEnd => ErrorKind<Bare>;
    ErrorKind::InvalidToken, ErrorKind::TooDeep => ErrorKind<Bare>;
    ErrorKind::User => fn(Bare) -> ErrorKind<Bare>;
    // Users can write these literals, so a new field would break them.
    |start, end| Span { start, end } => fn(usize, usize) -> Span;
    |value, errors| Recovered { value, errors } => fn(Option<u8>, Vec<Error>) -> Recovered<u8>;
    |token, at| Repair::Insert { token, at } => fn(&'static str, usize) -> Repair;
    |span| Repair::Delete { span } => fn(Span) -> Repair;
}

fn _render<'a, E: Display>(error: &'a Error<E>, name: impl Display + 'a, source: &'a str) {
    let _: [&dyn Display; 2] = [error, &error.render(name, source)];
}

fn _debug<E: Debug>(error: &Error<E>) -> &dyn Debug {
    error
}

fn _error<E: Debug + Display>(error: &Error<E>) -> &dyn miette::Diagnostic {
    error
}
