//! Oracles and generators that the integration tests share.

pub mod earley;
#[cfg(doctest)]
mod manual;
pub mod notation;
pub mod random;
pub mod source;
pub mod textbook;
pub mod yacc;
