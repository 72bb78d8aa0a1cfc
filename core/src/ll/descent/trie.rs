//! Each rule's productions, merged by their common prefixes.
//!
//! A repetition or a tail is usually called like any rule. Where it begins or goes on like
//! something beside it, it is *absorbed*: its productions join the caller's trie, as if written out
//! in place.

use super::is_left_recursive;
use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet};

/// Past this many nodes no more repetitions are absorbed, since nested ones multiply.
const MAX_NODES_TO_ABSORB: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Item {
    pub production: ProductionId,
    /// How many of its symbols have been read.
    pub position: usize,
    /// The index of the scope that the production belongs to.
    scope: usize,
}

#[derive(Default)]
pub(super) struct TrieNode {
    pub symbol: Option<Symbol>,
    pub items: Vec<Item>,
    /// The child for each rule, and for each column of a token.
    pub edges: Vec<(Symbol, usize)>,
    /// The edges that are reached by a reduction in this trie, and not by a call.
    pub absorbed: Vec<Symbol>,
}

/// The nodes from which one rule is parsed.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub root: usize,
    /// Where the finished rule leads: to its left-recursive productions.
    pub again: usize,
}

/// A rule in its own frame, or a repetition where it was absorbed.
struct Scope {
    rule: RuleId,
    follow: TokenSet,
    /// What the filters in front of an absorbed repetition keep it from beginning with.
    barred: Vec<TokenId>,
    parent: Option<usize>,
}

pub(super) struct Tries<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    scopes: Vec<Scope>,
    pub nodes: Vec<TrieNode>,
    /// By `RuleId`.
    pub frames: Vec<Frame>,
}

