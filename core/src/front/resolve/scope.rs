//! What names, literals and regexes stand for, and the table of tokens.

use super::flags::Flags;
use super::options::Settings;
use super::{References, twice};
use crate::diagnostic::origins::TokenOrigin;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::{Token, TokenKind};
use crate::front::syntax::{File, Name, Report, Symbol, Text, suggest};
use crate::grammar::TokenId;
use crate::lexer::{LAST_LINE_HELP, Matcher, Pattern};
use crate::machine::tables::{Form, Insertion, Word};
use indexmap::IndexMap;
use proc_macro2::Ident;

/// Guessing compares a name with every other, so only this many undefined ones get a guess.
const MAX_GUESSES: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Token(TokenId),
    /// An index among the rules as they are written.
    Rule(usize),
    Skip,
    /// Its declaration has an error.
    Broken,
}

struct Declaration {
    meaning: Meaning,
    name: Name,
}

pub struct Scope<'a> {
    pub report: &'a mut Report,
    pub tokens: Vec<Token>,
    /// By `TokenId`: whether it is used, or need not be.
    pub used: Vec<bool>,
    /// By `TokenId`: the literal that stands for it, in quotes.
    pub literal_spellings: Vec<Option<String>>,
    /// For the literals and regexes that only arms mention.
    pub implicit_patterns: Vec<Pattern>,
    pub flags: Flags,
    pub allows_unused: bool,
    pub has_tree: bool,
    /// Held back until the grammar is known to have no errors.
    pub warnings: Vec<Diagnostic>,
    names: IndexMap<String, Declaration>,
    /// By whether it is a regex, and its text.
    texts: IndexMap<(bool, String), Meaning>,
    uses: Vec<Ident>,
    error_token: Option<TokenId>,
    is_extern: bool,
    /// An error hides declarations, as one in the head of an `extern` block does.
    tokens_are_unknown: bool,
    ignore_case: bool,
    is_bytes: bool,
    guesses: usize,
}

impl<'a> Scope<'a> {
    pub fn new(file: &File, settings: &Settings, report: &'a mut Report) -> Self {
        let mut scope = Self {
            flags: Flags::declare(file, report),
            report,
            tokens: Vec::new(),
            used: Vec::new(),
            literal_spellings: Vec::new(),
            implicit_patterns: Vec::new(),
            allows_unused: settings.allows_unused,
            has_tree: settings.tree.is_some(),
            warnings: Vec::new(),
            names: IndexMap::new(),
            texts: IndexMap::new(),
            uses: Vec::new(),
            error_token: None,
            is_extern: !file.externs.is_empty(),
            tokens_are_unknown: file.is_incomplete
                || file.externs.iter().any(|block| block.token_type.is_none()),
            ignore_case: settings.options.ignore_case && file.externs.is_empty(),
            is_bytes: settings.bytes_site.is_some() && file.externs.is_empty(),
            guesses: 0,
        };
        scope.add_token(
            "end of input",
            Word::end_of_input(),
            settings.options.algorithm_site,
            TokenKind::End,
        );
        scope.used[0] = true;
        file.broken.iter().for_each(|symbol| scope.declare_broken(symbol));
        scope
    }

    pub fn add_token(&mut self, name: &str, word: Word, site: Site, kind: TokenKind) -> TokenId {
        let origin = TokenOrigin { site, precedence_site: None };
        self.tokens.push(Token { name: name.to_owned(), word, origin, precedence: None, kind });
        self.used.push(self.allows_unused);
        self.literal_spellings.push(None);
        TokenId::new(self.tokens.len() - 1)
    }

    pub fn next_token(&self) -> TokenId {
        TokenId::new(self.tokens.len())
    }

    /// Reports a name that is taken, and then gives `false`.
    pub fn declare(&mut self, name: &Name, meaning: Meaning) -> bool {
        match self.names.get(&name.text) {
            Some(first) if first.meaning != Meaning::Broken => {
                let (first, second) =
                    (first.name.site.min(name.site), first.name.site.max(name.site));
                self.report.add(twice(&name.text, "declared", second, first));
                false
            }
            _ => {
                let declaration = Declaration { meaning, name: name.clone() };
                self.names.insert(name.text.clone(), declaration);
                true
            }
        }
    }

