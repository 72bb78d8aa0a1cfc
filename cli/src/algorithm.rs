//! The names of the algorithms, as `#[parser(...)]` spells them.

use sentential_core::lr::Construction;
use sentential_core::machine::options::{Algorithm, MAX_LOOKAHEAD};

pub fn parse(text: &str) -> Result<Algorithm, String> {
    // As in the macro, `lr(k)` starts from IELR's states whatever `k` is. The textbook's `LR(1)`
    // is canonical.
    if text == "lr(1)" {
        return Ok(Algorithm::Ielr);
    }
    let plain = text.to_lowercase().replace(['(', ')'], "");
    let with_lookahead =
        (1..=MAX_LOOKAHEAD).map(Algorithm::Ll).chain((2..=MAX_LOOKAHEAD).map(Algorithm::LrK));
    let lr = [Algorithm::Lr0, Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1];
    let mut all = lr.into_iter().chain(with_lookahead);
    all.find(|&algorithm| name(algorithm).replace(['(', ')'], "") == plain).ok_or_else(|| {
        format!("expected lr0, slr, lalr, ielr, lr1, ll1, or ll(k) or lr(k) with k up to {MAX_LOOKAHEAD}")
    })
}

pub fn name(algorithm: Algorithm) -> String {
    match algorithm {
        Algorithm::Ll(1) => "ll1".to_owned(),
        Algorithm::Ll(k) => format!("ll({k})"),
        Algorithm::LrK(k) => format!("lr({k})"),
        _ => construction(algorithm).to_string(),
    }
}

/// The item sets to show for `algorithm`. Those without their own get the default's.
pub fn construction(algorithm: Algorithm) -> Construction {
    match algorithm {
        Algorithm::Lr0 => Construction::Lr0,
        Algorithm::Slr => Construction::Slr,
        Algorithm::Lalr => Construction::Lalr,
        Algorithm::Lr1 => Construction::Lr1,
        Algorithm::Ielr | Algorithm::LrK(_) | Algorithm::Ll(_) => Construction::Ielr,
    }
}
