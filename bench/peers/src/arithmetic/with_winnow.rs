//! Winnow on bytes, with `dispatch!` and folds.

use bench_common::arithmetic::{mix, number};
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{delimited, dispatch, fail, peek, preceded, repeat, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of};

type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<i64> {
    let statements = repeat(0.., terminated(sum, b';')).fold(|| 0, mix);
    terminated(statements, multispace0).parse(text.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Result<i64> {
    let first = product(input)?;
    let apply =
        |l: i64, (sign, r)| if sign == b'+' { l.wrapping_add(r) } else { l.wrapping_sub(r) };
    repeat(0.., (one_of((b'+', b'-')), product)).fold(move || first, apply).parse_next(input)
}

fn product(input: &mut &[u8]) -> Result<i64> {
    let first = operand(input)?;
    repeat(0.., preceded(b'*', operand)).fold(move || first, i64::wrapping_mul).parse_next(input)
}

fn operand(input: &mut &[u8]) -> Result<i64> {
    let bare = dispatch! {peek(any);
        b'0'..=b'9' => digit1.map(number),
        b'(' => delimited(any, sum, b')'),
        b'-' => preceded(any, operand).map(i64::wrapping_neg),
        _ => fail,
    };
    delimited(multispace0, bare, multispace0).parse_next(input)
}