    pub fn declare_broken(&mut self, symbol: &Symbol) {
        match symbol {
            Symbol::Name(name) if self.names.contains_key(&name.text) => {}
            Symbol::Name(name) => _ = self.declare(name, Meaning::Broken),
            Symbol::Text(text) => _ = self.texts.entry(self.key(text)).or_insert(Meaning::Broken),
        }
    }

    /// Makes `text` stand for `token` in arms and precedence lines.
    pub fn declare_text(&mut self, text: &Text, token: TokenId) {
        self.texts.insert(self.key(text), Meaning::Token(token));
        self.literal_spellings[token.index()] = Some(text.spelling.clone());
    }

    fn key(&self, text: &Text) -> (bool, String) {
        let folds = |letter: char| {
            self.ignore_case && !text.is_regex && (letter.is_ascii() || !self.is_bytes)
        };
        let content = self.content(text);
        (text.is_regex, content.chars().map(|it| if folds(it) { fold(it) } else { it }).collect())
    }

    /// The text as the lexer takes it. For bytes, a literal has a character for each byte.
    pub fn content(&self, text: &Text) -> String {
        if self.is_bytes && !text.is_bytes && !text.is_regex {
            return text.value.bytes().map(char::from).collect();
        }
        text.value.clone()
    }

    pub fn matcher(&self, text: &Text) -> Matcher {
        if text.is_regex {
            Matcher::Regex(self.content(text))
        } else {
            Matcher::Literal(self.content(text))
        }
    }

    /// Looks a symbol up without declaring it or counting that as a use of its token.
    pub fn find(&mut self, symbol: &Symbol) -> Option<Meaning> {
        match symbol {
            Symbol::Name(name) => self.find_name(name),
            Symbol::Text(text) => self.find_text(text),
        }
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.names.contains_key(name)
    }

    pub fn find_text(&self, text: &Text) -> Option<Meaning> {
        self.texts.get(&self.key(text)).copied()
    }

    fn find_name(&mut self, name: &Name) -> Option<Meaning> {
        self.uses.push(name.ident.clone());
        if let Some(declaration) = self.names.get(&name.text) {
            return Some(declaration.meaning);
        }
        self.error_token.filter(|_| name.text == "error").map(Meaning::Token)
    }

    /// The meaning of a name in an arm, where `parameters` are also in scope.
    pub fn use_name(&mut self, name: &Name, parameters: &[Name]) -> Meaning {
        let meaning = self.find_name(name).unwrap_or_else(|| {
            if name.text != "error" {
                self.undefined_name(name, parameters);
                return Meaning::Broken;
            }
            let word = Word::new("error", Insertion::Impossible);
            let token = self.add_token("error", word, name.site, TokenKind::Error);
            self.error_token = Some(token);
            Meaning::Token(token)
        });
        if meaning == Meaning::Skip {
            self.report.add(skip_as_symbol(&name.text, name.site));
        }
        self.mark_used(meaning)
    }

    /// The meaning of a literal or regex in an arm.
    pub fn use_text(&mut self, text: &Text) -> Meaning {
        let meaning = match self.find_text(text) {
            _ if text.is_bytes && !self.check_text(text) => Meaning::Broken,
            Some(meaning) => meaning,
            None if self.is_extern => {
                self.undefined_text(text);
                Meaning::Broken
            }
            None if !self.check_text(text) => Meaning::Broken,
            None => Meaning::Token(self.add_implicit(text)),
        };
        self.mark_used(meaning)
    }

    pub fn mark_used(&mut self, meaning: Meaning) -> Meaning {
        if let Meaning::Token(token) = meaning {
            self.used[token.index()] = true;
        }
        meaning
    }

    /// Reports an empty literal or a misplaced byte string, and then gives `false`.
    pub fn check_text(&mut self, text: &Text) -> bool {
        if text.is_bytes && !self.is_bytes {
            let error = Diagnostic::error(text.site, "a byte string needs a parser of bytes");
            self.report.add(error.help("put `#[parser(bytes)]` on the struct, or remove the `b`"));
            return false;
        }
        let is_empty = text.value.is_empty() && !text.is_regex;
        if is_empty {
            let error = Diagnostic::error(text.site, "a literal cannot be empty");
            self.report.add(error.help("in an arm, the empty sequence is written `()`"));
        }
        !is_empty
    }

