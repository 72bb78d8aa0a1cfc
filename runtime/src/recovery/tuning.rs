//! Every value that recovery is tuned by, each with its reason.
//!
//! Figures come from the benchmarks in `bench/recovery`. A step is one move of the simulator.

#![allow(unexpected_cfgs, reason = "cargo-fuzz sets `fuzzing`")]

// What makes a repair good.

/// A repair counts once this many tokens in a row are taken after it. It is the value of CPCT+:
/// with fewer, nearly any change passes, and with more, two mistakes merge into one.
pub const TOKENS_TO_CONFIRM: u8 = 3;
/// The most tokens after an error that are looked at. Where indentation does not help, a repair that
/// unbalances blocks fails only when the outermost one ends, so this is about the length of a file.
pub const FAR: u32 = 5_000;
/// Under `layout`, a block cannot be unbalanced. Only a clause after it, such as `else`, may still
/// refute a repair in its header, and blocks with such a clause are mostly shorter than this.
pub const FAR_IN_BLOCK: u32 = 120;
/// A repair that is dearer or reaches back must get this many tokens further, which is about a line.
/// A smaller gain is mostly chance.
pub const MIN_GAIN: u32 = 12;
/// A reading that has come back to the writer's track is followed for this many more tokens. Prose may
/// start as a statement does, but does not go on like one.
pub const TOKENS_AFTER_SETTLING: u32 = 4;
/// As many tokens are looked at even when the steps are used up, to tell most repairs apart.
pub const MIN_HORIZON: u32 = 8;
/// A repair that makes up an opener, or goes against indentation, must get this many times as far.
/// Much may pass for the inside of a bracket.
pub const OPENER_DISCOUNT: u32 = 4;

/// What changes cost. Each costs about one [`CHANGE`](cost::CHANGE), and the small amounts order them.
pub mod cost {
    pub const CHANGE: u32 = 1_000;
    /// All repairs for a single mistake cost less than this.
    pub const TWO_CHANGES: u32 = 2 * CHANGE;

    // Punctuation is what writers leave out most often, and supplying it loses nothing.
    pub const SEPARATOR: u32 = 40;
    pub const CLOSER: u32 = 60;
    pub const PUNCTUATION: u32 = 80;
    /// One line is sooner out of line than all that are as deep, whose `indent` would be deleted.
    pub const REALIGNING: u32 = 90;
    pub const DELETING: u32 = 100;
    /// A missing operand is a name, which says less than a keyword such as `false` would.
    pub const NAME: u32 = 120;
    /// A keyword, or punctuation that starts a construct of its own.
    pub const KEYWORD: u32 = 140;
    /// Finishing the construct that is being typed, plus one for each token that it takes.
    pub const COMPLETING: u32 = 145;
    /// A line that is no deeper than a header is sooner its sibling than its body.
    pub const ADOPTING: u32 = 170;
    /// A keyword or the start of a line was typed on purpose, so anything is sooner supplied.
    pub const DELETING_KEYWORD: u32 = 180;
    /// A new level of nesting or a new lexer mode changes how all the rest is read.
    pub const NESTING: u32 = 200;

    // These make one mistake of two edits, so they lie between one change and two.
    pub const REPLACING: u32 = 400;
    pub const COMPLETING_AFTER_CHANGE: u32 = 700;
    pub const OPENING_BLOCK: u32 = 750;
    pub const COMPLETING_IN_LINE: u32 = CHANGE + 700;
    /// Each repair for invalid text drops it, unless closing a mode makes it valid, which comes first.
    pub const DROPPING_FAULT: u32 = 20;
    /// A stray quote is likelier than an unclosed string that needs a further change.
    pub const DROPPING_OPENER: u32 = 500;

    /// A separator that is missing twice in a row is one habit. This is so much that a single change
    /// still comes first, and so little that three separators beat skipping what they separate.
    pub const REPEATING: u32 = 700;

    /// Quotes are counted once all repairs for one mistake have failed, as that reads the rest of the text.
    pub const COUNTING_QUOTES: u32 = TWO_CHANGES - 1;

    /// Giving up a stretch of a line comes after all repairs of two changes. Trying those of three
    /// takes forty times as long.
    pub const SKIPPING: u32 = TWO_CHANGES + 500;
    pub const SKIPPED_TOKEN: u32 = 20;

