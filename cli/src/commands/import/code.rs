//! Rust code as a flat list of tokens, for edits that keep its layout and its comments.

use proc_macro2::{TokenStream, TokenTree};
use regex::Regex;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

/// A longer block is written on several lines.
const MAX_FLAT_BLOCK: usize = 50;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    Literal,
    /// One character, closing brackets too.
    Mark,
    /// With the index of its closer.
    Opener(usize),
}

pub struct Code<'a> {
    pub text: &'a str,
    tokens: Vec<(Kind, Range<usize>)>,
}

/// Tokens by their indices, and the text to put in their place.
pub type Edit = (Range<usize>, String);

impl<'a> Code<'a> {
    /// Text that is no Rust has no tokens, and so is never edited.
    pub fn of(text: &'a str) -> Self {
        Self::scan(text).unwrap_or(Self { text, tokens: Vec::new() })
    }

    /// Fails with the place that is no Rust token. A name in backquotes, as LALRPOP has, is a word.
    pub fn scan(text: &'a str) -> Result<Self, Range<usize>> {
        let (masked, names) = mask_backquotes(text);
        let stream = masked.parse::<TokenStream>().map_err(|error| error.span().byte_range())?;
        let mut tokens: Vec<(Kind, Range<usize>)> = Vec::new();
        let mut open = vec![(stream.into_iter(), None::<(usize, Range<usize>)>)];
        while let Some((trees, _)) = open.last_mut() {
            let Some(tree) = trees.next() else {
                if let Some((_, Some((opener, closer)))) = open.pop() {
                    tokens[opener].0 = Kind::Opener(tokens.len());
                    tokens.push((Kind::Mark, closer));
                }
                continue;
            };
            let range = tree.span().byte_range();
            let range = names.get(&range.start).cloned().unwrap_or(range);
            let spelling = &text[range.clone()];
            match tree {
                // A doc comment comes as the tokens of an attribute.
                _ if spelling.starts_with("//") || spelling.starts_with("/*") => {}
                TokenTree::Group(group) => {
                    let closer = group.span_close().byte_range();
                    open.push((group.stream().into_iter(), Some((tokens.len(), closer))));
                    tokens.push((Kind::Mark, group.span_open().byte_range()));
                }
                TokenTree::Ident(_) => tokens.push((Kind::Word, range)),
                TokenTree::Punct(_) => tokens.push((Kind::Mark, range)),
                // In a grammar, `"("Expr` is two symbols and no literal with a suffix.
                TokenTree::Literal(_) => {
                    let end = spelling.rfind(['"', '#', '\'']).map(|at| range.start + at + 1);
                    tokens.push((Kind::Literal, range.start..end.unwrap_or(range.end)));
                    let suffix = end.filter(|&end| end < range.end);
                    tokens.extend(suffix.map(|start| (Kind::Word, start..range.end)));
                }
            }
        }
        Ok(Self { text, tokens })
    }

    pub fn indices(&self) -> Range<usize> {
        0..self.tokens.len()
    }

    pub fn kind(&self, index: usize) -> Option<Kind> {
        self.tokens.get(index).map(|token| token.0)
    }

    /// Past the last token, it is empty and at the end.
    pub fn range(&self, index: usize) -> Range<usize> {
        self.tokens.get(index).map_or(self.text.len()..self.text.len(), |token| token.1.clone())
    }

