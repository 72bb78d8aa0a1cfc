//! What the look of a text says of what its writer meant. Nothing here knows any one language.

pub(super) mod lines;
pub(super) mod margins;
pub(super) mod quotes;
pub(super) mod realign;
pub(super) mod spelling;