    /// One operator or name does as well as another, so changes after the others are put off by this.
    pub const SPARE: u32 = CHANGE;
    /// A repair that goes against indentation gives way to any that costs up to this much more.
    pub const MISFIT: u32 = 800;
    /// From this difference on, a repair is dearer, and not just less likely.
    pub const DEARER: u32 = 300;
    /// How much more than the cheapest a repair for several mistakes may cost.
    pub const MAX_EXTRA: u32 = 2 * CHANGE;
}

// Lines and indentation.

/// The most tokens that finish one line. A `try` without anything takes ten in Python.
pub const MAX_COMPLETION: usize = 16;
/// The most tokens of a line that are given up. A longer line is rarely typed by hand.
pub const MAX_SKIPPED_IN_LINE: usize = 48;
/// So many cells under the top are looked at for open constructs. Real code has about five for each
/// level, and an error must not cost the depth of a hostile stack.
pub const MAX_OPEN_CELLS: usize = 64;
/// The most blocks that a wrongly indented line is moved out of. Each is one more reading.
pub const MAX_REALIGNED_LEVELS: usize = 4;
/// The most lines that are tried as the place of one mistake. Each is one more reading of a
/// construct, and the first is nearly always right.
pub const MAX_SUSPECTS: usize = 4;
/// A header rarely has more lines than this in front of its body.
pub const MAX_LINES_OF_HEADER: usize = 8;
/// The lines within so many bytes show by how much a text indents. That is some twenty lines each way.
pub const NEARBY_BYTES: usize = 800;
/// How strongly a sign speaks against the indentation of a line. Only the order matters.
pub mod evidence {
    /// A width that is no multiple of the text's step outweighs all other signs together.
    pub const OFF_STEP: u32 = 8;
    pub const STRONG: u32 = 3;
    pub const FAIR: u32 = 2;
    pub const WEAK: u32 = 1;
}
/// The most constructs that are closed in front of one error. Each is one more reading too.
pub const MAX_EARLIER_COMPLETIONS: usize = 8;
/// The most lines of an unclosed string or comment after which it may end. Few have more.
pub const MAX_LINES_OF_TOKEN: usize = 200;
/// The most tokens of prose that are read on the way to the quotes that end it: a few paragraphs.
pub const MAX_TOKENS_TO_QUOTES: usize = 500;

// Looking back without such evidence.

/// The most cells and bytes before an error in which each change is tried: a statement and a few
/// around it.
pub const MAX_POPPED: usize = 16;
pub const MAX_BYTES_BACK: usize = 10_000;
/// Further back than this many tokens, only a closer is looked for that is missing or extra. Any
/// other mistake shows sooner.
pub const MAX_ANY_CHANGE: usize = 64;
/// The most tokens whose values are given up for placeholders, which is about one line, and the most
/// that are dropped for good when nothing else helps.
pub const MAX_SUPPLIED: usize = 16;
pub const MAX_DROPPED: usize = 64;
/// The most tokens that close one cell on the way to an amended stack. It closes some ten levels.
pub const MAX_BRIDGING_TOKENS: usize = 64;
/// A repair of more edits is not kept for a second reading. It has skipped garbage, which may be long.
pub const MAX_REMEMBERED_EDITS: usize = 64;
/// A tree is revised at a point outside any fork, if one comes within so many tokens. Most do.
pub const MAX_TOKENS_TO_CLOSE_FORK: usize = 32;
/// So many more tokens tell apart the ways to take one, as `ll(k)` and `lr(k)` see at most four in all.
pub const TOKENS_TO_CHOOSE_WAY: usize = 3;

// Budgets, which keep the time linear in the input.

/// The most steps for one error. They bound its memory, and allow for reading a megabyte of code again.
/// An instrumented search of the full size would leave a fuzzer only a few inputs a second.
pub const MAX_STEPS: usize = if cfg!(fuzzing) { 3_000 } else { 500_000 };
/// Searches share this many from the start. An ordinary error takes a few thousand.
pub const FIRST_STEPS: usize = 2 * MAX_STEPS;
/// Walking or copying so many cells of a stack, or steps of a trail, takes about as long as a move.
pub const CELLS_PER_STEP: usize = 4;
/// However few steps are left, a search gets this many for each token of the grammar, which is
/// about what it takes to try every single edit.
pub const MIN_STEPS_PER_TOKEN: usize = 32;
/// With fewer steps left, looking for a better repair would find none, so they are saved up.
pub const MIN_IMPROVING_STEPS: usize = 2_000;
/// The most steps for a better repair at the error, and for trying each change before it. They allow for all repairs of two changes in
/// Python, and for following a few repairs as far as [`FAR`].
pub const MAX_IMPROVING_STEPS: usize = 20_000;
/// What each byte of input earns for finding repairs, and for finding better ones. With a mistake
/// in each line, that is still enough to try all single edits.
pub const FINDING_STEPS_PER_BYTE: usize = 8;
pub const IMPROVING_STEPS_PER_BYTE: usize = 4;

