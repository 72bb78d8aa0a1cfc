//! A graph as a function of nested loops and blocks, after Ramsey's "Beyond Relooper".
//!
//! A node that several edges enter follows a labelled block, in the code of its dominator. An edge
//! back into the middle of a loop has no such form, and goes to the table scanner.

use super::bytes::ByteTests;
use super::dominance::Dominance;
use super::finish;
use super::graph::{Found, Graph};
use crate::spelling::{name_after, number, primitive};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use sentential_core::grammar::TokenId;
use syn::Lifetime;

pub fn name(graph: &Graph) -> Ident {
    name_after("__sentential_scan", &graph.subject, graph.state)
}

/// The kind that direct code gives for a token or a skip.
pub fn kind(token: Option<TokenId>, private: &TokenStream) -> TokenStream {
    let kind = token.map(|token| Literal::u16_suffixed(token.index() as u16));
    kind.map_or_else(|| code!(#private::Kind::SKIP.0), |kind| code!(#kind))
}

/// A function from the start of a token, whose first byte is known, to its kind and end.
pub fn function(graph: &Graph, tests: &mut ByteTests, private: &TokenStream) -> TokenStream {
    let body = Writer { graph, dominance: Dominance::of(graph), tests, private }.subtree(0);
    let name = name(graph);
    let [u16, usize] = ["u16", "usize"].map(primitive);
    code! {
        #[inline]
        fn #name(__input: &__SententialText, __start: #usize) -> (#u16, #usize) {
            let mut __at = __start + 1;
            #body
        }
    }
}

struct Writer<'a> {
    graph: &'a Graph,
    dominance: Dominance,
    tests: &'a mut ByteTests,
    private: &'a TokenStream,
}

fn label(stem: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'{stem}_{node}"), Span::mixed_site())
}

impl Writer<'_> {
    /// The code of `node` and of all that it dominates. It never runs off its end.
    fn subtree(&mut self, node: usize) -> TokenStream {
        let mut body = self.step(node);
        for join in self.dominance.order.clone() {
            if self.dominance.entries[join] > 1 && self.dominance.dominators[join] == node {
                let (label, rest) = (label("to", join), self.subtree(join));
                body = code!(#label: { #body } #rest);
            }
        }
        if self.dominance.is_loop[node] {
            let label = label("again", node);
            body = code!(#label: loop { #body });
        }
        body
    }

    fn step(&mut self, index: usize) -> TokenStream {
        let (node, private) = (&self.graph.nodes[index], self.private);
        let mut code = TokenStream::new();
        if !node.run.is_empty() {
            let run = self.tests.run(node.run);
            code.extend(code!(__at = #run;));
        }

        // The last edge to a node of its own goes on after the `match`, which keeps chains flat.
        let onward = node.edges.iter().map(|edge| edge.1).rfind(|&to| self.is_inline(index, to));
        let mut arms = TokenStream::new();
        if node.reads_last_byte {
            arms.extend(
                code!(0xFF if __at < __input.len() => return (#private::Kind::BAIL.0, __at),),
            );
        }
        for &(set, target) in &node.edges {
            let head = self.tests.arm(set);
            let jump = (Some(target) != onward).then(|| self.jump(index, target));
            arms.extend(code!(#head => { __at += 1; #jump }));
        }
        if !node.bail.is_empty() && self.dominance.matches[index].is_some() {
            let (head, bail) = (node.bail.pattern(), self.stop(None));
            arms.extend(code!(#head => { #bail }));
        }
        let otherwise = match node.otherwise {
            Some(target) => self.jump(index, target),
            None => self.stop(self.dominance.matches[index]),
        };
        code.extend(if arms.is_empty() {
            otherwise
        } else {
            code! {
                let __byte = #private::byte_at(__input, __at);
                match __byte { #arms _ => { #otherwise } }
            }
        });
        code.extend(onward.map(|target| self.subtree(target)));
        code
    }

    fn is_inline(&self, source: usize, target: usize) -> bool {
        self.dominance.is_forward(source, target) && self.dominance.entries[target] == 1
    }

    fn jump(&mut self, source: usize, target: usize) -> TokenStream {
        if self.is_inline(source, target) {
            self.subtree(target)
        } else if self.dominance.is_forward(source, target) {
            let label = label("to", target);
            code!(break #label;)
        } else if self.dominance.dominates(target, source) {
            let label = label("again", target);
            code!(continue #label;)
        } else {
            self.stop(None)
        }
    }

    fn stop(&self, matched: Option<(Found, usize)>) -> TokenStream {
        let (found, distance) = matched.unwrap_or((Found::Nothing, 0));
        let (private, back) = (self.private, number(distance));
        let end = if distance == 0 { code!(__at) } else { code!(__at - #back) };
        match found {
            Found::Whole(token) => {
                let kind = kind(token, private);
                code!(return (#kind, #end);)
            }
            Found::Unfinished(_, pattern) => {
                let finish = finish::name(pattern);
                code!(return #finish(__input, __start, #end);)
            }
            Found::Nothing | Found::Special => code!(return (#private::Kind::BAIL.0, __at);),
        }
    }
}
