//! The rules of `layout`, on top of the lexer.

use crate::lexer::{Lexed, Lexer, Wanted};
use crate::model::Grammar;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Unmeasured,
    Empty,
    HasToken,
    PastLast,
}

#[derive(Clone)]
pub struct Lines<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    pub lexer: Lexer<'a>,
    line: Line,
    /// The columns of each open level, with tabs of eight and of one.
    levels: Vec<[usize; 2]>,
    brackets: Vec<usize>,
    /// Where empty tokens lie.
    before: usize,
}

impl<'a> Lines<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a str) -> Self {
        let (lexer, levels) = (Lexer::new(grammar, text), vec![[0, 0]]);
        Self {
            grammar,
            text,
            lexer,
            line: Line::Unmeasured,
            levels,
            brackets: Vec::new(),
            before: 0,
        }
    }

    /// The next token, for a parser that can take those in `wanted`. It is taken or the parse ends.
    pub fn next(&mut self, wanted: Wanted) -> (Lexed, Range<usize>) {
        let Some(layout) = &self.grammar.layout else { return self.lexer.next(Some(wanted)) };
        let (newline, empty) = (Lexed::Token(layout.newline), self.before..self.before);
        if self.line == Line::PastLast {
            return match layout.blocks {
                Some([_, dedent]) if self.levels.pop_if(|it| it[0] > 0).is_some() => {
                    (Lexed::Token(dedent), empty)
                }
                _ => (Lexed::End, self.text.len()..self.text.len()),
            };
        }
        if self.line == Line::Unmeasured {
            if let Some(found) = self.measure(newline, layout.blocks) {
                return found;
            }
            return self.next(wanted);
        }
        let (lexed, span) = self.lexer.next(Some(wanted));
        let ends_line = lexed == newline || lexed == Lexed::End;
        if ends_line && self.brackets.is_empty() {
            let had_token = self.line == Line::HasToken;
            (self.line, self.before) = if lexed == newline {
                (Line::Unmeasured, span.end)
            } else {
                (Line::PastLast, self.before)
            };
            return if had_token {
                (newline, if lexed == newline { span } else { empty })
            } else {
                self.next(wanted)
            };
        }
        let Lexed::Token(token) = lexed else { return (lexed, span) };
        if lexed == newline {
            return self.next(wanted);
        }
        (self.line, self.before) = (Line::HasToken, span.end);
        let closes = |opener: &mut usize| layout.brackets.contains(&[*opener, token]);
        if self.brackets.pop_if(closes).is_none() && layout.brackets.iter().any(|it| it[0] == token)
        {
            self.brackets.push(token);
        }
        (lexed, span)
    }

    /// What comes before the first token of the next line that has one.
    fn measure(
        &mut self,
        newline: Lexed,
        blocks: Option<[usize; 2]>,
    ) -> Option<(Lexed, Range<usize>)> {
        let mut line = self.lexer.clone();
        loop {
            let mut ahead = line.clone();
            match ahead.next(None).0 {
                Lexed::End => {
                    (self.lexer, self.line) = (ahead, Line::PastLast);
                    return None;
                }
                first if first == newline => line = ahead,
                _ => break,
            }
        }
        let blanks = self.text[line.at..].chars().take_while(|it| " \t\x0C".contains(*it));
        let span = line.at..line.at + blanks.clone().count();
        let columns = blanks.fold([0, 0], |[wide, narrow], blank| match blank {
            ' ' => [wide + 1, narrow + 1],
            '\t' => [wide / 8 * 8 + 8, narrow + 1],
            _ => [0, 0],
        });
        let (top, empty) = (self.levels[self.levels.len() - 1], self.before..self.before);
        let Some([indent, dedent]) = blocks.filter(|_| columns != top) else {
            (self.lexer, self.line) = (line, Line::Empty);
            return None;
        };
        if columns[0] > top[0] && columns[1] > top[1] {
            self.levels.push(columns);
            return Some((Lexed::Token(indent), empty));
        }
        self.levels.pop();
        let is_open =
            columns[0] < top[0] && self.levels.last().is_some_and(|it| columns[0] <= it[0]);
        Some(if is_open { (Lexed::Token(dedent), empty) } else { (Lexed::BadIndentation, span) })
    }
}
