//! A text as a source of tokens.

use super::SOFT_OPENERS;
use super::input::{Functions, Input, Slice};
use super::layout::{Layout, Phase, Place, Request};
use super::memo::{Match, STRIDE};
use super::reader::{Direct, NoDirect, Reader};
use super::skips::Follower;
use crate::source::{Cursor, END, Flaw, INVALID, Lexeme, Payloads, Placeholders, SKIP, Source};
use alloc::vec::Vec;
use sentential_format::lexicon::{ACTING_SKIPS, Change, Fallback, Lexicon};

pub struct Text<'input, D: Direct = NoDirect<str>> {
    reader: Reader<'input, D>,
    layout: Option<Layout>,
    follower: Follower,
    /// Where a direct-coded parser is: its stack of modes, the top of that, and its layout.
    modes: u32,
    mode: u16,
    place: Place,
}

impl<'input, I: Input + ?Sized> Text<'input, NoDirect<I>> {
    /// A source that reads by the tables alone.
    pub fn new(
        lexicon: &'static Lexicon,
        functions: &'static Functions<I>,
        input: &'input I,
    ) -> Self {
        Self::with_direct(lexicon, functions, input)
    }
}

impl<'input, D: Direct> Text<'input, D> {
    /// A source that tries the direct code `D` first.
    #[inline]
    pub fn with_direct(
        lexicon: &'static Lexicon,
        functions: &'static Functions<D::Input>,
        input: &'input D::Input,
    ) -> Self {
        let (scanner, stacks, follower, modes, mode, place) = Default::default();
        let reader = Reader { lexicon, functions, input, scanner, stacks };
        Self { reader, layout: lexicon.layout.map(Layout::new), follower, modes, mode, place }
    }

    /// How many bytes the table scanner has looked at.
    pub fn steps(&self) -> u64 {
        self.reader.scanner.steps
    }

    /// The token at `at`, and the point at its end as it is until the token is taken.
    #[inline(always)]
    fn for_good(&mut self, mut at: Cursor, mut mode: u16) -> (Lexeme, Cursor) {
        let layout = self.layout.as_ref().filter(|_| D::HAS_LAYOUT);
        let (before, mut resume) = (at.position, at);
        // Within a line the layout has little to say, and that is said here.
        while layout.is_none() || Place::of(at).phase == Phase::InLine {
            let (lexeme, modes) = self.reader.for_good(at, mode);
            at = Cursor {
                position: lexeme.end,
                modes,
                layout: if D::HAS_LAYOUT { at.layout } else { 0 },
            };
            match layout {
                Some(_) if matches!(lexeme.kind, END | INVALID) => break,
                Some(layout) if layout.is_newline(lexeme.kind) && layout.is_in_brackets(at) => {
                    (resume, mode) = (Cursor { position: lexeme.start, ..at }, 0);
                }
                _ => return (lexeme, at),
            }
        }
        self.request(resume, Request { before, refused: &[], is_for_good: true })
    }

    fn request(&mut self, at: Cursor, request: Request) -> (Lexeme, Cursor) {
        if let Some(layout) = self.layout.as_mut().filter(|_| D::HAS_LAYOUT) {
            return layout.read(&mut self.reader, at, request);
        }
        let (lexeme, modes) = self.reader.ahead(at, request.refused);
        (lexeme, Cursor { position: lexeme.end, modes, layout: 0 })
    }

    #[inline(always)]
    fn after_layout(&mut self, kind: u16, at: Cursor) -> Cursor {
        match self.layout.as_mut().filter(|_| D::HAS_LAYOUT) {
            Some(layout)
                if Place::of(at).phase == Phase::LineStart
                    || self.reader.lexicon.is_laid_out(kind) =>
            {
                layout.after_taking(&mut self.reader, kind, at)
            }
            Some(_) => Place::in_phase(at, Phase::InLine),
            None => at,
        }
    }
}

