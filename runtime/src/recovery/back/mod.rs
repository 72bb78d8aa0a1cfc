//! Repairs for a mistake that lies before its error.
//!
//! A `trail` reads the tokens before the error again. `nesting` and `hindsight` try the changes on it
//! that the look of the text suggests, and `backtrack` tries all others. A change that helps is an
//! `amendment`, which the parser follows by inserted tokens, and a tree by a `revision`.

pub(super) mod amendment;
pub(super) mod backtrack;
pub(super) mod hindsight;
pub(super) mod history;
pub(super) mod nesting;
pub(super) mod revision;
pub(super) mod trail;