impl<'a> Tries<'a> {
    /// `operators` has the tokens that each rule's loop goes on with.
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, operators: &[TokenSet]) -> Self {
        let mut tries =
            Self { grammar, analysis, scopes: Vec::new(), nodes: Vec::new(), frames: Vec::new() };
        for rule in grammar.rules() {
            let items = tries.open_scope(rule, analysis.follow(rule).clone(), None);
            let (recursive, items): (Vec<Item>, _) =
                items.into_iter().partition(|item| is_left_recursive(grammar, item.production));
            tries.frames.push(Frame { root: tries.nodes.len(), again: tries.nodes.len() + 1 });
            tries.nodes.push(TrieNode { items, ..TrieNode::default() });
            tries.nodes.push(TrieNode {
                symbol: Some(rule.into()),
                items: recursive.into_iter().map(Item::advanced).collect(),
                ..TrieNode::default()
            });
        }
        let mut index = 0;
        while index < tries.nodes.len() {
            let mut node = std::mem::take(&mut tries.nodes[index]);
            tries.absorb(&mut node, operators);
            tries.add_children(&mut node);
            tries.nodes[index] = node;
            index += 1;
        }
        tries
    }

    pub fn rest(&self, item: Item) -> &'a [Symbol] {
        &self.grammar.production(item.production).symbols[item.position..]
    }

    /// The tokens that can come next, going by `item`.
    pub fn predict(&self, item: Item) -> TokenSet {
        let (production, scope) =
            (self.grammar.production(item.production), &self.scopes[item.scope]);
        let mut set = scope.follow.clone();
        self.analysis.narrow_to_next(production, item.position, &mut set);
        if item.position == 0 {
            set.remove_all(&scope.barred);
        }
        set
    }

    /// The tokens that filters keep from coming next, going by `item`.
    pub fn barred(&self, item: Item) -> impl Iterator<Item = TokenId> {
        let inherited = if item.position == 0 { &self.scopes[item.scope].barred[..] } else { &[] };
        self.grammar
            .production(item.production)
            .barred(item.position)
            .iter()
            .chain(inherited)
            .copied()
    }

    pub fn is_barred_in(&self, node: &TrieNode, token: TokenId) -> bool {
        node.items.iter().any(|&item| self.barred(item).any(|it| it == token))
    }

    /// Whether `item` stands for itself, and is not waiting for an absorbed repetition.
    pub fn is_active(&self, node: &TrieNode, item: Item) -> bool {
        !self.rest(item).first().is_some_and(|next| node.absorbed.contains(next))
    }

    fn open_scope(&mut self, rule: RuleId, follow: TokenSet, parent: Option<usize>) -> Vec<Item> {
        self.scopes.push(Scope { rule, follow, barred: Vec::new(), parent });
        let scope = self.scopes.len() - 1;
        self.grammar
            .alternatives(rule)
            .iter()
            .map(|&production| Item { production, position: 0, scope })
            .collect()
    }

    fn absorb(&mut self, node: &mut TrieNode, operators: &[TokenSet]) {
        let first_scope = self.scopes.len();
        while let Some((list, user)) = node
            .items
            .iter()
            .find_map(|&item| Some((self.conflicting_list(node, item, operators)?, item)))
        {
            node.absorbed.push(list.into());
            node.items.extend(self.open_scope(list, self.grammar.token_set(), Some(user.scope)));
            // All the items that wait for a list bar the same of its first tokens.
            let scope = self.scopes.len() - 1;
            self.scopes[scope].barred = self.barred(user).collect();
            // What follows a list here is what follows it in the items that wait for it.
            let mut has_grown = true;
            while std::mem::take(&mut has_grown) {
                for &item in &node.items {
                    let Some(index) =
                        node.absorbed.iter().position(|list| self.rest(item).first() == Some(list))
                    else {
                        continue;
                    };
                    let follow = self.predict(item.advanced());
                    has_grown |= self.scopes[first_scope + index].follow.union_with(&follow);
                }
            }
        }
    }

    /// The repetition that `item` is about to call, if one token cannot tell where that begins or
    /// ends.
    fn conflicting_list(
        &self,
        node: &TrieNode,
        item: Item,
        operators: &[TokenSet],
    ) -> Option<RuleId> {
        let &[next @ Symbol::Rule(list), ref after @ ..] = self.rest(item) else { return None };
        if !self.grammar.is_auxiliary(list)
            || !self.is_active(node, item)
            || self.nodes.len() > MAX_NODES_TO_ABSORB
        {
            return None;
        }
        let mut scopes =
            std::iter::successors(Some(item.scope), |&scope| self.scopes[scope].parent);
        if scopes.any(|scope| self.scopes[scope].rule == list) {
            return None;
        }
        let mut first_after = self.grammar.token_set();
        self.analysis.add_first(after, &mut first_after);
        let is_rival = |&other: &Item| {
            self.rest(other).first().is_some_and(|symbol| *symbol != next)
                && self.predict(other).intersects(self.analysis.first(list))
        };
        (first_after.intersects(&operators[list.index()]) || node.items.iter().any(is_rival))
            .then_some(list)
    }

    fn add_children(&mut self, node: &mut TrieNode) {
        let mut children: Vec<(Symbol, TrieNode)> = Vec::new();
        for &item in &node.items {
            let Some(&symbol) = self.rest(item).first() else { continue };
            for label in self.labels(item, symbol) {
                let index =
                    children.iter().position(|child| child.0 == label).unwrap_or_else(|| {
                        children.push((
                            label,
                            TrieNode { symbol: Some(symbol), ..TrieNode::default() },
                        ));
                        children.len() - 1
                    });
                children[index].1.items.push(item.advanced());
            }
        }
        let first = self.nodes.len();
        for (label, child) in children {
            // The columns of a token share their child, unless a filter tells them apart.
            let twin = (first..self.nodes.len()).find(|&it| self.nodes[it].items == child.items);
            node.edges.push((label, twin.unwrap_or(self.nodes.len())));
            self.nodes.extend(twin.is_none().then_some(child));
        }
    }

    /// The labels of the edges over `symbol`, which is the next one of `item`.
    pub fn labels(&self, item: Item, symbol: Symbol) -> Vec<Symbol> {
        let Symbol::Token(token) = symbol else { return vec![symbol] };
        let columns = self.grammar.columns().of(token);
        columns
            .filter(|&column| self.barred(item).all(|it| it != column))
            .map(Symbol::Token)
            .collect()
    }
}

impl Item {
    pub fn advanced(self) -> Self {
        Self { position: self.position + 1, ..self }
    }
}
