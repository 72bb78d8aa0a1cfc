//! The pipeline from a resolved grammar to all that code is generated from.

use crate::construct::{Outcome, construct_and_explain};
use crate::diagnostic::{Diagnostic, Severity, has_errors};
use crate::explain::Explanation;
use crate::lexer::Lexer;
use crate::lower::{Lowered, lower};
use crate::machine::Machine;
use crate::spec::{Input, Spec};

pub struct Compiled {
    pub lowered: Lowered,
    /// `None` for tokens from another lexer, and for faulty patterns.
    pub lexer: Option<Lexer>,
    /// `None` if there is any error.
    pub machine: Option<Machine>,
    pub diagnostics: Vec<Diagnostic>,
    /// The conflicts among the diagnostics, as data.
    pub explanations: Vec<Explanation>,
}

/// Every pass runs whatever those before it found, so that one compile reports all faults.
pub fn compile(spec: &Spec, mut diagnostics: Vec<Diagnostic>) -> Compiled {
    let lowered = lower(spec, &mut diagnostics);
    let lacks_arms = has_errors(&diagnostics);
    let lexer = match &spec.input {
        Input::Text { lexer, .. } => Lexer::build(lexer, spec.tokens.len(), &mut diagnostics),
        Input::Extern { .. } => None,
    };

    // A count of conflicts means nothing while arms are missing, and neither does a warning.
    let mut found = Vec::new();
    let can_construct =
        !lacks_arms || spec.options.conflicts.is_none() && !lowered.grammar.starts().is_empty();
    let construct =
        || construct_and_explain(&lowered.grammar, &lowered.origins, &spec.options, &mut found);
    let Outcome { machine, explanations } = can_construct.then(construct).unwrap_or_default();
    diagnostics
        .extend(found.into_iter().filter(|found| !lacks_arms || found.severity == Severity::Error));

    let machine = machine.filter(|_| !has_errors(&diagnostics));
    Compiled { lowered, lexer, machine, diagnostics, explanations }
}
