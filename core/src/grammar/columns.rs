//! The columns of a parser's table, where a token has several because its gap matters.
//!
//! The gap before a token is empty, lies within a line, or holds a line break. A token that a gap
//! attribute can apply to has a further `TokenId` for each class of gaps that must be told apart.
//! Productions only name the *base* token, which stands for all its columns. Lookahead sets, shifts
//! and [filters](super::Filter) name columns.

use super::TokenId;

/// By token or column, the column for each gap. The base token is the column of a gap within a line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Columns(pub Vec<[TokenId; 3]>);

impl Columns {
    /// Whether each token has just one column.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        self.0.is_empty()
    }

    /// The column of `token` after no gap, after a gap within a line, and after a line break.
    pub fn by_gap(&self, token: TokenId) -> [TokenId; 3] {
        self.0.get(token.index()).copied().unwrap_or([token; 3])
    }

    /// The token that a column belongs to.
    pub fn base(&self, column: TokenId) -> TokenId {
        self.by_gap(column)[1]
    }

    /// The bytes that the runtime reads.
    pub fn encode(&self) -> Vec<u8> {
        self.0.as_flattened().iter().flat_map(|it| (it.index() as u16).to_le_bytes()).collect()
    }

    /// The distinct columns of a token, its own first.
    pub fn of(&self, token: TokenId) -> impl Iterator<Item = TokenId> + use<> {
        let [joined, base, new_line] = self.by_gap(token);
        let others = [
            (joined != base).then_some(joined),
            (new_line != base && new_line != joined).then_some(new_line),
        ];
        [base].into_iter().chain(others.into_iter().flatten())
    }
}