/// What a direct-coded parser calls. It changes the mode and the layout when it shifts a token.
impl<'input, D: Direct> Text<'input, D> {
    #[inline(always)]
    pub fn input(&self) -> &'input D::Input {
        self.reader.input
    }

    /// Direct code that could scan far in vain must leave tokens before this to the tables.
    #[inline(always)]
    pub fn horizon(&self) -> usize {
        self.reader.scanner.horizon
    }

    #[inline(always)]
    pub fn mode(&self) -> u16 {
        self.mode
    }

    #[inline(always)]
    pub fn change_mode(&mut self, change: Change) {
        let stacks = &mut self.reader.stacks;
        self.modes = stacks.apply(self.modes, change);
        self.mode = if let Change::Push(mode) = change { mode } else { stacks.top(self.modes) };
    }

    /// Only within a line can a token be read without asking the layout.
    #[inline(always)]
    pub fn is_in_line(&self) -> bool {
        self.place.phase == Phase::InLine
    }

    /// For a token that `layout` does not name.
    #[inline(always)]
    pub fn go_on_in_line(&mut self) {
        self.place.phase = Phase::InLine;
    }

    /// For a bracket, with the pairs that have it.
    #[inline(always)]
    pub fn take_bracket(&mut self, kind: u16, pairs: &[(u16, u16)]) {
        if let Some(layout) = &mut self.layout {
            layout.take_bracket(&mut self.place, kind, pairs);
        }
    }

    /// For a token that `layout` makes.
    #[inline(never)]
    pub fn lay_out(&mut self, kind: u16, end: usize) {
        self.place = Place::of(self.after_layout(kind, self.cursor(end)));
    }

    /// The first token from `position` on.
    #[inline(always)]
    pub fn token(&mut self, position: usize) -> Lexeme {
        let found = self.for_good(self.cursor(position), if D::HAS_MODES { self.mode } else { 0 });
        self.move_up_to(found)
    }

    /// The token that stands where `lexeme` is the best match and may be soft. The token before it
    /// ends at `before`, and `takes` tells whether the parser can go on with a kind.
    #[inline]
    pub(crate) fn settle(
        &mut self,
        mut lexeme: Lexeme,
        before: usize,
        mut takes: impl FnMut(&mut Self, u16) -> bool,
    ) -> Lexeme {
        let mut refused = Vec::new();
        while let Some(soft) = self.soft_token(lexeme.kind)
            && !refused.contains(&soft)
            && !takes(self, soft)
        {
            // A fallback holds only where its token is the best match of all.
            lexeme = match self.fallback(lexeme).filter(|_| refused.is_empty()) {
                Some(Lexeme { kind: SKIP, end, .. }) => self.token(end),
                Some(token) => token,
                None => {
                    refused.push(soft);
                    let request = Request { before, refused: &refused, is_for_good: false };
                    let found = self.request(self.cursor(lexeme.start), request);
                    self.move_up_to(found)
                }
            };
        }
        self.finish(lexeme, self.cursor(lexeme.end)).0
    }

    #[inline(always)]
    fn move_up_to(&mut self, (lexeme, at): (Lexeme, Cursor)) -> Lexeme {
        if D::HAS_MODES && at.modes != self.modes {
            (self.modes, self.mode) = (at.modes, self.reader.stacks.top(at.modes));
        }
        if D::HAS_LAYOUT {
            self.place = Place::of(at);
        }
        lexeme
    }
}

fn opened_pattern(kind: u16) -> Option<u16> {
    (SOFT_OPENERS..ACTING_SKIPS).contains(&kind).then(|| kind - SOFT_OPENERS)
}

