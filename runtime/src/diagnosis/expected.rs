//! The tokens that could have come at an error.

use super::openers::Closed;
use crate::error::WrongGap;
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Cursor, Lexeme};
use alloc::vec::Vec;
use sentential_format::gap::Gap;
use sentential_format::kind::Kind;
use sentential_format::tables::Role;

#[derive(Default)]
pub(super) struct Expected {
    /// Each token that can come after some gap, by its base kind, with its role there. The end of the input is last.
    pub tokens: Vec<(Kind, Role)>,
    /// The stacks that the closers among them lead to.
    pub closers: Vec<Closed>,
    /// What is wrong with the gap of the token at the error, if that could have come after another.
    pub wrong_gap: Option<WrongGap>,
}

impl Expected {
    /// What the configurations could have taken in place of `found`, which was read at `at`.
    pub fn at(
        simulator: &mut Simulator,
        configs: &[Configuration],
        found: Lexeme,
        at: Cursor,
    ) -> Self {
        let (tables, gap) = (simulator.tables, simulator.source.gap(at, found));
        let mut after_implied = Vec::new();
        for implied in tables.implied.iter().filter(|_| !at.context.follows_implied) {
            let mut next = Vec::new();
            simulator.feed_all(configs, implied.token, &mut next);
            after_implied.push((implied, next));
        }
        let (mut expected, mut columns, mut next) = (Self::default(), Vec::new(), Vec::new());
        for column in tables.kinds().skip(1).chain([Kind::END]) {
            let token = tables.columns.base(column);
            let serving = after_implied.iter().filter(|it| it.0.may_precede(token, || gap));
            for configs in [configs].into_iter().chain(serving.map(|it| &it.1[..])) {
                simulator.feed_all(configs, column, &mut next);
                if !next.is_empty() {
                    break;
                }
            }
            if Some(token) != tables.error_token && !tables.is_implied(token) && !next.is_empty() {
                columns.push(column);
                expected.add(simulator, token, &next);
            }
        }
        expected.tokens.sort_by_key(|&(token, _)| (token == Kind::END, token));
        let mut kinds = [&found.kind].into_iter().chain(simulator.source.answers(found.kind));
        expected.wrong_gap = kinds.find_map(|&kind| {
            let by_gap = Gap::ALL.map(|gap| tables.columns.after(kind, || gap));
            let is_wrong = !columns.contains(&kind);
            is_wrong
                .then(|| WrongGap::new(by_gap[0] == kind, by_gap.map(|it| columns.contains(&it))))?
        });
        expected
    }

    /// Adds a token that leads to these configurations.
    fn add(&mut self, simulator: &mut Simulator, token: Kind, configs: &[Configuration]) {
        let tables = simulator.tables;
        let known = (!tables.columns.is_plain())
            .then(|| self.tokens.iter().position(|it| it.0 == token))
            .flatten();
        let mut best = known.map(|index| self.tokens.remove(index).1);
        for &config in configs {
            let mut singles = Vec::new();
            let mut note = |config: Configuration| {
                let role = tables.role(config.state);
                best = Some(role.min(best.unwrap_or(role)));
                singles.extend(Some(config).filter(|_| role == Role::Closer));
            };
            match token {
                Kind::END => note(Configuration::ACCEPTED),
                _ => simulator.stacks.singles(config, &mut note),
            }
            self.closers.extend(Closed::on(tables, &mut simulator.stacks, &singles));
        }
        self.tokens.extend(best.map(|role| (token, role)));
    }
}
