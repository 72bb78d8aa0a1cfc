//! Turns a graph of jumps into Rust, which has no `goto`.
//!
//! A node with one way in is written at that place. A jump forward is a `break` out of a labelled
//! block, and a cycle is a `loop`. Values travel with the jump, so they can stay in registers. Only
//! a cycle with several ways in needs a run-time dispatch, and spills what is passed to it.

use super::cuts::cut_points;
use crate::spelling::{name, name_after, number};
use proc_macro2::{Ident, Span, TokenStream};
use sentential_core::analysis::components;
use syn::Lifetime;

/// Code that never falls through.
pub enum Code {
    Then(TokenStream, Box<Code>),
    Match(TokenStream, Vec<(TokenStream, Code)>),
    Jump(usize, Vec<Ident>),
    /// An expression that leaves the graph.
    Leave(TokenStream),
}

impl Code {
    pub fn after(self, statements: TokenStream) -> Self {
        if statements.is_empty() { self } else { Self::Then(statements, Box::new(self)) }
    }

    fn for_each_jump(&mut self, visit: &mut dyn FnMut(&mut Self, usize)) {
        match self {
            Self::Then(_, next) => next.for_each_jump(visit),
            Self::Match(_, arms) => arms.iter_mut().for_each(|(_, arm)| arm.for_each_jump(visit)),
            &mut Self::Jump(target, _) => visit(self, target),
            Self::Leave(_) => {}
        }
    }

    fn targets(&mut self) -> Vec<usize> {
        let mut targets = Vec::new();
        self.for_each_jump(&mut |_, target| targets.push(target));
        targets
    }
}

pub struct Parameter {
    pub name: Ident,
    /// The `Vec` through which it can be passed to a dispatch.
    pub spill: TokenStream,
}

pub struct Block {
    /// What its labels are named after.
    pub subject: String,
    pub parameters: Vec<Parameter>,
    pub code: Code,
}

/// The code for `nodes`, which begins at the first. `support` is the runtime's hidden module.
pub fn structure(nodes: Vec<Block>, support: TokenStream) -> TokenStream {
    let mut flow = Flow { nodes, loops: Vec::new(), support };
    let shared = flow.inline_private_nodes();
    flow.region(&shared)
}

struct Flow {
    nodes: Vec<Block>,
    /// The headers of the loops around the code being written.
    loops: Vec<usize>,
    support: TokenStream,
}

impl Flow {
    /// Moves each node that has one way in to that place, and gives those that remain.
    fn inline_private_nodes(&mut self) -> Vec<usize> {
        let mut ways_in = vec![0; self.nodes.len()];
        ways_in[0] = 2;
        for node in &mut self.nodes {
            for target in node.code.targets() {
                ways_in[target] += 1;
            }
        }
        let shared: Vec<usize> = (0..ways_in.len()).filter(|&node| ways_in[node] > 1).collect();
        for &node in &shared {
            self.nodes[node].code = self.take_with_private_nodes(node, &ways_in);
        }
        shared
    }

