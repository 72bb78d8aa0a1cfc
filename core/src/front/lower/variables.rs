//! Writes out the terms that have bindings inside them. Each variant then has a value for each of the
//! term's [`Variable`]s, in their order, in place of the term's own value.

use super::variant::Variant;
use super::{Lowering, Reported, Value};
use crate::diagnostic::Site;
use crate::front::spec::{Term, Variable};

impl Lowering<'_> {
    pub(super) fn variables(&self, term: &Term) -> Result<Vec<Variable>, Reported> {
        self.spec.variables(term).ok_or(Reported)
    }

    /// Turns the values of the variables that are `given` into those of the `wanted` ones, which lie further
    /// out. A wanted one may be absent, or have become optional. A clash of types is shown at `site`.
    pub(super) fn widen(
        &mut self,
        variants: &mut [Variant],
        given: &[Variable],
        wanted: &[Variable],
        site: Site,
    ) {
        for variant in variants {
            let values = wanted.iter().map(|outer| {
                let Some(index) = given.iter().position(|it| it.name == outer.name) else {
                    return Value::None;
                };
                let (own, mut value) = (&given[index], variant.values[index].clone());
                let from = self.out.intern(own.ty());
                let to = self
                    .out
                    .intern(Variable { is_optional: own.is_optional, ..outer.clone() }.ty());
                if from != to {
                    value = Value::Checked { value: Box::new(value), site, from, to };
                }
                if outer.is_optional && !own.is_optional {
                    Value::Some(Box::new(value))
                } else {
                    value
                }
            });
            variant.values = values.collect();
        }
    }
}