// Errors that follow from others, and garbage.

/// After a repair for several mistakes, an error within this many tokens is put down to it, unless a
/// separator or the end of a line comes between. Such a repair is a guess, and this is a short statement.
pub const SHADOW_TOKENS: usize = 8;
/// So many tokens without an error show that the text is code again. Prose never has as many.
pub const SOUND_TOKENS: usize = 32;
/// A repair of so many changes is a sign of garbage, as is an error before any token is taken. No slip
/// of a writer takes as many.
pub const COSTLY_REPAIR: usize = 6;
/// The input counts as garbage once those signs outnumber error-free stretches by this much, and is in
/// doubt at half of that. A page of pasted prose stays under it.
pub const SIGNS_OF_GARBAGE: usize = 64;
pub const SIGNS_OF_DOUBT: usize = 32;
/// So many cells are looked at for a bracket that a guess has left open. A list in it takes few.
pub const MAX_CELLS_TO_BRACKET: usize = 256;
/// Garbage ends where this many tokens in a row are taken. Three fit by chance every few dozen tokens.
pub const TOKENS_TO_END_GARBAGE: u8 = 8;

// Closing what is open.

/// The steps of a search for a way round one obstacle. It may fail at every error, so it gets only what
/// a detour of two or three tokens takes in a grammar with a hundred.
pub const DETOUR_STEPS: usize = 20_000;
/// The steps of a search for a whole way to the end. That comes only at the end of the input, and the
/// value depends on it, so it gets as many as the search for one repair.
pub const WHOLE_WAY_STEPS: usize = 500_000;
/// That search gets this many more for each cell, which is enough to close one and try a few forks.
pub const WHOLE_WAY_STEPS_PER_CELL: usize = 64;
/// The last resort closes at most so many constructs to make the input fit again. With more, it would
/// sooner end the whole sentence than skip a token. In garbage, even these would be made up by chance.
pub const MAX_CLOSERS: usize = 8;
pub const MAX_CLOSERS_IN_GARBAGE: usize = 2;

// `error` arms.

/// So many cells under an arm are looked at for the constructs around it, and so many openers for the
/// one that a closer belongs to. Written code seldom nests deeper, and each skipped token may cost this.
pub const MAX_ENCLOSING: usize = 64;
/// So many tokens are read for the end of a construct that is being skipped. That is a long statement.
/// If the end does not come, they are read again, so this bounds what an error wastes.
pub const MAX_NESTED_TOKENS: usize = 200;
/// What popping does to the layout is remembered at each height that is a multiple of this. Ordinary
/// arms pop fewer cells, so they need no memory.
pub const POPPING_SPACING: usize = 32;
/// The cells that may be popped on trial for each byte or token read, and in addition. A byte seldom has
/// two errors, each of which pops up to twice [`POPPING_SPACING`] cells that are not new. So this is only
/// reached where the layout differs at each error, which makes the memory useless.
pub const POPS_PER_POSITION: usize = 4 * POPPING_SPACING;
pub const FREE_POPS: usize = 100_000;

// Spelling.

/// Nearly any shorter word is one letter away from some keyword.
pub const MIN_MISSPELT_LENGTH: usize = 3;
/// A longer word is not looked at. SQL's longest keywords have about as many letters.
pub const MAX_KEYWORD_LENGTH: usize = 32;

// Messages.

/// A message does not tell of more changes, unless they only supply tokens or only skip some. More
/// are a guess, which would only mislead.
pub const MAX_DESCRIBED: usize = 3;

// Forks.

/// Each error has the readings of an open fork followed again. At this many, the best one stands.
pub const MAX_ERRORS_IN_FORK: usize = 4;
