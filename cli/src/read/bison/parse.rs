//! The declarations and rules of a Bison file, with names not yet looked up.

use super::scan::{Kind, Lexeme};
use super::{Grmtools, Marks};
use crate::read::Findings;
use sentential_core::grammar::Associativity;
use sentential_core::machine::options::Algorithm;
use std::ops::Range;

/// Directives that concern only the generated code.
const IGNORED: &str = "%code %debug %defines %destructor %error-verbose %file-prefix \
    %fixed-output-files %header %initial-action %language %lex-param %locations %name-prefix \
    %no-lines %nondeterministic-parser %output %param %parse-param %printer %pure-parser \
    %require %skeleton %token-table %type %union %verbose %yacc";

/// What identifies a symbol, before aliases are applied.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Name(String),
    Char(String),
    String(String),
}

impl Key {
    fn into_text(self) -> String {
        let (Self::Name(text) | Self::Char(text) | Self::String(text)) = self;
        text
    }
}

#[derive(Clone, Debug)]
pub struct Mention {
    pub key: Key,
    pub range: Range<usize>,
}

pub struct TokenDeclaration {
    pub token: Mention,
    pub alias: Option<String>,
    /// Whether it has the number zero, which makes it the end of input.
    pub is_end: bool,
}

pub enum Element {
    Symbol(Mention),
    Action(Range<usize>),
}

pub struct Alternative {
    pub rule: Mention,
    pub elements: Vec<Element>,
    pub precedence: Option<Mention>,
    /// Without the action, which is among the elements.
    pub marks: Marks,
    /// From the first symbol to the last; or else the `:` or `|` before it.
    pub range: Range<usize>,
}

#[derive(Default)]
pub struct File {
    pub tokens: Vec<TokenDeclaration>,
    pub levels: Vec<(Associativity, Vec<Mention>)>,
    pub nonterminals: Vec<Mention>,
    pub starts: Vec<Mention>,
    pub alternatives: Vec<Alternative>,
    pub algorithm: Option<(Algorithm, Range<usize>)>,
    /// The expected shift/reduce and reduce/reduce conflicts, and the first place that says so.
    pub expected: Option<([usize; 2], Range<usize>)>,
    pub is_glr: bool,
    pub ignored: Vec<Range<usize>>,
    pub grmtools: Option<Grmtools>,
    pub no_default_precedence: bool,
}

/// Stops at the first error, as what follows one is mostly noise.
pub fn parse(
    text: &str,
    lexemes: &[Lexeme],
    is_grmtools: bool,
    findings: &mut Findings,
) -> Option<File> {
    let end = lexemes.last().map_or(0, |end| end.range.end);
    let programs = text[end..].find("%%").map_or(0..0, |at| end + at + 2..text.len());
    let grmtools = is_grmtools.then(|| Grmtools { programs, ..Grmtools::default() });
    let file = File { grmtools, ..File::default() };
    let mut parser = Parser { text, lexemes, at: 0, file, counts: [None; 2] };
    match parser.sections() {
        Ok(()) => Some(parser.file),
        Err((range, message)) => {
            findings.error(range, message);
            None
        }
    }
}

type Parsed<T = ()> = Result<T, (Range<usize>, String)>;

