//! What a token does to the layout when it is taken or inserted, deleted, or popped by recovery.

use super::blocks::Width;
use super::{Layout, Scan, Tokens};
use crate::indentation;
use crate::lexer::reader::{Reader, Rereading};
use crate::source::{BlockChoice, Context, Cursor, Phase, StackId};
use sentential_format::kind::Kind;

/// So many lines are looked at for the width of a block whose first line does not tell it. The
/// second statement of a block nearly always starts among them.
const LINES_FOR_WIDTH: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Newline,
    Indent,
    Dedent,
    BadIndentation,
    Other,
}

impl Role {
    #[inline(always)]
    fn of(kind: Kind, tokens: Tokens) -> Self {
        match tokens.blocks {
            _ if kind == tokens.newline => Self::Newline,
            Some((indent, _)) if kind == indent => Self::Indent,
            Some((_, dedent)) if kind == dedent => Self::Dedent,
            _ if kind.is_bad_indentation() => Self::BadIndentation,
            _ => Self::Other,
        }
    }
}

impl Layout {
    /// Applies a token that was read from the text, and ends at `end`.
    #[inline(always)]
    pub fn take<S: Scan>(
        &mut self,
        reader: &mut Reader<'_>,
        kind: Kind,
        context: &mut Context,
        end: usize,
    ) {
        let tokens = S::tokens(reader);
        match Role::of(kind, tokens) {
            Role::Other => {
                context.brackets = self.after_bracket(tokens, context.brackets, kind);
                context.phase = Phase::InLine;
            }
            Role::Newline if context.phase == Phase::InLine => context.phase = Phase::LineStart,
            Role::Newline => context.phase = Phase::Ended,
            role => self.take_indentation(reader, role, context, end),
        }
    }

    #[inline(never)]
    fn take_indentation(
        &mut self,
        reader: &mut Reader<'_>,
        role: Role,
        context: &mut Context,
        position: usize,
    ) {
        let open = context.blocks;
        if role == Role::Dedent {
            context.blocks = self.blocks.without_block(open);
            return;
        }
        let (line, block) =
            (self.width_at(reader, position, context.modes), self.blocks.width(open));
        context.blocks = match role {
            Role::Indent => self.blocks.with_block(open, line),
            // A badly indented line goes on in its block, or in a new one if it looks deeper.
            _ if line.wide > block.wide => {
                self.blocks.with_phantom(open, Width { narrow: 0, ..block })
            }
            _ => self.blocks.with_phantom(open, line),
        };
    }

    #[inline(always)]
    fn width_at(&mut self, reader: &mut Reader<'_>, position: usize, modes: StackId) -> Width {
        match self.last_gap.as_ref().filter(|gap| gap.from == (position, modes)) {
            Some(gap) => gap.width,
            None => self.gap::<Rereading>(reader, position, modes).width,
        }
    }

    /// A closer closes only the innermost bracket, and only if they are a pair.
    #[inline(always)]
    fn after_bracket(&mut self, tokens: Tokens, open: StackId, kind: Kind) -> StackId {
        let closes = |&(opener, closer): &(Kind, Kind)| {
            closer == kind && opener.0 == self.brackets.top(open)
        };
        if tokens.brackets.iter().any(closes) {
            return self.brackets.pop(open);
        }
        match tokens.brackets.iter().position(|&(opener, _)| opener == kind) {
            Some(pair) => self.brackets.push(open, kind.0, pair),
            None => open,
        }
    }

    /// The point after a token that the text lacks at `at`.
    pub fn after_inserting(
        &mut self,
        reader: &mut Reader<'_>,
        kind: Kind,
        Cursor { mut position, mut context }: Cursor,
    ) -> Cursor {
        let tokens = Rereading::tokens(reader);
        match Role::of(kind, tokens) {
            // A token in front of a line joins it, unless that would hide the line's indentation.
            Role::Other if context.phase == Phase::LineStart => {
                let gap = self.gap::<Rereading>(reader, position, context.modes);
                let (aligned, due) = self.align(tokens, context.blocks, gap.width);
                if gap.first.kind != Kind::END {
                    if due.is_some() {
                        return Cursor { position, context };
                    }
                    position = gap.first.start;
                    (context.modes, context.blocks) = (gap.modes, aligned);
                }
                self.take::<Rereading>(reader, kind, &mut context, position);
            }
            Role::Other => self.take::<Rereading>(reader, kind, &mut context, position),
            _ if context.is_in_brackets() => {}
            Role::Newline => {
                let last = reader.input.bytes()[..position].last();
                context.phase = match (context.phase, last) {
                    (Phase::LastLine | Phase::Ended, _) => Phase::Ended,
                    (_, None | Some(b'\n' | b'\r')) => Phase::LineStart,
                    _ => Phase::Aligned,
                };
            }
            // Unless the next line is deeper, the block ends in front of it.
            Role::Indent => {
                let outer = self.blocks.width(context.blocks);
                let mut width = outer.next();
                if context.phase == Phase::LineStart {
                    let gap = self.gap::<Rereading>(reader, position, context.modes);
                    if gap.first.kind != Kind::END && gap.width.wide > outer.wide {
                        width = gap.width;
                    }
                }
                context.blocks = self.blocks.with_block(context.blocks, width);
            }
            Role::Dedent | Role::BadIndentation => {
                self.take::<Rereading>(reader, kind, &mut context, position)
            }
        }
        Cursor { position, context }
    }

