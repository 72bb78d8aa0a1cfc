//! The changes that the search tries, and what each costs.

use super::{Node, Search, Task};
use crate::lookahead::Simulator;
use crate::recovery::closing::Closing;
use crate::recovery::evidence::lines;
use crate::recovery::evidence::spelling::{is_keyword, resembles};
use crate::recovery::plan::Edit;
use crate::recovery::trying::{Representatives, insertions, without_token};
use crate::recovery::tuning::{MAX_COMPLETION, MAX_SKIPPED_IN_LINE, cost};
use crate::source::{Cursor, Lexeme};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::{Insertion, Role};

impl Search<'_> {
    /// The node after an edit, as far as it is the same for all edits.
    pub(super) fn child(&self, from: usize, edit: Edit) -> Node {
        Node { from: Some((from, Some(edit))), kept: 0, is_spare: false, ..self.nodes[from] }
    }

    /// Adds the node after inserting a token, at no cost.
    pub(super) fn with_token(
        &mut self,
        simulator: &mut Simulator,
        from: usize,
        token: Kind,
    ) -> Option<usize> {
        let config = simulator.feed_first(self.nodes[from].config, token)?;
        let at = simulator.source.after_inserting(token, self.nodes[from].at);
        Some(self.add(Node { config, at, ..self.child(from, Edit::Insert(token)) }))
    }

    /// The next token, and the node after deleting it, at no cost.
    pub(super) fn without(
        &mut self,
        simulator: &mut Simulator,
        from: usize,
    ) -> Option<(Lexeme, Node)> {
        let Node { config, at, .. } = self.nodes[from];
        let (lexeme, after) = simulator.read(&[config], at);
        let at = without_token(simulator, lexeme.kind, at, after);
        let mut node = Node { at, ..self.child(from, Edit::Delete(lexeme)) };
        node.progress.consumed += 1;
        (lexeme.kind != Kind::END).then_some((lexeme, node))
    }

    /// Whether the node's only change is to insert one token at the error.
    fn is_first_insertion(&self, node: &Node) -> bool {
        let Some((from, Some(Edit::Insert(_)))) = node.from else { return false };
        node.mistakes == 1 && self.nodes[from].mistakes == 0 && self.nodes[from].kept == 0
    }

    /// Notes when each further change of a node is due. `next` is the token that it stands at.
    pub(super) fn schedule_changes(
        &mut self,
        simulator: &mut Simulator,
        index: usize,
        next: Lexeme,
    ) {
        let node = self.nodes[index];
        let base = node.cost + if node.is_spare { cost::SPARE } else { 0 };
        // Inserting after a deletion repeats what inserting before it does.
        if !node.has_just_deleted() {
            self.schedule(base + cost::CHANGE, index, Task::Insert);
        }
        if !(next.kind.is_faulty() && node.from.is_none()) {
            let is_replacement = self.is_first_insertion(&node);
            let cost = base + if is_replacement { cost::REPLACING } else { cost::CHANGE };
            self.schedule(cost, index, Task::Delete);
        }
        let ends_line = lines::ends_line(simulator, next);
        let has_just_changed = node.mistakes > 0 && node.kept == 0;
        let cost = match has_just_changed {
            true if ends_line => cost::COMPLETING_AFTER_CHANGE,
            true => return,
            false if ends_line || is_keyword(simulator.tables, next.kind) => {
                cost::CHANGE + cost::COMPLETING
            }
            false => cost::COMPLETING_IN_LINE,
        };
        self.schedule(base + cost, index, Task::Complete { way: None, index: 0 });
    }

    pub(super) fn insert(&mut self, simulator: &mut Simulator, from: usize) {
        let (tables, node, mut inserted) = (simulator.tables, self.nodes[from], Vec::new());
        insertions(simulator, node.config, &mut |token, to| inserted.push((token, to)));
        let next = simulator.read(&[node.config], node.at).0;
        let mut representatives = Representatives::default();
        for (token, config) in inserted {
            let at = simulator.source.after_inserting(token, node.at);
            let typed = simulator.source.bytes().map(|text| &text[next.span()]);
            let (role, opens) = (tables.role(config.state), tables.opens(config.state));
            let is_name = tables.insertion(token) != Insertion::Fixed;
            let is_look_alike =
                node.mistakes == 0 && resembles(tables, typed.unwrap_or_default(), token);
            let preference = match role {
                _ if at.context.modes != node.at.context.modes => cost::NESTING,
                _ if is_name => cost::NAME,
                _ if is_look_alike => cost::SEPARATOR,
                // The writer has not left out the break of a line.
                Role::Separator if at.context != node.at.context => cost::PUNCTUATION,
                Role::Separator => cost::SEPARATOR,
                Role::Closer => cost::CLOSER,
                _ if tables.nests(config.state) => cost::NESTING,
                Role::Other if tables.begins_arm(config.state) => cost::KEYWORD,
                _ if is_keyword(tables, token) => cost::KEYWORD,
                _ => cost::PUNCTUATION,
            };
            let is_spare = representatives.cover(tables, token, config.state) && !is_look_alike;
            if is_spare && node.mistakes > 0 && self.cheapest.is_some() {
                continue;
            }
            let inserted = Node {
                config,
                at,
                cost: node.cost + cost::CHANGE + preference,
                mistakes: node.mistakes.saturating_add(1),
                opens: node.opens || opens,
                separator: (role == Role::Separator).then_some(token),
                is_spare,
                ..self.child(from, Edit::Insert(token))
            };
            self.offer(inserted);
            // Under `layout`, the last closer may also belong behind the line break that it makes a token.
            let ends_brackets = node.at.context.is_in_brackets() && !at.context.is_in_brackets();
            if ends_brackets && node.from.is_none() && self.error.kind != Kind::END {
                let at = Cursor { position: self.error.start, ..at };
                self.offer(Node { at, cost: inserted.cost + cost::DELETING, ..inserted });
            }
        }
    }

    pub(super) fn delete(&mut self, simulator: &mut Simulator, from: usize) {
        let Some((lexeme, mut node)) = self.without(simulator, from) else { return };
        let is_valuable = is_keyword(simulator.tables, lexeme.kind)
            || lexeme.start < lexeme.end && lines::ends_line(simulator, lexeme);
        node.progress.has_lost_structure |= is_keyword(simulator.tables, lexeme.kind);
        node.cost += if is_valuable { cost::DELETING_KEYWORD } else { cost::DELETING };
        if self.is_first_insertion(&self.nodes[from]) {
            node.cost += cost::REPLACING;
            // Together with a further change, it is as bad as two.
            node.is_spare = true;
            node.separator = None;
        } else {
            node.cost += cost::CHANGE;
            node.mistakes = node.mistakes.saturating_add(1);
        }
        self.offer(node);
    }

    /// Inserts one more token of the shortest way to complete the stack. All of it is one change.
    pub(super) fn complete(
        &mut self,
        simulator: &mut Simulator,
        from: usize,
        way: Option<usize>,
        index: usize,
        cost: u32,
    ) {
        let node = self.nodes[from];
        let way = way.unwrap_or_else(|| {
            self.closings.push(Closing::new(node.config));
            self.closings.len() - 1
        });
        let Ok(Some((token, config))) = self.closings[way].step(simulator, index) else { return };
        let at = simulator.source.after_inserting(token, node.at);
        let is_new_mistake = index == 0 && (node.mistakes == 0 || node.kept > 0);
        let mistakes = node.mistakes.saturating_add(is_new_mistake.into());
        let child = self.child(from, Edit::Insert(token));
        let next = Node { config, at, cost, mistakes, ..child };
        let last = self.add(next);
        let lexeme = simulator.read(&[config], at).0;
        // Only a stack that takes the next token is worth a visit.
        if lexeme.kind.is_faulty() || simulator.takes(&[config], lexeme.kind) {
            self.schedule(cost, last, Task::Visit);
            if lexeme == self.error && core::mem::take(&mut self.starts_body) {
                self.schedule(cost + cost::OPENING_BLOCK, last, Task::OpenBlock);
            }
        }
        for separator in lines::separators(simulator, config, lexeme) {
            if let Some(separated) = self.with_token(simulator, last, separator) {
                self.schedule(cost, separated, Task::Visit);
            }
        }
        if index + 1 < MAX_COMPLETION {
            self.schedule(cost + 1, last, Task::Complete { way: Some(way), index: index + 1 });
        }
    }

    /// Offers each construct that the body at the error may belong to, where its header is cut short.
    pub(super) fn open_block(&mut self, simulator: &mut Simulator, from: usize, cost: u32) {
        let (tables, mut inserted) = (simulator.tables, Vec::new());
        insertions(simulator, self.nodes[from].config, &mut |token, to| {
            inserted.push((token, to.state))
        });
        inserted.retain(|&(_, state)| {
            tables.opens(state) || tables.is_keyword(state) && tables.begins_arm(state)
        });
        for (token, _) in inserted {
            let Some(header) = self.with_token(simulator, from, token) else { continue };
            self.nodes[header].cost = cost;
            self.nodes[header].opens = true;
            self.schedule(cost, header, Task::Visit);
            self.schedule(cost + 1, header, Task::Complete { way: None, index: 0 });
        }
    }

    /// Offers to delete `count` tokens of the error's line, and notes when one more is due.
    pub(super) fn skip(&mut self, simulator: &mut Simulator, root: usize, count: usize, cost: u32) {
        let node = self.nodes[root];
        let rest = lines::rest_of_line(simulator, (node.config, node.at), MAX_SKIPPED_IN_LINE);
        let tokens = rest.map(|rest| rest.tokens).unwrap_or_default();
        let Some(skipped @ [.., (_, at)]) = tokens.get(..count) else { return };
        let deletions = skipped.iter().map(|&(lexeme, _)| Edit::Delete(lexeme));
        let last = deletions.fold(root, |from, edit| self.add(self.child(from, edit)));
        // Only at the end of the line are further changes worth as much as after a single one.
        let is_spare = count < tokens.len();
        let mut skipped = Node { at: *at, from: Some((last, None)), cost, is_spare, ..node };
        skipped.mistakes = if cost == 0 { 0 } else { 2 };
        skipped.progress.consumed = count as u32;
        self.offer(skipped);
        if let Some((next, _)) = tokens.get(count) {
            let more = if is_keyword(simulator.tables, next.kind) {
                cost::CHANGE
            } else {
                cost::SKIPPED_TOKEN
            };
            self.schedule(cost + more, root, Task::Skip(count + 1));
        }
    }

    /// Offers to insert once more the separator that the node has inserted last.
    pub(super) fn repeat_separator(&mut self, simulator: &mut Simulator, from: usize) {
        let Node { separator, cost, mistakes, .. } = self.nodes[from];
        if let Some(index) = separator.and_then(|token| self.with_token(simulator, from, token)) {
            self.nodes[index].cost = cost + cost::REPEATING;
            self.nodes[index].mistakes = mistakes.saturating_add(1);
            self.schedule(cost + cost::REPEATING, index, Task::Visit);
        }
    }
}
