//! The command, run as a user runs it.

mod advice;
mod bison;
mod bnf;
mod check;
mod ebnf;
mod files;
mod forks;
mod grmtools;
mod import;
mod lalrpop;
mod parse;
mod report;
mod restrictions;
mod support;
mod views;