    pub fn get(&self, index: usize) -> &'a str {
        &self.text[self.range(index)]
    }

    pub fn slice(&self, tokens: Range<usize>) -> &'a str {
        match tokens.is_empty() {
            true => "",
            false => &self.text[self.range(tokens.start).start..self.range(tokens.end - 1).end],
        }
    }

    /// The blanks and comments before a token.
    pub fn gap(&self, index: usize) -> &'a str {
        let start = index.checked_sub(1).map_or(0, |before| self.range(before).end);
        &self.text[start..self.range(index).start]
    }

    /// Whether the tokens from `index` on are `spellings`, which has blanks between them.
    pub fn has(&self, index: usize, spellings: &str) -> bool {
        spellings.split(' ').zip(index..).all(|(spelling, index)| self.get(index) == spelling)
    }

    /// Whether the tokens before `index` are `spellings`.
    pub fn follows(&self, index: usize, spellings: &str) -> bool {
        index.checked_sub(spellings.split(' ').count()).is_some_and(|at| self.has(at, spellings))
    }

    pub fn find(&self, spellings: &str) -> impl Iterator<Item = usize> {
        self.indices().filter(move |&index| self.has(index, spellings))
    }

    pub fn contains(&self, spellings: &str) -> bool {
        self.find(spellings).next().is_some()
    }

    /// The index after a token, or after all that it opens.
    pub fn after(&self, index: usize) -> usize {
        if let Some(Kind::Opener(closer)) = self.kind(index) { closer + 1 } else { index + 1 }
    }

    /// The first token from `start` on that is among `stops` or closes what lies around. In types,
    /// `<` and `>` are brackets too.
    pub fn end(&self, start: usize, stops: &[&str], is_type: bool) -> usize {
        let (mut index, mut angles) = (start, 0);
        loop {
            match self.get(index) {
                "" | ")" | "]" | "}" => return index,
                spelling if angles == 0 && stops.contains(&spelling) => return index,
                "<" if is_type => angles += 1,
                ">" if is_type && !self.follows(index, "-") => match angles {
                    0 => return index,
                    _ => angles -= 1,
                },
                _ => {}
            }
            index = self.after(index);
        }
    }

    /// Where `name` stands by itself: not as a member, in a path, or as a lifetime.
    pub fn uses(&self, name: &str) -> impl Iterator<Item = usize> {
        self.find(name).filter(|&index| {
            let is_member = self.follows(index, ".") && !self.follows(index, ". .");
            !(is_member || self.follows(index, ": :") || self.follows(index, "'"))
        })
    }

    /// Whether a format string may capture the variable.
    pub fn formats(&self, name: &str) -> bool {
        let forms = [format!("{{{name}}}"), format!("{{{name}:"), format!("{name}$")];
        let mut literals = self.indices().filter(|&it| self.kind(it) == Some(Kind::Literal));
        literals.any(|index| forms.iter().any(|form| self.get(index).contains(form)))
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.uses(name).next().is_some() || self.formats(name)
    }

    /// Edits come in order. One that overlaps an earlier one is left out.
    pub fn edited(&self, edits: impl IntoIterator<Item = Edit>) -> String {
        let (mut text, mut done) = (String::new(), 0);
        for (tokens, replacement) in edits {
            let start = self.range(tokens.start).start;
            if start >= done {
                text += &self.text[done..start];
                text += &replacement;
                done = start + self.slice(tokens).len();
            }
        }
        text + &self.text[done..]
    }

    /// With each use of a name replaced.
    pub fn substituted(&self, replacements: &[(&str, String)]) -> String {
        let mut edits: Vec<Edit> = Vec::new();
        for (name, replacement) in replacements {
            edits.extend(self.uses(name).map(|index| (index..index + 1, replacement.clone())));
        }
        edits.sort_by_key(|edit| edit.0.start);
        self.edited(edits)
    }

    /// With the least indented of the later lines at `margin`. Lines inside literals stay.
    pub fn indented(&self, margin: &str) -> String {
        let is_in_token = |offset: usize| {
            let next = self.tokens.partition_point(|token| token.1.end <= offset);
            self.range(next).contains(&offset)
        };
        let mut starts = vec![0];
        starts.extend(self.text.match_indices('\n').map(|it| it.0).filter(|&it| !is_in_token(it)));
        starts.push(self.text.len());
        let later = || starts[1..].windows(2).map(|pair| &self.text[pair[0] + 1..pair[1]]);
        let depth = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let least = later().filter(|line| !line.trim().is_empty()).map(depth).min().unwrap_or(0);
        // A closer lines up with the start of the arm, and anything else continues it.
        let is_closed =
            later().any(|it| depth(it) == least && it.trim().starts_with(['}', ')', ']']));
        let margin = if is_closed { margin.to_owned() } else { format!("{margin}    ") };
        later().fold(self.text[..starts[1]].to_owned(), |text, line| match line.trim() {
            "" => text + "\n",
            _ => text + "\n" + &margin + &line[least..],
        })
    }

    /// As a block that begins with `statements`.
    pub fn block(&self, statements: &[String]) -> String {
        let is_block = self.get(0) == "{" && self.after(0) == self.tokens.len();
        let line = |text: &str| format!("\n    {}", Code::of(text).indented("    "));
        let lines: String = statements.iter().map(|statement| line(statement)).collect();
        if is_block && self.gap(1).contains('\n') {
            return Code::of(&self.indented("")).edited([(0..1, format!("{{{lines}"))]);
        }
        let last = if is_block { self.text[1..self.text.len() - 1].trim() } else { self.text };
        let flat = [statements, &[last.to_owned()]].concat().join(" ");
        match flat.len() <= MAX_FLAT_BLOCK && !flat.contains('\n') && !flat.contains("//") {
            true => format!("{{ {flat} }}"),
            false => format!("{{{lines}{}\n}}", line(last)),
        }
    }

    /// As an expression in which `return` and `?` leave only this code, as in a function.
    pub fn as_call(&self, ty: &str) -> String {
        format!("(|| -> {ty} {})()", self.block(&[]))
    }
}

/// `text` with a word and blanks for each name in backquotes, and each name by its word's offset.
fn mask_backquotes(text: &str) -> (String, HashMap<usize, Range<usize>>) {
    // Comments and literals are matched too, so that a backquote inside them is passed over.
    static QUOTED: LazyLock<Regex> = LazyLock::new(|| {
        let raw = ["", "#", "##", "###"].map(|hashes| format!(r#"\br{hashes}".*?"{hashes}"#));
        let others = r#"//[^\n]*|/\*.*?\*/|"(\\.|[^"\\])*"|'(\\.|[^'\\])'|`[^`\n]+`"#;
        Regex::new(&format!("(?s){}|{others}", raw.join("|"))).expect("the regex is valid")
    });
    let (mut masked, mut names) = (text.to_owned(), HashMap::new());
    if text.contains('`') {
        for name in QUOTED.find_iter(text).filter(|it| it.as_str().starts_with('`')) {
            masked.replace_range(name.range(), &format!(" x{}", " ".repeat(name.len() - 2)));
            names.insert(name.start() + 1, name.range());
        }
    }
    (masked, names)
}
