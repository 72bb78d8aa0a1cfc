//! The parts of a token that the automaton does not read: up to a closer, or by a `then` function.

use super::input::{Functions, Input, Subject};
use super::memo::{Match, STRIDE, next_checkpoint};
use super::scanner::{Query, Scanner};
use alloc::vec::Vec;
use sentential_format::lexicon::{Effect, Lexicon};

/// A `then` function that gives no length may have searched all the rest of the input, so recovery
/// over many such openers would be quadratic. Once they have failed on this many bytes,
/// plus [`FAILED_SCAN_PASSES`] times the input, further openers are invalid without a call.
const FAILED_SCAN_BYTES: u64 = 1 << 26;
const FAILED_SCAN_PASSES: u64 = 64;

/// A checkpoint of a search for a closer.
struct Stage {
    position: usize,
    depth: usize,
    /// The least depth between the checkpoint before and this one.
    least_before: usize,
}

/// The end of a token of the delimited `pattern`, whose opener ends at `from`.
pub fn end_of_closer<I: Input + ?Sized>(
    lexicon: &Lexicon,
    pattern: u16,
    input: &I,
    from: usize,
) -> Option<usize> {
    let query = Query::new(lexicon, input.subject(I::NO_FUNCTIONS), 0);
    Scanner::default().close(query, lexicon.effect(pattern).delimiter?, from, false)
}

/// The end that a `then` function gives to the match from `start` to `middle`.
#[inline(always)]
pub fn end_by_then<I: Input + ?Sized>(
    functions: &Functions<I>,
    index: u16,
    input: &I,
    start: usize,
    middle: usize,
) -> Option<usize> {
    let Some(then) = functions.scanners.get(usize::from(index)) else { return Some(middle) };
    let rest = input.part(middle, input.bytes().len())?;
    let length = then(input.part(start, middle)?, rest)?;
    rest.part(0, length).map(|_| middle + length)
}

impl Scanner {
    /// The end of the whole token whose opener is `found`, if it has one.
    pub(super) fn extend(
        &mut self,
        query: Query<'_>,
        start: usize,
        found: Match,
        effect: Effect,
    ) -> Option<usize> {
        let key = (start, found.pattern);
        if let Some(&known) = self.memo.as_ref().and_then(|memo| memo.extensions.get(&key)) {
            return known;
        }
        let is_reread = start < self.horizon;
        let mut end = match effect.delimiter {
            Some(delimiter) => self.close(query, delimiter, found.end, is_reread),
            None => Some(found.end),
        };
        if let (Some(scanner), Some(middle)) = (effect.scanner, end) {
            end = self.call(query, scanner, start, middle);
        }
        let is_costly =
            end.map_or(effect.scanner.is_some(), |end| is_reread && end - start >= STRIDE);
        if is_costly {
            self.memo.get_or_insert_default().extensions.insert(key, end);
        }
        self.note_scan(start, end.unwrap_or(start));
        end
    }

    fn call(&mut self, query: Query<'_>, index: u16, start: usize, middle: usize) -> Option<usize> {
        let input = query.input;
        let is_spent =
            self.failed_scan_bytes > FAILED_SCAN_BYTES + FAILED_SCAN_PASSES * input.len() as u64;
        // Openers that have been tried must read the same again.
        if is_spent && start > self.last_tried {
            return None;
        }
        self.last_tried = self.last_tried.max(start);
        let end = input.end_by_then(index, start, middle);
        self.steps += (end.unwrap_or(input.len()) - middle) as u64;
        if end.is_none() {
            self.failed_scan_bytes += (input.len() - middle) as u64;
            // This also keeps direct code, which does not count its calls, off the rest.
            self.horizon = input.len();
        }
        end
    }

    /// The end of the closer that matches an opener ending at `from`.
    fn close(&mut self, query: Query<'_>, index: u16, from: usize, keep: bool) -> Option<usize> {
        let (open, close, nested) = query.lexicon.delimiters[usize::from(index)];
        let (input, ignore_case) = (query.input, query.lexicon.ignore_case);
        let (mut at, mut depth, mut least) = (from, 1, 1);
        let mut checkpoint = if keep { next_checkpoint(at) } else { usize::MAX };
        let mut trail = Vec::new();
        while at < input.len() && depth > 0 {
            if at >= checkpoint {
                let closable = &self.memo.get_or_insert_default().closable;
                if let Some(&levels) = closable.get(&(at, index)).filter(|&&levels| levels < depth)
                {
                    least = least.min(depth - levels);
                    break;
                }
                trail.push(Stage { position: at, depth, least_before: least });
                (least, checkpoint) = (depth, next_checkpoint(at));
            }
            if let Some(end) = end_of(close, input, at, ignore_case) {
                (at, depth) = (end, depth - 1);
                least = least.min(depth);
            } else if nested && let Some(end) = end_of(open, input, at, ignore_case) {
                (at, depth) = (end, depth + 1);
            } else {
                at += 1;
            }
        }
        self.steps += (at - from) as u64;
        if depth == 0 {
            return Some(at);
        }
        self.note_scan(from, at);
        for stage in trail.iter().rev() {
            let closable = &mut self.memo.get_or_insert_default().closable;
            closable.insert((stage.position, index), stage.depth - least);
            least = least.min(stage.least_before);
        }
        None
    }
}

/// Where `mark` ends, if it starts at `at`.
#[inline(always)]
fn end_of(mark: &[u8], input: Subject<'_>, at: usize, ignore_case: bool) -> Option<usize> {
    let bytes = input.bytes();
    let is_here = match input {
        _ if !ignore_case => bytes[at] == mark[0] && bytes[at..].starts_with(mark),
        Subject::Text(text, _) if !mark.is_ascii() => {
            return end_in_any_case(str::from_bytes(mark), text, at);
        }
        _ => bytes.get(at..at + mark.len())?.eq_ignore_ascii_case(mark),
    };
    is_here.then_some(at + mark.len())
}

fn end_in_any_case(mark: &str, input: &str, at: usize) -> Option<usize> {
    let mut rest = input.get(at..)?.chars();
    for wanted in mark.chars() {
        let found = rest.next()?;
        let is_same = if wanted.is_ascii() || found.is_ascii() {
            wanted.eq_ignore_ascii_case(&found)
        } else {
            wanted.to_lowercase().eq(found.to_lowercase())
                || wanted.to_uppercase().eq(found.to_uppercase())
        };
        if !is_same {
            return None;
        }
    }
    Some(input.len() - rest.as_str().len())
}
