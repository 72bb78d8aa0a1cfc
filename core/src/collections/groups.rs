//! Numbers gathered under keys.

use super::Interner;

/// The groups keep the order in which their keys first came.
#[derive(Default)]
pub struct Groups {
    keys: Interner,
    members: Vec<Vec<usize>>,
}

impl Groups {
    pub fn add(&mut self, key: &[usize], member: usize) {
        let group = self.keys.intern(key);
        if group == self.members.len() {
            self.members.push(Vec::new());
        }
        self.members[group].push(member);
    }

    /// Each key, with its members.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[usize], &[usize])> {
        (0..self.members.len()).map(|group| (self.keys.key(group), self.members[group].as_slice()))
    }
}
