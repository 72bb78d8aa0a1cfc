//! Soft tokens, which match only where the parser can take them.

use super::Lexer;
use super::memo::{Match, STRIDE};
use super::reader::Rereading;
use super::scanner::{Piece, Query};
use crate::source::{Context, Lexeme, Takes};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::lexicon::{Change, Fallback, Refusal};

impl Lexer<'_> {
    /// The token that stands where `lexeme` is the best match and may be soft. The token before it
    /// ends at `before`.
    pub(super) fn resolve_soft(
        &mut self,
        mut lexeme: Lexeme,
        context: &mut Context,
        before: usize,
        takes: Takes,
    ) -> Lexeme {
        let lexicon = self.reader.lexicon;
        let mut refused = Vec::new();
        while let Some(soft) = lexicon.soft_token(lexeme.kind)
            // With nothing to give way to, a refused token stands, so that the error shows it.
            && !refused.contains(&Refusal::Token(soft))
        {
            let column = self.in_column(Lexeme { kind: soft, ..lexeme }, before).kind;
            let is_wanted = match lexicon.answers(column) {
                [] => takes(column),
                answers => answers.iter().any(|&answer| takes(answer)),
            };
            let refusal = match is_wanted.then(|| self.finish(lexeme, context)) {
                Some(Ok(finished)) => return finished,
                Some(Err(guard)) => guard,
                None => Refusal::Token(soft),
            };
            // A fallback holds only where its token is the best match of all.
            let is_known = refused.is_empty() && refusal == Refusal::Token(soft);
            let piece = is_known.then(|| self.fallback(soft, lexeme)).flatten();
            let piece = piece.unwrap_or_else(|| {
                refused.push(refusal);
                let limit = match lexicon.fallback(soft) {
                    Fallback::Within(length) if is_known => {
                        Some(lexeme.start + usize::from(length))
                    }
                    _ => None,
                };
                let query = Query { refused: &refused, limit, ..self.reader.query(context.modes) };
                self.reader.scanner.piece(query, lexeme.start)
            });
            let start = lexeme.start;
            lexeme = self.reader.token_from(piece, &mut context.modes);
            if lexicon.layout.is_some() {
                lexeme =
                    self.layout.after_scan::<Rereading>(&mut self.reader, context, lexeme, before);
            }
            if lexeme.start != start {
                refused.clear();
            }
        }
        lexeme
    }

    /// The whole of a soft token that the parser wants, unless its guard rejects it.
    fn finish(&mut self, lexeme: Lexeme, context: &Context) -> Result<Lexeme, Refusal> {
        let Some(pattern) = lexeme.kind.unfinished_pattern() else { return Ok(lexeme) };
        if let Some(guard) = self.reader.lexicon.effect(pattern).guard
            && !self.reader.input.passes(guard, lexeme.span())
        {
            return Err(Refusal::Guard(guard));
        }
        let (query, found) = (self.reader.query(context.modes), Match { pattern, end: lexeme.end });
        Ok(self.reader.scanner.whole(query, lexeme.start, found).lexeme().unwrap_or(lexeme))
    }

    /// What stands in place of a refused token, where that is known without scanning. A long match
    /// that falls back on a short one is left to the scanner's memo, or reading such matches one
    /// after another could take quadratic time.
    fn fallback(&self, soft: Kind, Lexeme { start, end, .. }: Lexeme) -> Option<Piece> {
        let Fallback::Match { kind, length } = self.reader.lexicon.fallback(soft) else {
            return None;
        };
        let is_cheap = length == 0 || end - start < STRIDE;
        let end = if length == 0 { end } else { start + usize::from(length) };
        is_cheap.then_some(Piece { kind, change: Change::Stay, start, end })
    }
}
