//! Uncompressed tables that build the syntax tree of a valid text in few steps.
//!
//! A state here stands for all those of the machine that reductions with nothing to do lead
//! through, so no such reduction is made. An action is a state's number to shift to it, then one
//! code for each step, and anything higher for an error. Numbers are little-endian.

#[derive(Clone, Copy, Debug)]
pub struct Dense {
    /// For each token, its action in each state. The start states come first.
    pub actions: &'static [u8],
    /// For each rule that a step ends, its goto from each state up to the last that has any.
    pub gotos: &'static [u8],
    pub steps: &'static [u8],
    /// For each [`Operation`], the code after its last. A processor that has guessed the wrong one
    /// finds out sooner from the code than it would from the step.
    pub ends: [u16; OPERATIONS],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    Shift,
    /// Makes a node of one token.
    Wrap,
    /// Makes a node of symbols. Each that has a field is one element, and is among its `fields`.
    Node,
    /// Makes one symbol of several.
    Join,
    /// Carries out the plan of a production.
    Plan,
    Predict,
    Accept,
}

pub const OPERATIONS: usize = Operation::Accept as usize + 1;
/// How many fields a step has room for.
pub const STEP_FIELDS: usize = 2;
const STEP_BYTES: usize = 8 + 4 * STEP_FIELDS;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    /// Where the gotos of its rule start.
    pub gotos: u32,
    /// How many states it pops.
    pub count: u16,
    /// The kind of its node, its production, or the state that it predicts.
    pub subject: u16,
    /// How far under the top a symbol lies, and its field.
    pub fields: [[u16; 2]; STEP_FIELDS],
}

impl Step {
    pub fn encode(self) -> impl Iterator<Item = u8> {
        let rest = [self.count, self.subject].into_iter().chain(self.fields.into_iter().flatten());
        self.gotos.to_le_bytes().into_iter().chain(rest.flat_map(u16::to_le_bytes))
    }
}

#[inline(always)]
fn number(table: &[u8], index: usize) -> u16 {
    u16::from_le_bytes(table.as_chunks().0[index])
}

impl Dense {
    #[inline(always)]
    pub fn state_count(&self) -> usize {
        self.ends[Operation::Shift as usize].into()
    }

    #[inline(always)]
    pub fn token_count(&self) -> usize {
        self.actions.len() / 2 / self.state_count()
    }

    /// `token` must be one of the grammar's.
    #[inline(always)]
    pub fn action(&self, state: u16, token: u16) -> u16 {
        number(self.actions, usize::from(token) * self.state_count() + usize::from(state))
    }

    /// Whether the action is this operation or an earlier one.
    #[inline(always)]
    pub fn is_up_to(&self, action: u16, operation: Operation) -> bool {
        action < self.ends[operation as usize]
    }

    /// For an action that is neither a shift nor an error.
    #[inline(always)]
    pub fn step(&self, action: u16) -> Step {
        let steps = self.steps.as_chunks::<STEP_BYTES>().0;
        let record @ &[a, b, c, d, ..] = &steps[usize::from(action) - self.state_count()];
        let at = |index: usize| number(record, index);
        let fields = [[at(4), at(5)], [at(6), at(7)]];
        Step { gotos: u32::from_le_bytes([a, b, c, d]), count: at(2), subject: at(3), fields }
    }

    #[inline(always)]
    pub fn goto(&self, state: u16, step: Step) -> u16 {
        number(self.gotos, step.gotos as usize + usize::from(state))
    }
}