impl<D: Direct> Source for Text<'_, D> {
    fn read(&mut self, at: Cursor, refused: &[u16]) -> (Lexeme, Cursor) {
        let (lexeme, at) =
            self.request(at, Request { before: at.position, refused, is_for_good: false });
        (lexeme, self.after_inserting(lexeme.kind, at))
    }

    /// A long match that falls back on a short one is left to the scanner's memo, or reading such
    /// matches one after another could take quadratic time.
    #[inline]
    fn fallback(&self, Lexeme { kind, start, end }: Lexeme) -> Option<Lexeme> {
        let Fallback::Match { kind, length } = self.reader.lexicon.fallback(kind) else {
            return None;
        };
        let is_cheap = length == 0 || end - start < STRIDE;
        let end = if length == 0 { end } else { start + usize::from(length) };
        is_cheap.then_some(Lexeme { kind: kind.unwrap_or(SKIP), start, end })
    }

    #[inline]
    fn soft_token(&self, kind: u16) -> Option<u16> {
        let lexicon = self.reader.lexicon;
        match opened_pattern(kind) {
            Some(pattern) => lexicon.effect(pattern).kind,
            None => lexicon.is_soft(kind).then_some(kind),
        }
    }

    #[inline]
    fn finish(&mut self, opener: Lexeme, after: Cursor) -> (Lexeme, Cursor) {
        let Some(pattern) = opened_pattern(opener.kind) else { return (opener, after) };
        let (query, found) = (self.reader.query(0, &[]), Match { pattern, end: opener.end });
        let lexeme =
            self.reader.scanner.whole(query, opener.start, found).lexeme().unwrap_or(opener);
        (lexeme, self.after_inserting(lexeme.kind, Cursor { position: lexeme.end, ..after }))
    }

    fn flaw(&mut self, lexeme: Lexeme, after: Cursor) -> Option<Flaw> {
        let (query, scanner) =
            (self.reader.query(self.reader.mode_at(after), &[]), &mut self.reader.scanner);
        if lexeme.kind != INVALID {
            return None;
        }
        let flaw =
            scanner.flaw_after_opener(query, lexeme).or_else(|| scanner.refusal(query, lexeme));
        flaw.or_else(|| scanner.flaw(query, lexeme.start))
    }

    fn is_cut_off(&mut self, start: usize, at: Cursor, is_wanted: &dyn Fn(u16) -> bool) -> bool {
        let (query, lexicon) =
            (self.reader.query(self.reader.mode_at(at), &[]), self.reader.lexicon);
        let is_wanted =
            |kind| is_wanted(kind) || lexicon.answers(kind).iter().any(|&it| is_wanted(it));
        self.reader.scanner.is_cut_off(query, start, &is_wanted)
    }

    fn is_in_brackets(&self, at: Cursor) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.is_in_brackets(at))
    }

    fn opens_bracket(&self, kind: u16) -> bool {
        self.reader.lexicon.layout.is_some_and(|it| it.brackets.iter().any(|pair| pair.0 == kind))
    }

    #[inline(always)]
    fn bytes(&self) -> Option<&[u8]> {
        Some(self.reader.input.bytes())
    }

    #[inline]
    fn answers(&self, kind: u16) -> &[u16] {
        self.reader.lexicon.answers(kind)
    }

    fn text(&self, Lexeme { kind, start, end }: Lexeme) -> Option<&[u8]> {
        // A `newline` is better described by its name.
        let is_newline = self.layout.as_ref().is_some_and(|layout| layout.is_newline(kind));
        self.reader.input.bytes().get(start..end).filter(|_| !is_newline)
    }

    #[inline(always)]
    fn after_inserting(&mut self, kind: u16, mut at: Cursor) -> Cursor {
        if D::HAS_MODES {
            at.modes = self.reader.stacks.apply(at.modes, self.reader.lexicon.change_of(kind));
        }
        self.after_layout(kind, at)
    }

    fn after_deleting(&mut self, kind: u16, at: Cursor, after: Cursor) -> Cursor {
        let Some(layout) = &mut self.layout else { return after };
        layout.after_deleting(&mut self.reader, kind, at, after)
    }

    fn after_dropping(&mut self, kind: u16, at: Cursor) -> Cursor {
        self.layout.as_mut().map_or(at, |layout| layout.after_dropping(kind, at))
    }

    #[inline(always)]
    fn cursor(&self, offset: usize) -> Cursor {
        let at = Cursor { modes: self.modes, ..Cursor::at(offset) };
        if D::HAS_LAYOUT { self.place.put(at) } else { at }
    }
}

impl<'input, D: Direct> Payloads for Text<'input, D> {
    type Payload = Slice<'input, D::Input>;

    #[inline(always)]
    fn next(&mut self, at: Cursor) -> (Lexeme, Cursor, Self::Payload) {
        let (lexeme, end) = self.for_good(at, self.reader.mode_at(at));
        (lexeme, self.after_inserting(lexeme.kind, end), self.take(lexeme, at))
    }

    #[inline(always)]
    fn take(&mut self, Lexeme { start, end, .. }: Lexeme, _: Cursor) -> Self::Payload {
        Slice { input: self.reader.input, start, end }
    }

    fn placeholders(&self) -> Placeholders {
        self.reader.lexicon.placeholders
    }

    fn placeholder(texts: Placeholders, kind: u16) -> Self::Payload {
        let text = texts.get(usize::from(kind)).copied().unwrap_or_default();
        Slice { input: Input::from_bytes(text), start: 0, end: text.len() }
    }

    #[inline(always)]
    fn has_skips(&self) -> bool {
        self.follower.has_skips(&self.reader)
    }

    fn next_skip(&mut self, until: usize) -> Option<(Lexeme, Self::Payload)> {
        let skip = self.follower.next_skip(&mut self.reader, until)?;
        Some((skip, self.take(skip, Cursor::default())))
    }

    #[inline(always)]
    fn follow(&mut self, token: Lexeme) {
        self.follower.follow(&mut self.reader, token);
    }
}
