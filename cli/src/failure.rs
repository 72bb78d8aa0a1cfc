//! Why a command stopped, and the exit status that says so.

#[derive(Debug)]
pub enum Failure {
    /// A fault in the grammar or the input, which has been shown with its excerpt.
    Reported,
    /// A message that has no place in a file.
    Message { status: u8, text: String, help: Option<String> },
}

/// The exit status for a fault in the grammar or the input.
pub const FAULT: u8 = 1;
/// The exit status for bad usage, and for files that cannot be read or written.
pub const USAGE: u8 = 2;

impl Failure {
    pub fn fault(text: impl Into<String>) -> Self {
        Self::Message { status: FAULT, text: text.into(), help: None }
    }

    pub fn usage(text: impl Into<String>) -> Self {
        Self::Message { status: USAGE, text: text.into(), help: None }
    }

    pub fn help(mut self, advice: impl Into<String>) -> Self {
        if let Self::Message { help, .. } = &mut self {
            *help = Some(advice.into());
        }
        self
    }
}