    /// The point after a token at `at` that the parser does not take. `after` is where taking it
    /// would have led.
    pub fn after_deleting(
        &mut self,
        reader: &mut Reader<'_>,
        kind: Kind,
        at: Cursor,
        Cursor { position, mut context }: Cursor,
    ) -> Cursor {
        let under = self.blocks.pop(context.blocks);
        match Role::of(kind, Rereading::tokens(reader)) {
            Role::Indent => {
                context.blocks = self.blocks.with_phantom(under, self.blocks.width(context.blocks));
            }
            // The block goes on at the line's own indentation.
            Role::Dedent if context.phase == Phase::LineStart => {
                let line = self.width_at(reader, position, context.modes);
                context.blocks = self.blocks.with_block(under, line);
            }
            Role::Other if at.context.phase == Phase::InLine => {
                (context.blocks, context.brackets) = (at.context.blocks, at.context.brackets);
            }
            Role::Other => context.brackets = self.brackets.pop(context.brackets),
            _ => {}
        }
        Cursor { position, context }
    }

    /// See [`Lexical::realign`](crate::source::Lexical::realign).
    pub fn realign(
        &mut self,
        reader: &mut Reader<'_>,
        Cursor { position, mut context }: Cursor,
        block: BlockChoice,
    ) -> Option<Cursor> {
        let is_due = context.phase == Phase::LineStart;
        let gap = is_due.then(|| self.gap::<Rereading>(reader, position, context.modes))?;
        while self.blocks.top(context.blocks).is_phantom {
            context.blocks = self.blocks.pop(context.blocks);
        }
        let outer = self.blocks.width(context.blocks);
        if let Some(width) = width_of_block(reader.input.bytes(), gap.first.end, outer, block) {
            context.blocks = self.blocks.with_block(context.blocks, width);
        }
        (context.modes, context.phase) = (gap.modes, Phase::Aligned);
        (gap.first.kind != Kind::END).then_some(Cursor { position: gap.first.start, context })
    }

    /// See [`Lexical::rewind`](crate::source::Lexical::rewind).
    pub fn rewind(
        &mut self,
        reader: &Reader<'_>,
        mut context: Context,
        shifted: &[Kind],
        position: usize,
    ) -> Context {
        let tokens = Rereading::tokens(reader);
        for &kind in shifted {
            let open = context.blocks;
            match Role::of(kind, tokens) {
                Role::Indent => context.blocks = self.blocks.under_block(open).unwrap_or(open),
                // Taking it has left a phantom in place of the block.
                Role::Dedent if self.blocks.top(open).is_phantom => {
                    let (under, width) = (self.blocks.pop(open), self.blocks.width(open));
                    context.blocks = self.blocks.with_block(under, width);
                }
                _ => context = self.after_popping(tokens, kind, context),
            }
        }
        let last = reader.input.bytes()[..position].last();
        let starts_line = matches!(last, None | Some(b'\n' | b'\r')) && !context.is_in_brackets();
        Context { phase: if starts_line { Phase::LineStart } else { Phase::InLine }, ..context }
    }

    /// Undoes a token that was taken. Tokens are popped from the last one on.
    pub fn after_popping(&mut self, tokens: Tokens, kind: Kind, mut context: Context) -> Context {
        let Context { blocks, brackets, .. } = context;
        let pair = tokens.brackets.iter().position(|&(_, closer)| closer == kind);
        match (Role::of(kind, tokens), pair) {
            (Role::Other, _) if self.brackets.top(brackets) == kind.0 => {
                context.brackets = self.brackets.pop(brackets);
            }
            (Role::Other, Some(pair)) => {
                context.brackets = self.brackets.push(brackets, tokens.brackets[pair].0.0, pair);
            }
            _ if context.is_in_brackets() => {}
            (Role::Indent, _) => context.blocks = self.blocks.without_block(blocks),
            (Role::Dedent, _) => {
                context.blocks = self.blocks.with_block(blocks, self.blocks.width(blocks).next());
            }
            _ => {}
        }
        context
    }
}

/// The width of the block, if it is a new one in a block of the width `outer`. Only the lines after
/// `position` tell whether it is indented by tabs.
fn width_of_block(text: &[u8], position: usize, outer: Width, block: BlockChoice) -> Option<Width> {
    let lines = indentation::lines_after(text, position).take(LINES_FOR_WIDTH);
    let filled = lines.filter(|line| !line.is_blank(text));
    let mut widths = filled.map(|line| Width::of(&text[line.start..]).0);
    Some(match block {
        BlockChoice::Innermost => return None,
        BlockChoice::Deeper(columns) => {
            let wide = outer.wide.saturating_add(columns as u32);
            widths.find(|width| width.wide == wide).unwrap_or(Width { wide, ..outer.next() })
        }
        BlockChoice::AsLinesAfter => {
            let deeper = widths.take_while(|width| width.wide > outer.wide);
            deeper.min_by_key(|width| width.wide).unwrap_or(outer.next())
        }
    })
}
