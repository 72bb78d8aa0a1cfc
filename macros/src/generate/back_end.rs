//! The choice between direct code and tables.

use sentential_core::front::spec::{Input, Spec};
use sentential_core::machine::Machine;
use sentential_core::machine::options::{Algorithm, Optimize};

/// rustc's time on direct LR code grows faster than the automaton: it optimises 500 states in
/// seconds, and 1,100 in over a minute. Descent is many small functions, and takes more.
const MAX_ASCENT_STATES: usize = 450;
const MAX_DESCENT_STATES: usize = 1_000;
/// Past this not even `optimize = speed` gets direct code, as the build would seem to hang.
const MAX_FORCED_STATES: usize = 1_500;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BackEnd {
    /// Direct-coded LR.
    Ascent,
    /// Direct-coded LL.
    Descent,
    /// Tables, read as direct code would run.
    EagerTables,
    /// Tables, with a stack that can be asked and rolled back.
    Tables,
}

impl BackEnd {
    pub fn choose(spec: &Spec, machine: &Machine) -> Self {
        let (direct, usual_limit) = match spec.options.algorithm {
            Algorithm::Ll(_) => (Self::Descent, MAX_DESCENT_STATES),
            _ => (Self::Ascent, MAX_ASCENT_STATES),
        };
        let limit = match spec.options.optimize {
            None => usual_limit,
            Some(Optimize::Speed) => MAX_FORCED_STATES,
            Some(Optimize::Size) => 0,
        };
        if needs_driver(spec) {
            Self::Tables
        } else if machine.states.len() > limit {
            Self::EagerTables
        } else {
            direct
        }
    }
}

/// Direct code keeps no stack that could be asked what may come next, and finds an error's
/// details by reading the text again. These features need such a stack, or cannot be read twice.
fn needs_driver(spec: &Spec) -> bool {
    let Input::Text { lexer, .. } = &spec.input else { return true };
    lexer.patterns.iter().any(|pattern| pattern.soft || pattern.change.is_some())
        || spec.options.max_depth.is_some()
        || matches!(spec.options.algorithm, Algorithm::LrK(_) | Algorithm::Ll(2..))
}
