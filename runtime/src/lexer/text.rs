//! A text as a [`Feed`], which the engine's loop and direct code read from left to right.

use super::Lexer;
use super::input::{Functions, Input, Slice, placeholder_text};
use super::reader::{Direct, NoDirect, Reader, ReadingOnce};
use super::skips::Follower;
use crate::Span;
use crate::source::{
    Context, Cursor, DirectFeed, Feed, Lexeme, Passed, Phase, Source, Takes, Token,
};
use sentential_format::gap::Gap;
use sentential_format::kind::Kind;
use sentential_format::lexicon::{Change, Lexicon};

pub struct Text<'input, D: Direct = NoDirect<str>> {
    input: &'input D::Input,
    lexer: Lexer<'input>,
    follower: Follower,
    /// The context that the next token is read in. Its position is in the caller's registers.
    context: Context,
    /// The context that the loop's current token was read in.
    previous: Context,
    /// The text of the current token if recovery has inserted it, and otherwise empty.
    placeholder: &'input D::Input,
    /// The top of the stack of modes, which direct code tests before it reads in place.
    mode: u16,
    /// The start of the latest token that was the first of its line.
    first_of_line: Option<usize>,
}

impl<'input, I: Input + ?Sized> Text<'input, NoDirect<I>> {
    /// A text that is read by the tables alone.
    pub fn new(
        lexicon: &'static Lexicon,
        functions: &'static Functions<I>,
        input: &'input I,
    ) -> Self {
        Self::with_direct(lexicon, functions, input)
    }
}

impl<'input, D: Direct> Text<'input, D> {
    /// A text that tries the direct code `D` first.
    #[inline]
    pub fn with_direct(
        lexicon: &'static Lexicon,
        functions: &'static Functions<D::Input>,
        input: &'input D::Input,
    ) -> Self {
        Self {
            input,
            lexer: Lexer::new(Reader::new::<D>(lexicon, input.subject(functions))),
            follower: Follower::default(),
            context: Context::default(),
            previous: Context::default(),
            placeholder: Input::from_bytes(&[]),
            mode: 0,
            first_of_line: None,
        }
    }

    /// How many bytes the table scanner has looked at.
    pub fn steps(&self) -> u64 {
        self.lexer.reader.scanner.steps
    }

    #[inline(always)]
    pub fn input(&self) -> &'input D::Input {
        self.input
    }

    pub(crate) fn gaps(&self) -> super::Gaps<'input> {
        super::Gaps::new(self.lexer.reader.lexicon, self.lexer.reader.input)
    }

    #[inline(always)]
    fn slice(&self, Span { start, end }: Span) -> Slice<'input, D::Input> {
        Slice { input: self.input, start, end, if_empty: self.placeholder }
    }

    #[inline(always)]
    fn has_layout(&self) -> bool {
        D::layout(self.lexer.reader.lexicon).is_some()
    }

    /// The column of a lexeme, where the token before it ends at `before`.
    #[inline(always)]
    fn column(&self, lexeme: Lexeme, before: usize) -> Kind {
        D::columns(self.lexer.reader.lexicon)
            .after(lexeme.kind, || Gap::of_text(self.input.bytes(), before, lexeme.start))
    }

    /// The best match after the token that ends at `before`, and whether it has an effect.
    #[inline(always)]
    fn read(&mut self, before: usize) -> (Lexeme, bool) {
        let lexeme = if self.has_layout() && !self.is_in_line() {
            self.read_between_lines(before).into()
        } else {
            let Lexer { layout, reader, .. } = &mut self.lexer;
            let found = reader.read_once::<D>(self.input, before, &mut self.context.modes);
            if !D::has_effect(found.kind) {
                return (found, false);
            }
            match D::layout(reader.lexicon) {
                Some(_) => {
                    layout.after_scan::<ReadingOnce<D>>(reader, &mut self.context, found, before)
                }
                None => found,
            }
        };
        (lexeme, D::has_effect(lexeme.kind))
    }

    #[inline(never)]
    fn read_between_lines(&mut self, before: usize) -> Passed {
        let Lexer { layout, reader, .. } = &mut self.lexer;
        let lexeme = layout.read_between_lines::<ReadingOnce<D>>(reader, &mut self.context, before);
        self.enter_line(lexeme);
        lexeme.into()
    }

    /// Starts a line as soon as its first token is read, so that a shift need not.
    #[inline(always)]
    fn enter_line(&mut self, lexeme: Lexeme) {
        if self.context.phase == Phase::Aligned {
            (self.context.phase, self.first_of_line) = (Phase::InLine, Some(lexeme.start));
        }
    }

    /// The context in front of the last token, which has not been taken.
    fn context_before(&self, last: Lexeme) -> Context {
        let is_first = self.first_of_line == Some(last.start);
        match self.context.phase {
            Phase::InLine if is_first => Context { phase: Phase::Aligned, ..self.context },
            _ => self.context,
        }
    }

    /// The point after a lexeme that has just been read, with `context` in front of it.
    #[inline(always)]
    fn after_taking(&mut self, lexeme: Lexeme, context: Context) -> Cursor {
        match D::HAS_MODES || self.has_layout() {
            true => self.lexer.after_taking(lexeme, context),
            false => Cursor { position: lexeme.end, context },
        }
    }

    /// Applies to the layout a token that has been read, and ends at `end`.
    #[inline(always)]
    pub fn lay_out(&mut self, kind: Kind, end: usize) {
        let Lexer { layout, reader, .. } = &mut self.lexer;
        layout.take::<ReadingOnce<D>>(reader, kind, &mut self.context, end);
    }
}