    /// The text that a pattern matches, if it is always the same.
    pub fn fixed_text(&self, text: &Text) -> Option<String> {
        let has_case = || text.value.to_lowercase() != text.value.to_uppercase();
        let varies = text.is_regex || (self.ignore_case && has_case());
        (!varies).then(|| self.content(text))
    }

    fn add_implicit(&mut self, text: &Text) -> TokenId {
        let kind = TokenKind::Text { fixed: self.fixed_text(text) };
        let insertion = if text.is_regex { Insertion::Invented } else { Insertion::Fixed };
        let word = Word { form: form(text), ..Word::new(display(text), insertion) };
        let token = self.add_token(&text.spelling, word, text.site, kind);
        self.declare_text(text, token);
        let pattern =
            Pattern::plain(text.site, text.spelling.clone(), Some(token), self.matcher(text));
        self.implicit_patterns.push(pattern);
        token
    }

    fn undefined_name(&mut self, name: &Name, parameters: &[Name]) {
        if self.tokens_are_unknown {
            return;
        }
        let mut error =
            Diagnostic::error(name.site, format!("no rule or token is named `{}`", name.text));
        self.guesses += 1;
        if self.guesses <= MAX_GUESSES {
            let names = parameters.iter().map(|name| &name.text).chain(self.names.keys());
            if let Some(guess) = suggest(&name.text, names.map(String::as_str).chain(["error"])) {
                error = error.help(format!("did you mean `{guess}`?"));
            }
        }
        if error.helps.is_empty() && matches!(&*name.text, "EOF" | "EOI" | "eof") {
            error = error
                .help(
                    "a public rule must match the whole input anyway, so at its end leave this out",
                )
                .help(LAST_LINE_HELP);
        }
        self.report.add(error);
    }

    fn undefined_text(&mut self, text: &Text) {
        let spelling = &text.spelling;
        if text.is_regex {
            let message = "a regex needs the built-in lexer, and this grammar has `extern` tokens";
            self.report.error(text.site, message);
        } else if !self.tokens_are_unknown {
            let literals = self.texts.keys().map(|(_, literal)| literal.as_str());
            self.guesses += 1;
            let guess = (self.guesses <= MAX_GUESSES).then(|| suggest(&text.value, literals));
            let help = match guess.flatten() {
                Some(guess) => format!("did you mean `{guess:?}`?"),
                None => format!("add `{spelling} = pattern,` to the block"),
            };
            let message = format!("`{spelling}` is not in the `extern` block");
            self.report.add(Diagnostic::error(text.site, message).help(help));
        }
    }

    pub fn references(&mut self) -> References {
        let declared = self.names.values().map(|declaration| declaration.name.ident.clone());
        let declared = declared.chain(self.flags.names().map(|name| name.ident.clone())).collect();
        self.uses.append(&mut self.flags.uses);
        References { declared, used: std::mem::take(&mut self.uses) }
    }
}

/// One letter for all that match each other when case is ignored.
fn fold(letter: char) -> char {
    use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
    if letter.is_ascii() {
        return letter.to_ascii_uppercase();
    }
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
    match class.try_case_fold_simple() {
        Ok(()) => class.ranges().first().map_or(letter, ClassUnicodeRange::start),
        Err(_) => letter,
    }
}

pub fn skip_as_symbol(name: &str, site: Site) -> Diagnostic {
    Diagnostic::error(site, format!("`{name}` is a skip, so the parser never sees it"))
        .help("declare it with `token` to use it in rules, or give the skip an action")
}

/// The form of a token that is declared as this one literal or regex.
pub fn form(text: &Text) -> Form {
    if text.is_regex {
        Form::Unknown
    } else if text.is_bytes {
        // The value of a byte string has one character for each byte.
        Form::Literal(text.value.chars().map(|letter| letter as u8).collect())
    } else {
        Form::Literal(text.value.clone().into_bytes())
    }
}

/// How syntax errors show a token that has no name.
pub fn display(text: &Text) -> String {
    if text.is_regex {
        return text.spelling.clone();
    }
    let mut shown = String::from("`");
    for letter in text.value.chars() {
        if text.is_bytes && !letter.is_ascii() {
            shown += &format!("\\x{:02X}", u32::from(letter));
        } else if letter.is_control() {
            shown.extend(letter.escape_default())
        } else {
            shown.push(letter)
        }
    }
    shown + "`"
}
