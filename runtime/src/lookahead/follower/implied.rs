//! Implied tokens in a fork. One is supplied only where no reading can go on without it.

use super::{Follower, Progress};
use crate::lookahead::implied::{Next, Supplier};
use crate::lookahead::readings::{Frontier, Moves};
use crate::source::{Cursor, Lexeme, Source};
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;

impl Follower<'_> {
    /// Takes the implied token that the readings need in front of `lexeme`, if there is one. `at` moves past it.
    #[inline(never)]
    pub(super) fn take_implied(
        &mut self,
        lexeme: Lexeme,
        at: &mut Cursor,
    ) -> Option<(Lexeme, Progress)> {
        // A soft token is one of the things that make a fork not plain.
        let next =
            Next { lexeme, at: *at, depends_on_stacks: !self.is_plain, is_prefix: self.is_prefix };
        let (implied, frontier) = self.supply(&{ self.frontier }, next)?;
        let supplied;
        (supplied, *at) = next.behind(implied, self.source);
        self.is_plain = false;
        Some((supplied, self.go_on(frontier, implied)))
    }
}

impl Supplier for Follower<'_> {
    type Stacks = Frontier;

    fn parts(&self) -> (&'static Tables, &dyn Source) {
        (self.tables, self.source)
    }

    fn after_implied(&mut self, &frontier: &Frontier, token: Kind) -> Option<Frontier> {
        let moves = Moves::on(token, self.tables, &self.cells);
        super::after(self.readings, moves, frontier, self.is_hasty).ok().flatten()
    }

    /// A token that is too much work counts as going on, so that it blocks the fork.
    fn goes_on(&mut self, &frontier: &Frontier, token: Kind) -> bool {
        let answers = self.source.answers(token);
        [&token].into_iter().chain(answers).any(|&kind| {
            let moves = Moves::on(kind, self.tables, &self.cells);
            !matches!(super::after(self.readings, moves, frontier, self.is_hasty), Ok(None))
        })
    }

    fn read_again(&mut self, &frontier: &Frontier, mut at: Cursor) -> Lexeme {
        self.read_for(frontier, &mut at).0
    }
}