/// What direct code calls. It knows the effect of each token that it shifts, and applies it itself.
impl<D: Direct> Text<'_, D> {
    /// Direct code that could scan far in vain must leave tokens before this to the tables.
    #[inline(always)]
    pub fn horizon(&self) -> usize {
        self.lexer.reader.scanner.horizon
    }

    #[inline(always)]
    pub fn mode(&self) -> u16 {
        self.mode
    }

    #[inline(always)]
    pub fn change_mode(&mut self, change: Change) {
        let modes = &mut self.lexer.reader.modes;
        self.context.modes = modes.apply(self.context.modes, change);
        self.mode =
            if let Change::Push(mode) = change { mode } else { modes.top(self.context.modes) };
    }

    /// Only within a line can a token be read without asking the layout.
    #[inline(always)]
    pub fn is_in_line(&self) -> bool {
        self.context.phase == Phase::InLine
    }

    /// Whether a line break within a line is a token.
    #[inline(always)]
    pub fn breaks_line(&self) -> bool {
        !self.context.is_in_brackets()
    }

    /// The best match after the token that ends at `before`.
    #[inline(always)]
    pub fn token(&mut self, before: usize) -> Lexeme {
        let (lexeme, _) = self.read(before);
        self.update_mode();
        lexeme
    }

    /// The token that stands where `best` is the best match and may be soft.
    pub(crate) fn resolve_soft(&mut self, best: Lexeme, before: usize, takes: Takes) -> Lexeme {
        self.context = self.context_before(best);
        let lexeme = self.lexer.resolve_soft(best, &mut self.context, before, takes);
        self.enter_line(lexeme);
        self.update_mode();
        lexeme
    }

    #[inline(always)]
    fn update_mode(&mut self) {
        if D::HAS_MODES {
            self.mode = self.lexer.reader.modes.top(self.context.modes);
        }
    }
}

impl<D: Direct> DirectFeed for Text<'_, D> {
    fn unread(&mut self, last: Lexeme) -> Cursor {
        Cursor { position: last.start, context: self.context_before(last) }
    }

    #[inline(always)]
    fn cursor_after(&mut self, last: Lexeme) -> Cursor {
        self.after_taking(last, self.context)
    }
}

impl<'input, D: Direct> Feed for Text<'input, D> {
    type Payload = Slice<'input, D::Input>;

    fn source(&mut self) -> &mut dyn Source {
        &mut self.lexer
    }

    #[inline]
    fn present(&mut self, Token { lexeme, read_at }: Token, next: Cursor) -> bool {
        let lexicon = self.lexer.reader.lexicon;
        self.placeholder = match read_at {
            Some(_) => Input::from_bytes(&[]),
            None => placeholder_text(lexicon, lexeme.kind),
        };
        self.context = Context { follows_implied: false, ..next.context };
        self.previous = self.context;
        self.lexer.cache.forget_before(read_at.map_or(0, |at| at.position));
        read_at.is_some() && next.position == lexeme.end
    }

    #[inline(always)]
    fn next(&mut self, before: usize) -> Lexeme {
        if D::HAS_MODES || self.has_layout() {
            self.previous = self.context;
        }
        let (lexeme, has_effect) = self.read(before);
        if has_effect {
            if D::HAS_MODES {
                let change = self.lexer.reader.lexicon.change_of(lexeme.kind);
                self.context.modes = self.lexer.reader.modes.apply(self.context.modes, change);
            }
            // The loop never takes bad indentation, whose effect needs a position that is not here.
            if self.has_layout() && !lexeme.kind.is_bad_indentation() {
                self.lay_out(lexeme.kind, lexeme.end);
            }
        }
        Lexeme { kind: self.column(lexeme, before), ..lexeme }
    }

    #[inline(always)]
    fn peek(&mut self, at: &mut Cursor) -> Kind {
        let lexeme = match self.has_layout() {
            true => self.lexer.pass(at),
            false => {
                self.lexer.reader.read_once::<D>(self.input, at.position, &mut at.context.modes)
            }
        };
        let before = core::mem::replace(at, self.after_taking(lexeme, at.context)).position;
        self.column(lexeme, before)
    }

    #[inline(always)]
    fn inspect<T>(&self, current: Lexeme, look: impl FnOnce(&Self::Payload) -> T) -> T {
        look(&self.slice(current.span()))
    }

    #[inline(always)]
    fn take(&mut self, current: Lexeme) -> Self::Payload {
        self.slice(current.span())
    }

    fn put_back(&mut self, _: Lexeme) {
        if D::HAS_MODES || self.has_layout() {
            self.context = self.previous;
        }
    }

    fn cursor(&self, before: usize) -> Cursor {
        Cursor { position: before, context: self.context }
    }

    fn next_skip(&mut self, until: usize) -> Option<(u16, Span, Self::Payload)> {
        let (action, span) =
            self.follower.next_skip::<D>(&mut self.lexer.reader, self.input, until)?;
        Some((action, span, self.slice(span)))
    }

    #[inline(always)]
    fn pass(&mut self, token: Lexeme) {
        self.follower.pass::<D>(&mut self.lexer.reader, token);
    }

    #[inline(always)]
    fn has_skips(&self) -> bool {
        D::HAS_SKIP_ACTIONS && self.follower.has_skips(&self.lexer.reader)
    }
}
