//! Recursive descent on bytes, scanning strings and indentation a word at a time.

use bench_common::json::tree::Value;

const ONES: u64 = u64::from_le_bytes([1; 8]);

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser { text, at: 0 };
    let value = parser.value()?;
    parser.skip_blanks().is_none().then_some(value)
}

struct Parser<'input> {
    text: &'input str,
    at: usize,
}

impl<'input> Parser<'input> {
    #[inline(always)]
    fn byte(&self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    #[inline(always)]
    fn word(&self, at: usize) -> Option<u64> {
        Some(u64::from_le_bytes(*self.text.as_bytes().get(at..)?.first_chunk()?))
    }

    /// Gives the first byte that is not blank, without taking it.
    #[inline(always)]
    fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match self.byte(self.at)? {
                byte if byte > b' ' => return Some(byte),
                b' ' | b'\t' | b'\r' => self.at += 1,
                b'\n' => self.at = self.after_spaces(self.at + 1),
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    fn after_spaces(&self, mut at: usize) -> usize {
        while let Some(word) = self.word(at) {
            let others = word ^ (ONES * u64::from(b' '));
            if others != 0 {
                return at + others.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
        at
    }

    #[inline(always)]
    fn take(&mut self) -> Option<u8> {
        let byte = self.skip_blanks()?;
        self.at += 1;
        Some(byte)
    }

    #[inline(always)]
    fn value(&mut self) -> Option<Value<'input>> {
        match self.take()? {
            b'"' => self.string().map(Value::String),
            b'[' => self.array().map(Value::Array),
            b'{' => self.object().map(Value::Object),
            b'n' => self.keyword(b"ull").map(|()| Value::Null),
            b't' => self.keyword(b"rue").map(|()| Value::Bool(true)),
            b'f' => self.keyword(b"alse").map(|()| Value::Bool(false)),
            _ => self.number(self.at - 1).map(Value::Number),
        }
    }

    #[inline(always)]
    fn keyword(&mut self, rest: &[u8]) -> Option<()> {
        self.text.as_bytes()[self.at..].starts_with(rest).then(|| self.at += rest.len())
    }

    fn array(&mut self) -> Option<Vec<Value<'input>>> {
        self.list(b']', Self::value)
    }

    fn object(&mut self) -> Option<Vec<(&'input str, Value<'input>)>> {
        self.list(b'}', |parser| {
            let key = (parser.take()? == b'"').then(|| parser.string())??;
            (parser.take()? == b':').then(|| Some((key, parser.value()?)))?
        })
    }

    #[inline(always)]
    fn list<T>(&mut self, closer: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        if self.skip_blanks()? == closer {
            self.at += 1;
            return Some(Vec::new());
        }
        let mut items = Vec::with_capacity(4);
        loop {
            items.push(item(self)?);
            match self.take()? {
                b',' => {}
                byte => return (byte == closer).then_some(items),
            }
        }
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'input str> {
        let start = self.at;
        let mut at = start;
        loop {
            at = self.after_plain_text(at);
            match self.byte(at)? {
                b'"' => break,
                b'\\' => at = self.after_escape(at + 1)?,
                0..0x20 => return None,
                _ => at += 1,
            }
        }
        self.at = at + 1;
        self.text.get(start..at)
    }

    /// Stops at a quote, a backslash or a control character, or within a word of the end.
    #[inline(always)]
    fn after_plain_text(&self, mut at: usize) -> usize {
        let below = |word: u64, limit: u64| word.wrapping_sub(ONES * limit) & !word;
        while let Some(word) = self.word(at) {
            let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
            let stops = (equal(b'"') | equal(b'\\') | below(word, 0x20)) & (ONES << 7);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize / 8;
            }
            at += 8;
        }
        at
    }

    fn after_escape(&self, at: usize) -> Option<usize> {
        match self.byte(at)? {
            b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => Some(at + 1),
            b'u' => {
                let digits = self.text.as_bytes().get(at + 1..at + 5)?;
                digits.iter().all(u8::is_ascii_hexdigit).then_some(at + 5)
            }
            _ => None,
        }
    }

    fn number(&mut self, start: usize) -> Option<f64> {
        let mut at = start + usize::from(self.byte(start)? == b'-');
        at = if self.byte(at)? == b'0' { at + 1 } else { self.after_digits(at)? };
        if self.byte(at) == Some(b'.') {
            at = self.after_digits(at + 1)?;
        }
        if let Some(b'e' | b'E') = self.byte(at) {
            let sign = matches!(self.byte(at + 1)?, b'+' | b'-');
            at = self.after_digits(at + 1 + usize::from(sign))?;
        }
        self.at = at;
        self.text.get(start..at)?.parse().ok()
    }

    #[inline(always)]
    fn after_digits(&self, start: usize) -> Option<usize> {
        let mut at = start;
        while let Some(b'0'..=b'9') = self.byte(at) {
            at += 1;
        }
        (at > start).then_some(at)
    }
}
