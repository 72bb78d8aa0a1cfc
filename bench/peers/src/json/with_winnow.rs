//! Winnow on bytes, with `dispatch!`. Text is cut from the source, so UTF-8 is not checked again.

use bench_common::json::tree::Value;
use winnow::ascii::{digit0, digit1};
use winnow::combinator::{
    delimited, dispatch, empty, fail, opt, peek, preceded, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_till, take_while};

type Input<'input> = Stateful<&'input [u8], &'input str>;
type Result<T> = winnow::Result<T, EmptyError>;

/// A table measured faster than three comparisons.
static ENDS_PLAIN_TEXT: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 0x80 {
        table[byte as usize] = matches!(byte, b'"' | b'\\' | 0..0x20);
        byte += 1;
    }
    table
};

pub fn parse(text: &str) -> Option<Value<'_>> {
    preceded(blanks, element).parse(Input { input: text.as_bytes(), state: text }).ok()
}

fn offset(input: &Input<'_>) -> usize {
    input.state.len() - input.input.len()
}

#[inline(always)]
fn blanks(input: &mut Input<'_>) -> Result<()> {
    take_while(0.., |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).void().parse_next(input)
}

fn element<'input>(input: &mut Input<'input>) -> Result<Value<'input>> {
    let value = dispatch! {peek(any);
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number.map(Value::Number),
        b'[' => array.map(Value::Array),
        b'{' => object.map(Value::Object),
        b'n' => b"null".map(|_| Value::Null),
        b't' => b"true".map(|_| Value::Bool(true)),
        b'f' => b"false".map(|_| Value::Bool(false)),
        _ => fail,
    };
    terminated(value, blanks).parse_next(input)
}

fn array<'input>(input: &mut Input<'input>) -> Result<Vec<Value<'input>>> {
    delimited((b'[', blanks), separated(0.., element, (b',', blanks)), b']').parse_next(input)
}

fn object<'input>(input: &mut Input<'input>) -> Result<Vec<(&'input str, Value<'input>)>> {
    let member = separated_pair(string, (blanks, b':', blanks), element);
    delimited((b'{', blanks), separated(0.., member, (b',', blanks)), b'}').parse_next(input)
}

fn string<'input>(input: &mut Input<'input>) -> Result<&'input str> {
    b'"'.parse_next(input)?;
    let start = offset(input);
    loop {
        take_till(0.., |byte| ENDS_PLAIN_TEXT[usize::from(byte)]).parse_next(input)?;
        match any.parse_next(input)? {
            b'"' => return Ok(&input.state[start..offset(input) - 1]),
            b'\\' => escape(input)?,
            _ => return Err(EmptyError),
        }
    }
}

fn escape(input: &mut Input<'_>) -> Result<()> {
    dispatch! {any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    }
    .parse_next(input)
}

fn number(input: &mut Input<'_>) -> Result<f64> {
    let start = offset(input);
    let whole = dispatch! {any;
        b'0' => empty,
        b'1'..=b'9' => digit0.void(),
        _ => fail,
    };
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digit1);
    (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)).parse_next(input)?;
    input.state[start..offset(input)].parse().or(Err(EmptyError))
}
