//! Winnow on bytes, with `dispatch!`. Plain loops for the operators measured faster than folds.

use bench_common::arithmetic::{mix, number};
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{delimited, dispatch, fail, opt, peek, preceded, repeat, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of};

type Result<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<i64> {
    let statements = repeat(0.., terminated(sum, b';')).fold(|| 0, mix);
    terminated(statements, multispace0).parse(text.as_bytes()).ok()
}

fn sum(input: &mut &[u8]) -> Result<i64> {
    let mut sum = product(input)?;
    while let Some(sign) = opt(one_of((b'+', b'-'))).parse_next(input)? {
        let value = product(input)?;
        sum = if sign == b'+' { sum.wrapping_add(value) } else { sum.wrapping_sub(value) };
    }
    Ok(sum)
}

fn product(input: &mut &[u8]) -> Result<i64> {
    let mut product = operand(input)?;
    while opt(b'*').parse_next(input)?.is_some() {
        product = product.wrapping_mul(operand(input)?);
    }
    Ok(product)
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
