//! The syntax that strict code may not have.
//!
//! Actions run from the inside out, so such syntax is noted where it is read, and refused once the code
//! around it has turned out to be strict.

use super::checks::Mistake;
use sentential::Span;

/// What a statement means to the directives at the start of a script or a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Directive {
    UseStrict,
    Other,
    /// The statement is not just a string, so no directive comes after it.
    None,
}

impl Directive {
    pub fn of_string(text: &str) -> Self {
        if matches!(text, "'use strict'" | "\"use strict\"") {
            Self::UseStrict
        } else {
            Self::Other
        }
    }
}

/// Where the latest piece of such syntax starts, and what is wrong with it.
#[derive(Default)]
pub struct SloppySyntax(Option<(usize, Mistake)>);

impl SloppySyntax {
    pub fn note(&mut self, at: Span, mistake: Mistake) {
        self.0 = Some((at.start, mistake));
    }

    pub fn note_octal(&mut self, at: Span) {
        self.note(at, "strict code cannot have a number with a leading zero or an octal escape");
    }

    /// Checks strict code that has just been read.
    pub fn check_strict(&self, code: Span) -> Result<(), Mistake> {
        self.0.filter(|&(start, _)| start >= code.start).map_or(Ok(()), |(_, mistake)| Err(mistake))
    }

    /// Checks the statements of a script or a function, which a directive may make strict.
    pub fn check_body(&self, statements: &[Directive], code: Span) -> Result<(), Mistake> {
        let first = statements.iter().find(|&&it| it != Directive::Other);
        if first == Some(&Directive::UseStrict) { self.check_strict(code) } else { Ok(()) }
    }
}
