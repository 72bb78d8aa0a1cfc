//! Integer arithmetic, evaluated while it is parsed.

use std::fmt;

sentential::grammar! {
    /// A calculator for 64-bit integers.
    #[parser(lalr)]
    pub struct Calc;

    type Error = MathError;

    skip r"\s+";
    #[name = "number"]
    token NUM: i64 = text:r"[0-9]+" => text.parse().map_err(|_| MathError::Overflow)?;

    left "+" "-";
    left "*" "/";
    precedence NEG;

    pub rule expr -> i64 {
        l:expr "+" r:expr => l.checked_add(r).ok_or(MathError::Overflow)?,
        l:expr "-" r:expr => l.checked_sub(r).ok_or(MathError::Overflow)?,
        l:expr "*" r:expr => l.checked_mul(r).ok_or(MathError::Overflow)?,
        l:expr "/" r:expr => divide(l, r)?,
        #[prec(NEG)] "-" e:expr => e.checked_neg().ok_or(MathError::Overflow)?,
        "(" expr ")",
        NUM,
    }
}

fn divide(dividend: i64, divisor: i64) -> Result<i64, MathError> {
    if divisor == 0 {
        return Err(MathError::DivisionByZero);
    }
    dividend.checked_div(divisor).ok_or(MathError::Overflow)
}

/// Why a well-formed expression has no value. The parser adds the place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MathError {
    Overflow,
    DivisionByZero,
}

impl fmt::Display for MathError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overflow => "the value does not fit in 64 bits",
            Self::DivisionByZero => "division by zero",
        })
    }
}

impl std::error::Error for MathError {}
