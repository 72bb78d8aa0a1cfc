//! A text as a [`Source`], which can be read from any point. This code is compiled only once.

use super::layout::Layout;
use super::reader::{Reader, Rereading};
use super::token_cache::TokenCache;
use crate::source::{
    BlockChoice, Context, Cursor, Flaw, Lexeme, Lexical, Passed, Source, Takes, TokenEdit,
};
use sentential_format::gap::Gap;
use sentential_format::kind::Kind;
use sentential_format::lexicon;

pub(super) struct Lexer<'input> {
    pub reader: Reader<'input>,
    pub layout: Layout,
    pub cache: TokenCache,
}

impl<'input> Lexer<'input> {
    #[inline]
    pub fn new(reader: Reader<'input>) -> Self {
        Self { reader, layout: Layout::default(), cache: TokenCache::default() }
    }

    /// The best match at `at`, and the context in front of it.
    fn best_match(&mut self, at: Cursor) -> (Lexeme, Context) {
        if let Some(known) = self.cache.get(at) {
            return known;
        }
        let mut context = at.context;
        let lexeme = self.scan(at.position, &mut context);
        // The point after bad indentation rests on the layout's last gap, which must be this one.
        if !lexeme.kind.is_bad_indentation() {
            self.cache.insert(at, (lexeme, context));
        }
        (lexeme, context)
    }

    #[inline(always)]
    fn scan(&mut self, position: usize, context: &mut Context) -> Lexeme {
        match self.reader.lexicon.layout {
            Some(_) => self.layout.read(&mut self.reader, context, position).into(),
            None => self.reader.reread(position, &mut context.modes),
        }
    }

    /// The best match at `at`, for a reader that passes through the text only a few times. The context
    /// becomes what it is in front of the match.
    #[inline(always)]
    pub fn pass(&mut self, at: &mut Cursor) -> Lexeme {
        self.reader.scanner.leave_behind(at.position);
        self.reader.is_passing = true;
        let lexeme = self.scan(at.position, &mut at.context);
        self.reader.is_passing = false;
        lexeme
    }

    #[inline(never)]
    fn resolve_in_passing(&mut self, soft: Passed, at: &mut Cursor, takes: Takes) -> Passed {
        self.reader.is_passing = true;
        let lexeme = self.resolve_soft(soft.into(), &mut at.context, at.position, takes);
        self.reader.is_passing = false;
        lexeme.into()
    }

    /// The point after a lexeme that has just been read, with `context` in front of it.
    #[inline(always)]
    pub fn after_taking(&mut self, lexeme: Lexeme, mut context: Context) -> Cursor {
        let lexicon = self.reader.lexicon;
        let gap = self.layout.last_gap_start().filter(|_| lexeme.kind.is_bad_indentation());
        let position = gap.unwrap_or(lexeme.end);
        context.modes = self.reader.modes.apply(context.modes, lexicon.change_of(lexeme.kind));
        if lexicon.layout.is_some() {
            self.layout.take::<Rereading>(&mut self.reader, lexeme.kind, &mut context, position);
        }
        context.follows_implied = false;
        Cursor { position, context }
    }

    /// The lexeme as the parser gets it, where the token before it ends at `before`.
    #[inline(always)]
    pub fn in_column(&self, lexeme: Lexeme, before: usize) -> Lexeme {
        let gap = || Gap::of_text(self.reader.input.bytes(), before, lexeme.start);
        Lexeme { kind: self.reader.lexicon.columns.after(lexeme.kind, gap), ..lexeme }
    }
}