struct Parser<'a> {
    text: &'a str,
    lexemes: &'a [Lexeme],
    at: usize,
    file: File,
    /// The `%expect` and `%expect-rr` of the whole file, which override the sums of the rules'.
    counts: [Option<usize>; 2],
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a Lexeme {
        &self.lexemes[(self.at + ahead).min(self.lexemes.len() - 1)]
    }

    fn advance(&mut self) -> &'a Lexeme {
        let lexeme = self.peek(0);
        self.at += 1;
        lexeme
    }

    fn eat(&mut self, kind: Kind) -> Option<&'a str> {
        (self.peek(0).kind == kind).then(|| &self.text[self.advance().range.clone()])
    }

    fn expected<T>(&self, what: &str) -> Parsed<T> {
        Err((self.peek(0).range.clone(), format!("expected {what}")))
    }

    /// Semicolons are optional, so a rule ends where `name:` or `name[alias]:` begins the next.
    fn is_at_rule(&self) -> bool {
        let colon = if matches!(self.peek(1).kind, Kind::Reference | Kind::Type) { 2 } else { 1 };
        self.peek(0).kind == Kind::Name && self.peek(colon).kind == Kind::Punctuation(':')
    }

    fn symbol(&mut self) -> Option<Mention> {
        let Lexeme { kind, range } = self.peek(0);
        let key = match kind {
            Kind::Name if !self.is_at_rule() => Key::Name(self.text[range.clone()].to_owned()),
            Kind::Char(text) => Key::Char(text.clone()),
            Kind::String(text) => Key::String(text.clone()),
            _ => return None,
        };
        Some(Mention { key, range: self.advance().range.clone() })
    }

    fn number(&mut self) -> Option<usize> {
        let text = &self.text[self.peek(0).range.clone()];
        let number = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Some(digits) => usize::from_str_radix(digits, 16),
            None => text.parse(),
        };
        number.ok().filter(|_| self.eat(Kind::Number).is_some())
    }

    fn sections(&mut self) -> Parsed {
        while self.eat(Kind::Divider).is_none() {
            match &self.peek(0).kind {
                Kind::Directive(name) => self.declaration(name)?,
                Kind::Prologue | Kind::Punctuation(';') => self.at += 1,
                Kind::End => return self.expected("`%%` and then the rules"),
                _ if self.is_at_rule() => return self.expected("`%%` before the first rule"),
                _ => return self.expected("a declaration such as `%token`, or `%%`"),
            }
        }
        loop {
            match &self.peek(0).kind {
                Kind::End if !self.file.alternatives.is_empty() => break,
                Kind::Directive(name) => self.declaration(name)?,
                Kind::Punctuation(';') => self.at += 1,
                _ if self.is_at_rule() => self.rule()?,
                _ => return self.expected("a rule: a name, `:` and its alternatives"),
            }
        }
        if let Some((sums, _)) = &mut self.file.expected {
            *sums = [0, 1].map(|kind| self.counts[kind].unwrap_or(sums[kind]));
        }
        Ok(())
    }

    fn declaration(&mut self, name: &str) -> Parsed {
        let range = self.advance().range.clone();
        match name {
            _ if self.grmtools_declaration(name, &range).is_some() => {}
            "%token" | "%term" => self.token_declarations(),
            "%left" => self.level(Associativity::Left)?,
            "%right" => self.level(Associativity::Right)?,
            "%nonassoc" | "%binary" => self.level(Associativity::NonAssoc)?,
            "%precedence" => self.level(Associativity::Unspecified)?,
            "%nterm" => {
                let symbols = self.symbols()?;
                self.file.nonterminals.extend(symbols);
            }
            "%start" => {
                let symbols = self.symbols()?;
                self.file.starts.extend(symbols);
            }
            "%expect" => self.counts[0] = Some(self.expect(0, range)?),
            "%expect-rr" => self.counts[1] = Some(self.expect(1, range)?),
            "%glr-parser" => self.file.is_glr = true,
            "%default-prec" => self.file.no_default_precedence = false,
            "%no-default-prec" => self.file.no_default_precedence = true,
            "%define" if &self.text[self.peek(0).range.clone()] == "lr.type" => self.lr_type()?,
            _ if name == "%define" || IGNORED.split(' ').any(|ignored| ignored == name) => {
                self.file.ignored.push(range);
                while !self.is_at_rule() && is_argument(&self.peek(0).kind) {
                    self.at += 1;
                }
            }
            _ => return Err((range, format!("`{name}` is not a declaration of Bison's"))),
        }
        Ok(())
    }

    /// `None` if it is as in Bison.
    fn grmtools_declaration(&mut self, name: &str, range: &Range<usize>) -> Option<()> {
        self.file.grmtools.as_ref()?;
        let arguments = self.text[range.start + name.len()..range.end].trim();
        match name {
            "%grmtools" => _ = self.eat(Kind::Code),
            "%actiontype" | "%parse-param" | "%parse-generics" => {
                self.file.grmtools.as_mut()?.settings.insert(name.into(), arguments.into());
            }
            "%epp" => {
                let (token, label) =
                    (self.symbol()?.key.into_text(), self.symbol()?.key.into_text());
                self.file.grmtools.as_mut()?.labels.insert(token, label);
            }
            "%expect-unused" => _ = self.symbols(),
            "%avoid-insert" | "%implicit-tokens" => {
                self.symbols().ok()?;
                self.file.ignored.push(range.clone());
            }
            // A token is the same with and without quotes.
            "%token" => {
                for token in self.symbols().ok()? {
                    let alias = Some(token.key.clone().into_text());
                    self.file.tokens.push(TokenDeclaration { token, alias, is_end: false });
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// In grmtools, a precedence names a token that the rules may write in quotes.
    fn as_token(&self, mention: Mention) -> Mention {
        match self.file.grmtools {
            Some(_) => Mention { key: Key::String(mention.key.into_text()), ..mention },
            None => mention,
        }
    }

    fn token_declarations(&mut self) {
        loop {
            self.eat(Kind::Tag);
            let Some(token) = self.symbol() else { return };
            let is_end = self.number() == Some(0);
            let alias = match (&token.key, &self.peek(0).kind) {
                (Key::Name(_) | Key::Char(_), Kind::String(alias)) => Some(alias.clone()),
                _ => None,
            };
            self.at += usize::from(alias.is_some());
            self.file.tokens.push(TokenDeclaration { token, alias, is_end });
        }
    }

    fn symbols(&mut self) -> Parsed<Vec<Mention>> {
        let mut symbols = Vec::new();
        loop {
            self.eat(Kind::Tag);
            match self.symbol() {
                Some(symbol) => symbols.push(symbol),
                None if symbols.is_empty() => return self.expected("a symbol"),
                None => return Ok(symbols),
            }
            self.number();
        }
    }

    fn level(&mut self, associativity: Associativity) -> Parsed {
        let tokens = self.symbols()?.into_iter().map(|it| self.as_token(it)).collect();
        self.file.levels.push((associativity, tokens));
        Ok(())
    }

    fn expect(&mut self, kind: usize, directive: Range<usize>) -> Parsed<usize> {
        let range = directive.start..self.peek(0).range.end;
        let Some(count) = self.number() else { return self.expected("a number of conflicts") };
        let (sums, _) = self.file.expected.get_or_insert(([0; 2], range));
        sums[kind] = sums[kind].saturating_add(count);
        Ok(count)
    }

    fn lr_type(&mut self) -> Parsed {
        self.at += 1;
        let range = self.peek(0).range.clone();
        let algorithm = match self.text[range.clone()].trim_matches(['"', '{', '}', ' ']) {
            "lalr" => Algorithm::Lalr,
            "ielr" => Algorithm::Ielr,
            "canonical-lr" => Algorithm::Lr1,
            "lr(0)" => Algorithm::Lr0,
            _ => return self.expected("`lalr`, `ielr` or `canonical-lr`"),
        };
        self.at += 1;
        self.file.algorithm = Some((algorithm, range));
        Ok(())
    }

    fn rule(&mut self) -> Parsed {
        let range = self.advance().range.clone();
        let rule = Mention { key: Key::Name(self.text[range.clone()].to_owned()), range };
        self.eat(Kind::Reference);
        if let (Some(ty), Some(grmtools)) = (self.eat(Kind::Type), &mut self.file.grmtools) {
            grmtools.types.insert(rule.key.clone().into_text(), ty["->".len()..].trim().to_owned());
        }
        loop {
            self.alternative(rule.clone())?;
            while self.eat(Kind::Punctuation(';')).is_some() {}
            if self.peek(0).kind != Kind::Punctuation('|') {
                return Ok(());
            }
        }
    }

    /// Begins at the `:` or the `|`.
    fn alternative(&mut self, rule: Mention) -> Parsed {
        let mut range = self.advance().range.clone();
        let (mut elements, mut precedence, mut empty) = (Vec::new(), None, None);
        let mut symbols: Option<Range<usize>> = None;
        let mut marks = Marks::default();
        loop {
            if let Some(symbol) = self.symbol() {
                symbols.get_or_insert(symbol.range.clone()).end = symbol.range.end;
                elements.push(Element::Symbol(symbol));
                continue;
            }
            let here = self.peek(0).range.clone();
            match &self.peek(0).kind {
                Kind::Code => elements.push(Element::Action(here)),
                Kind::Tag | Kind::Reference => {}
                Kind::Directive(name) if name == "%empty" => empty = Some(here),
                Kind::Directive(name) if self.annotation(name, &mut precedence, &mut marks)? => {
                    continue;
                }
                _ => break,
            }
            self.at += 1;
        }
        match (symbols, empty) {
            (Some(_), Some(empty)) => return Err((empty, "`%empty` stands beside symbols".into())),
            (Some(written), None) | (None, Some(written)) => range = written,
            (None, None) => {}
        }
        self.file.alternatives.push(Alternative { rule, elements, precedence, marks, range });
        Ok(())
    }

    /// Reads a directive within an alternative, or tells that `name` is none of those.
    fn annotation(
        &mut self,
        name: &str,
        precedence: &mut Option<Mention>,
        marks: &mut Marks,
    ) -> Parsed<bool> {
        if !["%prec", "%dprec", "%merge", "%expect", "%expect-rr"].contains(&name) {
            return Ok(false);
        }
        let range = self.advance().range.clone();
        match name {
            "%prec" if precedence.is_some() => {
                return Err((range, "an alternative has only one `%prec`".into()));
            }
            "%prec" => match self.symbol() {
                None => return self.expected("a token after `%prec`"),
                token => *precedence = token.map(|it| self.as_token(it)),
            },
            "%expect" | "%expect-rr" => _ = self.expect(usize::from(name != "%expect"), range)?,
            "%dprec" => match self.number() {
                None => return self.expected("a number after `%dprec`"),
                Some(rank) => marks.dprec = Some((rank.try_into().unwrap_or(i32::MAX), range)),
            },
            _ => {
                self.eat(Kind::Tag);
                marks.merge = Some(range);
            }
        }
        Ok(true)
    }
}

fn is_argument(kind: &Kind) -> bool {
    use Kind::{Directive, Divider, End, Prologue, Punctuation};
    !matches!(kind, Directive(_) | Divider | End | Prologue | Punctuation(';'))
}
