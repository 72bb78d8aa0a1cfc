//! Builds the syntax trees of an interpreted grammar, and reads them as its views would.

use super::stack::Stack;
use super::{Interpreter, Lexer};
use crate::actions::{Log, Node, Refusal};
use crate::trees::{self, Shown, each};
use sentential::__private::{self as runtime, Evaluator, Shape, Text};
use sentential::Recovered;
use sentential::tree::Tree;
use sentential_core::front::lower::{Lowered, leak_plans};
use sentential_core::front::spec::Spec;
use sentential_core::front::spec::tree::{Content, Field, KindName, View};

pub struct Trees(Shape<KindName, KindName>);

impl Trees {
    pub(super) fn new(spec: &Spec, lowered: &Lowered) -> Option<Self> {
        let (node_kinds, token_kinds) = spec.tree.as_ref()?.leak_kinds();
        Some(Self(Shape { plans: leak_plans(&lowered.plans), node_kinds, token_kinds }))
    }
}

impl Interpreter {
    fn fields(&self, kind: &str) -> &[Field] {
        let mut nodes = self.spec.tree.iter().flat_map(|tree| &tree.nodes);
        &nodes.find(|node| node.named.name == kind).expect("a kind of node").fields
    }

    /// Whether the view of this binding gives elements of any sort.
    pub fn gives_elements(&self, kind: &str, name: &str) -> bool {
        self.fields(kind)
            .iter()
            .any(|field| field.name == name && field.content == Content::Elements)
    }

    fn shape_and_feed<'t>(&self, text: &'t str) -> Option<(&Shape<KindName, KindName>, Text<'t>)> {
        let Lexer::Text(lexicon, functions) = self.lexer else { return None };
        Some((&self.trees.as_ref()?.0, Text::new(lexicon, functions, text)))
    }

    pub(super) fn tree_alone(&self, text: &str, log: &mut Log) -> Option<Shown> {
        if self.spec.has_conditions() {
            return self.tree_with_value(text, log).map(|(_, tree)| tree);
        }
        let (shape, mut feed) = self.shape_and_feed(text)?;
        Some(self.show(&runtime::tree(self.tables, self.start, &mut feed, shape), text))
    }

    pub(super) fn tree_with_value(
        &self,
        text: &str,
        log: &mut Log,
    ) -> Option<(Recovered<Node, Refusal>, Shown)> {
        let (shape, mut feed) = self.shape_and_feed(text)?;
        let sink = Evaluator::new(Stack::new(self, log));
        let (stack, errors, tree) =
            runtime::recover_with_tree(self.tables, self.start, &mut feed, sink, shape);
        Some((Recovered { value: stack.map(Stack::result), errors }, self.show(&tree, text)))
    }

    fn show(&self, tree: &Tree<KindName, KindName>, text: &str) -> Shown {
        trees::show(tree, text, |node| {
            let view = |Field { name, number, content }: &Field| {
                let mut items = match content {
                    Content::Elements => each(runtime::bound_elements(node, *number)),
                    Content::One(View::Token) | Content::Many(View::Token) => {
                        each(runtime::bound_tokens(node, *number))
                    }
                    _ => each(runtime::bound_nodes(node, *number)),
                };
                if let Content::One(_) = content {
                    items.truncate(1);
                }
                (name.to_string(), items)
            };
            self.fields(node.kind().0).iter().map(view).collect()
        })
    }
}