    fn take_with_private_nodes(&mut self, node: usize, ways_in: &[usize]) -> Code {
        let mut code = self.take(node);
        code.for_each_jump(&mut |jump, target| {
            if let (Code::Jump(_, arguments), 1) = (&jump, ways_in[target]) {
                let pairs = self.nodes[target].parameters.iter().zip(arguments);
                let (names, arguments): (Vec<_>, Vec<_>) = pairs
                    .map(|(parameter, argument)| (&parameter.name, argument))
                    .filter(|(name, argument)| name != argument)
                    .unzip();
                let renaming =
                    (!names.is_empty()).then(|| code!(let (#(#names),*) = (#(#arguments),*);));
                *jump = self
                    .take_with_private_nodes(target, ways_in)
                    .after(renaming.unwrap_or_default());
            }
        });
        code
    }

    fn take(&mut self, node: usize) -> Code {
        std::mem::replace(&mut self.nodes[node].code, Code::Leave(TokenStream::new()))
    }

    /// Writes `members`, which are entered at the first. Jumps to that one are not followed.
    fn region(&mut self, members: &[usize]) -> TokenStream {
        let edges = self.edges(members, 1);
        let mut parts: Vec<(Vec<usize>, bool)> = Vec::new();
        components(&edges, |part| {
            let is_cycle = part.len() > 1 || edges[part[0]].contains(&part[0]);
            parts.push((part.iter().map(|&index| members[index]).collect(), is_cycle));
        });
        parts.reverse();

        let mut outsiders = Vec::new();
        for (part, is_cycle) in &mut parts {
            if *is_cycle {
                self.put_header_first(part, &outsiders);
            }
            outsiders.extend(part.iter().copied());
        }
        let mut written = TokenStream::new();
        for (index, (part, is_cycle)) in parts.iter().enumerate() {
            let body = if *is_cycle { self.cycle(part) } else { self.write_node(part[0]) };
            let label = self.label("to", part[0]);
            let receiver = if *is_cycle {
                let carried = name("__carried", part[0]);
                code!(mut #carried)
            } else {
                self.pattern(part[0])
            };
            written =
                if index == 0 { body } else { code!(let #receiver = #label: { #written }; #body) };
        }
        written
    }

    fn cycle(&mut self, part: &[usize]) -> TokenStream {
        let (label, carried, pattern) =
            (self.label("again", part[0]), name("__carried", part[0]), self.pattern(part[0]));
        self.loops.push(part[0]);
        let body = self.region(part);
        self.loops.pop();
        code!(#label: loop { let #pattern = #carried; #body })
    }

    /// Makes the first node of the cycle its only way in from `outsiders`.
    fn put_header_first(&mut self, cycle: &mut Vec<usize>, outsiders: &[usize]) {
        let mut entries = Vec::new();
        for &node in outsiders {
            entries.extend(self.nodes[node].code.targets());
        }
        entries.retain(|target| cycle.contains(target));
        entries.sort_unstable();
        entries.dedup();
        let header = match entries[..] {
            [only] => only,
            _ => {
                let is_entry: Vec<bool> = cycle.iter().map(|node| entries.contains(node)).collect();
                let costs: Vec<usize> =
                    cycle.iter().map(|&node| self.nodes[node].parameters.len()).collect();
                let cut = cut_points(&self.edges(cycle, 0), &is_entry, &costs);
                let cut: Vec<usize> = cut.into_iter().map(|index| cycle[index]).collect();
                entries.retain(|entry| !cut.contains(entry));
                self.add_dispatch(&[&cut[..], &entries].concat(), outsiders, &cut, cycle)
            }
        };
        cycle.retain(|&node| node != header);
        cycle.insert(0, header);
    }

    /// The jumps among `members`, by position, without those to the first `skipped`.
    fn edges(&mut self, members: &[usize], skipped: usize) -> Vec<Vec<usize>> {
        let mut position = vec![None; self.nodes.len()];
        members
            .iter()
            .enumerate()
            .skip(skipped)
            .for_each(|(index, &node)| position[node] = Some(index));
        let successors = |&node: &usize| {
            self.nodes[node]
                .code
                .targets()
                .into_iter()
                .filter_map(|target| position[target])
                .collect()
        };
        members.iter().map(successors).collect()
    }

    /// A new node through which `outsiders` reach all `entries`, and `cycle` those that are `cut`.
    fn add_dispatch(
        &mut self,
        entries: &[usize],
        outsiders: &[usize],
        cut: &[usize],
        cycle: &[usize],
    ) -> usize {
        let (dispatch, choice) = (self.nodes.len(), Ident::new("__entry", Span::mixed_site()));
        let sources = outsiders
            .iter()
            .map(|&node| (node, entries))
            .chain(cycle.iter().map(|&node| (node, cut)));
        for (source, diverted) in sources {
            let mut code = self.take(source);
            code.for_each_jump(&mut |jump, target| {
                // The cut points are the first entries. A jump to itself stays a node's own loop.
                let index = diverted.iter().position(|&entry| entry == target && entry != source);
                if let (Code::Jump(_, arguments), Some(index)) = (&jump, index) {
                    let (spills, index) = (
                        self.nodes[target].parameters.iter().map(|parameter| &parameter.spill),
                        number(index),
                    );
                    let spill = code!(#(#spills.push(#arguments);)* let #choice = #index;);
                    *jump = Code::Jump(dispatch, vec![choice.clone()]).after(spill);
                }
            });
            self.nodes[source].code = code;
        }
        let arm = |(index, &entry): (usize, &usize)| {
            let (parameters, support, number) =
                (&self.nodes[entry].parameters, &self.support, number(index));
            let reload = parameters
                .iter()
                .rev()
                .map(|Parameter { name, spill }| code!(let #name = #support::pop(&mut #spill);))
                .collect();
            // The others are taken once, on the way in.
            let hint = (index >= cut.len()).then(|| code!(#support::unlikely();));
            let jump = Code::Jump(
                entry,
                parameters.iter().map(|parameter| parameter.name.clone()).collect(),
            );
            (
                if index + 1 == entries.len() { code!(_) } else { code!(#number) },
                jump.after(reload).after(hint.unwrap_or_default()),
            )
        };
        let code = Code::Match(code!(#choice), entries.iter().enumerate().map(arm).collect());
        self.nodes.push(Block {
            subject: "dispatch".to_owned(),
            parameters: vec![Parameter { name: choice, spill: TokenStream::new() }],
            code,
        });
        dispatch
    }

    fn pattern(&self, node: usize) -> TokenStream {
        let names = self.nodes[node].parameters.iter().map(|parameter| &parameter.name);
        code!((#(#names),*))
    }

    fn write_node(&mut self, node: usize) -> TokenStream {
        let code = self.take(node);
        self.write(code)
    }

    fn write(&self, code: Code) -> TokenStream {
        match code {
            Code::Then(mut statements, next) => {
                statements.extend(self.write(*next));
                statements
            }
            Code::Match(subject, arms) => {
                let (patterns, bodies): (Vec<_>, Vec<_>) =
                    arms.into_iter().map(|(pattern, arm)| (pattern, self.write(arm))).unzip();
                code!(match #subject { #(#patterns => { #bodies })* })
            }
            Code::Jump(target, arguments) if self.loops.contains(&target) => {
                let (label, carried) = (self.label("again", target), name("__carried", target));
                code!(#carried = (#(#arguments),*); continue #label)
            }
            Code::Jump(target, arguments) => {
                let label = self.label("to", target);
                code!(break #label (#(#arguments),*))
            }
            Code::Leave(expression) => expression,
        }
    }

    fn label(&self, prefix: &str, node: usize) -> Lifetime {
        Lifetime::new(
            &format!("'{}", name_after(prefix, &self.nodes[node].subject, node)),
            Span::mixed_site(),
        )
    }
}
