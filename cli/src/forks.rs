//! The forks of a parser, as `check` and `report` list them.

use crate::examine::Examination;
use crate::progress;
use crate::read::Model;
use crate::text::count;
use sentential_core::explain::{self, Fork, ForkText};

/// Each cause of forks with the words for it, the ambiguities first.
#[derive(Default)]
pub struct Forks {
    pub causes: Vec<(Fork, ForkText)>,
}

impl Forks {
    /// The examples are tried on the parser, so there is no list where errors leave no parser.
    pub fn of(model: &Model, examination: &Examination) -> Self {
        let table = examination.table.as_ref().filter(|table| table.fork_count() > 0);
        let (Some(table), Some(parser)) = (table, &examination.parser) else {
            return Self::default();
        };
        let explain =
            || explain::forks(table, &parser.machine, &model.origins, model.options.algorithm);
        let forks = progress::during("explaining the forks", explain);
        let texts = explain::fork_texts(&model.grammar, &model.origins, &forks);
        Self { causes: forks.into_iter().zip(texts).collect() }
    }

    /// `3 causes, 1 found ambiguous`.
    pub fn summary(&self) -> String {
        let causes = count(self.causes.len(), "cause");
        match self.causes.iter().filter(|(fork, _)| fork.ambiguity.is_some()).count() {
            0 => format!("{causes}, no ambiguity found"),
            ambiguous => format!("{causes}, {ambiguous} found ambiguous"),
        }
    }
}
