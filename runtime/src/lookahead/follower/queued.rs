//! Follows a fork through the queue, and leaves there what comes before an error.

use super::{Follower, Progress};
use crate::lookahead::Blocked;
use crate::lookahead::queue::{Entry, Queue, Recent, Stretch};
use crate::lookahead::route::Route;
use crate::source::{Cursor, Lexeme, Token};
use sentential_format::kind::Kind;

/// Where a follower has stopped.
struct Halted {
    progress: Progress,
    /// The entry of the queue that it has stopped in, and the tokens of that which it has taken.
    entry: usize,
    taken: Option<Stretch>,
}

impl Follower<'_> {
    /// Follows the fork that the queue's first token meets until it is decided, and lays out the
    /// route. If it is blocked instead, the queue ends in front of the token that blocks it.
    pub fn route_queue(
        &mut self,
        queue: &mut Queue,
        route: &mut Route,
        recent: &mut Recent,
    ) -> Result<(), Blocked> {
        recent.clear();
        let mut halted = self.follow_entries(queue, recent);
        if halted.progress == Progress::Open && !queue.is_draining {
            halted = self.follow_stretch(queue.entries.len(), queue.cursor, None, recent);
        }
        let Progress::Blocked(blocked) = halted.progress else {
            self.lay_out(route);
            return Ok(());
        };
        self.refund();
        queue.refuse(halted.entry);
        if let Some(stretch) = halted.taken {
            queue.entries.push_back(Entry::Stretch(stretch.into()));
            queue.cursor = stretch.until;
        }
        self.readings.blocked =
            (!queue.is_empty()).then_some((self.frontier, self.cells.real.len()));
        Err(blocked)
    }

    /// Follows the fork through the entries of the queue for as long as it is open.
    fn follow_entries(&mut self, queue: &Queue, recent: &mut Recent) -> Halted {
        let mut halted = Halted { progress: Progress::Open, entry: 0, taken: None };
        for (entry, next) in queue.entries.iter().enumerate() {
            halted = match next {
                &Entry::Token(Token { lexeme, .. }) => {
                    let progress = self.take(lexeme.kind);
                    if progress == Progress::Open {
                        recent.push(lexeme);
                    }
                    Halted { progress, entry, taken: None }
                }
                Entry::Stretch(it) => self.follow_stretch(entry, it.from, Some(it), recent),
            };
            if halted.progress != Progress::Open {
                break;
            }
        }
        halted
    }

    /// Follows the fork through the source from `from` on, to the end of `bounds` if there are any.
    fn follow_stretch(
        &mut self,
        entry: usize,
        from: Cursor,
        bounds: Option<&Stretch>,
        recent: &mut Recent,
    ) -> Halted {
        let mut taken = Stretch { from, until: from, count: 0, last: Lexeme::empty(Kind::END, 0) };
        let mut progress = Progress::Open;
        while progress == Progress::Open && !bounds.is_some_and(|it| it.is_over(taken.until)) {
            let lexeme;
            (lexeme, progress) = self.read(&mut taken.until);
            if progress == Progress::Open {
                (taken.count, taken.last) = (taken.count + 1, lexeme);
                recent.push(lexeme);
            }
        }
        Halted { progress, entry, taken: (taken.count > 0).then_some(taken) }
    }
}
