//! Supplies an implied token where the next token cannot come, but could come after it.
//!
//! This happens as the next token is read, for whichever stacks are reading: the real one, imagined ones, or
//! the readings of a fork. The implied token is handed out first, and leaves the cursor where it is.

use super::{Configuration, Simulator};
use crate::source::{Context, Cursor, Lexeme, Source};
use alloc::vec::Vec;
use sentential_format::gap::Implied;
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;

/// A token as it was read, before any implied token was considered.
#[derive(Clone, Copy)]
pub(super) struct Next {
    pub lexeme: Lexeme,
    pub at: Cursor,
    /// Whether a soft token had a say, so that other stacks may read another token there.
    pub depends_on_stacks: bool,
    /// Whether the input ends, for this parse, at a token that cannot go on.
    pub is_prefix: bool,
}

impl Next {
    /// The implied token in front of it, and the point after that.
    pub fn behind(self, implied: Kind, source: &dyn Source) -> (Lexeme, Cursor) {
        // The position among another lexer's tokens is no offset. The parser moves the token into place.
        let offset = source.bytes().map_or(self.lexeme.start, |_| self.at.position);
        let context = Context { follows_implied: true, ..self.at.context };
        (Lexeme::empty(implied, offset), Cursor { context, ..self.at })
    }
}

/// Whether the implied token's condition holds in front of `next`, which was read at `at`.
pub(crate) fn may_precede(
    tables: &Tables,
    source: &dyn Source,
    implied: &Implied,
    next: Lexeme,
    at: Cursor,
) -> bool {
    let mut kinds = [&next.kind].into_iter().chain(source.answers(next.kind));
    kinds.any(|&kind| implied.may_precede(tables.columns.base(kind), || source.gap(at, next)))
}

/// Something that can try tokens on stacks.
pub(super) trait Supplier {
    type Stacks;

    fn parts(&self) -> (&'static Tables, &dyn Source);

    /// What the stacks become with an implied token, if any of them takes it.
    fn after_implied(&mut self, stacks: &Self::Stacks, token: Kind) -> Option<Self::Stacks>;

    /// Whether any of the stacks takes the token, or one of its answers.
    fn goes_on(&mut self, stacks: &Self::Stacks, token: Kind) -> bool;

    /// The token at `at` as the stacks read it.
    fn read_again(&mut self, stacks: &Self::Stacks, at: Cursor) -> Lexeme;

    /// The implied token that the stacks need in front of `next`, and what they become with it.
    fn supply(&mut self, stacks: &Self::Stacks, next: Next) -> Option<(Kind, Self::Stacks)> {
        let Next { lexeme, at, depends_on_stacks, is_prefix } = next;
        let (tables, source) = self.parts();
        let may_serve =
            |implied| depends_on_stacks || may_precede(tables, source, implied, lexeme, at);
        if at.context.follows_implied
            || lexeme.kind == Kind::PENDING
            || !tables.implied.iter().any(may_serve)
            || self.goes_on(stacks, lexeme.kind)
        {
            return None;
        }
        let mut ending_prefix = None;
        for implied in tables.implied {
            let Some(after) = self.after_implied(stacks, implied.token) else { continue };
            let lexeme = if depends_on_stacks { self.read_again(&after, at) } else { lexeme };
            if !may_precede(tables, self.parts().1, implied, lexeme, at) {
                continue;
            }
            if self.goes_on(&after, lexeme.kind) {
                return Some((implied.token, after));
            }
            if is_prefix && ending_prefix.is_none() && self.goes_on(&after, Kind::END) {
                ending_prefix = Some((implied.token, after));
            }
        }
        ending_prefix.filter(|_| !self.goes_on(stacks, Kind::END))
    }
}

impl Supplier for Simulator<'_> {
    type Stacks = Vec<Configuration>;

    fn parts(&self) -> (&'static Tables, &dyn Source) {
        (self.tables, self.source)
    }

    fn after_implied(&mut self, stacks: &Self::Stacks, token: Kind) -> Option<Self::Stacks> {
        let mut next = Vec::new();
        self.feed_all(stacks, token, &mut next);
        (!next.is_empty()).then_some(next)
    }

    fn goes_on(&mut self, stacks: &Self::Stacks, token: Kind) -> bool {
        self.takes(stacks, token)
    }

    fn read_again(&mut self, stacks: &Self::Stacks, at: Cursor) -> Lexeme {
        self.source.read(at, &mut |soft| self.stacks.takes(stacks, soft)).0
    }
}

impl Simulator<'_> {
    /// The implied token that the configurations need in front of `next`, and the point after it.
    #[inline]
    pub(super) fn implied_before(
        &mut self,
        configs: &[Configuration],
        next: Next,
    ) -> Option<(Lexeme, Cursor)> {
        if self.tables.implied.is_empty() {
            return None;
        }
        let (implied, _) = self.supply(&configs.to_vec(), next)?;
        Some(next.behind(implied, self.source))
    }
}
