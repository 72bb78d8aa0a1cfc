//! Uncompressed tables that build the syntax tree of a valid text in few steps.
//!
//! A state here stands for all those of the machine that reductions with nothing to do lead
//! through, so no such reduction is made. An action is a state's number to shift to it, then one
//! code for each step, and anything higher for an error. Numbers are little-endian, of 16 bits.

#[derive(Clone, Copy, Debug)]
pub struct Dense {
    /// For each state, the action on each token. The start states come first.
    pub actions: &'static [u8],
    /// For each state up to the last that has any, the goto on each rule that has a column.
    pub gotos: &'static [u8],
    pub steps: &'static [u8],
    pub state_count: usize,
    pub token_count: usize,
    pub rule_count: usize,
}

// What a step does.
/// Makes a node of one token.
pub const WRAP: u16 = 0;
/// Makes a node of symbols. Each of them that is bound is one element, and is among its `fields`.
pub const NODE: u16 = 1;
/// Makes one symbol of several.
pub const JOIN: u16 = 2;
/// Carries out the plan of a production.
pub const PLAN: u16 = 3;
pub const PREDICT: u16 = 4;
pub const ACCEPT: u16 = 5;

/// How many fields a step has room for.
pub const STEP_FIELDS: usize = 2;
const STEP_BYTES: usize = 8 + 4 * STEP_FIELDS;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub operation: u16,
    /// How many states it pops.
    pub count: u16,
    /// The column of its goto.
    pub rule: u16,
    /// The kind of its node, its production, or the state that it predicts.
    pub subject: u16,
    /// How far under the top a symbol lies, and its field.
    pub fields: [[u16; 2]; STEP_FIELDS],
}

impl Step {
    pub fn encode(self) -> impl Iterator<Item = u16> {
        let head = [self.operation, self.count, self.rule, self.subject];
        head.into_iter().chain(self.fields.into_iter().flatten())
    }
}

#[inline(always)]
fn number(table: &[u8], index: usize) -> u16 {
    table.as_chunks().0.get(index).map_or(u16::MAX, |&bytes| u16::from_le_bytes(bytes))
}

impl Dense {
    /// `token` must be one of the grammar's.
    #[inline(always)]
    pub fn action(&self, state: u16, token: u16) -> u16 {
        number(self.actions, usize::from(state) * self.token_count + usize::from(token))
    }

    #[inline(always)]
    pub fn is_shift(&self, action: u16) -> bool {
        usize::from(action) < self.state_count
    }

    /// The step that an action other than a shift stands for, or `None` for an error.
    #[inline(always)]
    pub fn step(&self, action: u16) -> Option<Step> {
        let steps = self.steps.as_chunks::<STEP_BYTES>().0;
        let record = steps.get(usize::from(action) - self.state_count)?;
        let at = |index: usize| number(record, index);
        let fields = [[at(4), at(5)], [at(6), at(7)]];
        Some(Step { operation: at(0), count: at(1), rule: at(2), subject: at(3), fields })
    }

    #[inline(always)]
    pub fn goto(&self, state: u16, rule: u16) -> u16 {
        number(self.gotos, usize::from(state) * self.rule_count + usize::from(rule))
    }
}
