//! Each transformation keeps the language and reaches its form.

mod forms;
mod recognisers;
mod seeded;
mod textbook;

use sentential_core::grammar::{Grammar, TokenId};
use sentential_core::transform::{self, TooLarge};

pub struct Step {
    pub name: &'static str,
    pub apply: fn(&Grammar) -> Result<Grammar, TooLarge>,
    pub has_form: fn(&Grammar) -> bool,
}

#[rustfmt::skip]
pub const STEPS: [Step; 7] = [
    Step { name: "useless", apply: |g| Ok(transform::remove_useless(g)), has_form: forms::is_reduced },
    Step { name: "empty", apply: transform::remove_empty, has_form: forms::is_free_of_empty },
    Step { name: "units", apply: transform::remove_units, has_form: forms::is_free_of_units },
    Step { name: "recursion", apply: transform::remove_left_recursion, has_form: forms::is_free_of_left_recursion },
    Step { name: "factor", apply: transform::left_factor, has_form: forms::is_factored },
    Step { name: "chomsky", apply: transform::chomsky, has_form: forms::is_chomsky },
    Step { name: "greibach", apply: transform::greibach, has_form: forms::is_greibach },
];

/// Every sequence of up to `length` tokens.
pub fn all_inputs(grammar: &Grammar, length: usize) -> Vec<Vec<TokenId>> {
    let (mut inputs, mut next) = (vec![Vec::new()], 0);
    while let Some(input) = inputs.get(next).filter(|input| input.len() < length).cloned() {
        inputs.extend(grammar.tokens().skip(1).map(|token| [&input[..], &[token]].concat()));
        next += 1;
    }
    inputs
}
