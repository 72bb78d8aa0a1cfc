//! The format of Sentential's tables: `sentential-core` writes them and `sentential` reads them.
//!
//! This crate is a detail of those two, and may change in any release. Tables are byte strings,
//! which cost rustc far less than arrays of numbers do.

#![no_std]

pub mod automaton;
pub mod gap;
pub mod kind;
pub mod lexicon;
pub mod shape;
pub mod tables;

/// Tells the optimiser that the path through this call is the rarer one.
#[cold]
#[inline]
pub fn unlikely() {}