impl Source for Lexer<'_> {
    fn read(&mut self, at: Cursor, takes: Takes) -> (Lexeme, Cursor) {
        let (best, mut context) = self.best_match(at);
        let lexeme = self.resolve_soft(best, &mut context, at.position, takes);
        (self.in_column(lexeme, at.position), self.after_taking(lexeme, context))
    }

    fn read_ahead(&mut self, at: &mut Cursor, takes: Takes) -> Lexeme {
        let mut lexeme = self.pass(at);
        if self.reader.lexicon.soft_token(lexeme.kind).is_some() {
            lexeme = self.resolve_in_passing(lexeme.into(), at, takes).into();
        }
        let before = core::mem::replace(at, self.after_taking(lexeme, at.context)).position;
        self.in_column(lexeme, before)
    }

    fn held_bytes(&self) -> usize {
        0
    }

    fn answers(&self, kind: Kind) -> &[Kind] {
        self.reader.lexicon.answers(kind)
    }

    fn bytes(&self) -> Option<&[u8]> {
        Some(self.reader.input.bytes())
    }

    fn lexer(&mut self) -> Option<&mut dyn Lexical> {
        Some(self)
    }
}

impl Lexical for Lexer<'_> {
    fn peek(&mut self, at: Cursor) -> (Lexeme, Cursor) {
        let (lexeme, context) = self.best_match(at);
        (lexeme, self.after_taking(lexeme, context))
    }

    fn flaw(&mut self, lexeme: Lexeme, after: Cursor) -> Option<Flaw> {
        if lexeme.kind != Kind::INVALID {
            return None;
        }
        let (query, scanner) = (self.reader.query(after.context.modes), &mut self.reader.scanner);
        let flaw =
            scanner.flaw_after_opener(query, lexeme).or_else(|| scanner.refusal(query, lexeme));
        flaw.or_else(|| scanner.flaw(query, lexeme.start))
    }

    fn is_cut_off(&mut self, start: usize, at: Cursor, is_wanted: &dyn Fn(Kind) -> bool) -> bool {
        let (query, lexicon) = (self.reader.query(at.context.modes), self.reader.lexicon);
        let is_wanted =
            |kind| is_wanted(kind) || lexicon.answers(kind).iter().any(|&it| is_wanted(it));
        self.reader.scanner.is_cut_off(query, start, &is_wanted)
    }

    fn is_soft(&self, kind: Kind) -> bool {
        let lexicon = self.reader.lexicon;
        lexicon.soft_token(lexicon.columns.base(kind)).is_some()
    }

    fn layout(&self) -> Option<lexicon::Layout> {
        self.reader.lexicon.layout
    }

    fn after_edit(&mut self, kind: Kind, edit: TokenEdit, mut at: Cursor) -> Cursor {
        let lexicon = self.reader.lexicon;
        let kind = lexicon.columns.base(kind);
        if let TokenEdit::Insert = edit {
            at.context.modes = self.reader.modes.apply(at.context.modes, lexicon.change_of(kind));
        }
        let reader = &mut self.reader;
        match (edit, lexicon.layout) {
            (TokenEdit::Delete { after }, None) => after,
            (_, None) => at,
            (TokenEdit::Insert, Some(_)) => self.layout.after_inserting(reader, kind, at),
            (TokenEdit::Delete { after }, Some(_)) => {
                self.layout.after_deleting(reader, kind, at, after)
            }
            (TokenEdit::Pop, Some(tokens)) => {
                Cursor { context: self.layout.after_popping(tokens, kind, at.context), ..at }
            }
        }
    }

    fn rewind(&mut self, at: Cursor, shifted: &[Kind], position: usize) -> Cursor {
        let lexicon = self.reader.lexicon;
        let modes = self.reader.modes.rewind(lexicon, at.context.modes, shifted);
        let mut context = Context { modes, ..at.context };
        if lexicon.layout.is_some() {
            context = self.layout.rewind(&self.reader, context, shifted, position);
        }
        Cursor { position, context }
    }

    fn realign(&mut self, at: Cursor, block: BlockChoice) -> Option<Cursor> {
        self.reader.lexicon.layout?.blocks?;
        self.layout.realign(&mut self.reader, at, block)
    }
}
