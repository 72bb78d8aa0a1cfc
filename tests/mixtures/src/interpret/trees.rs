//! Builds the syntax trees of an interpreted grammar, and reads them as its views would.

use super::{Interpreter, Lexer};
use crate::trees::{self, Shown, each};
use sentential::__private::{self as runtime, Blueprint, NoDirect};
use sentential_core::compile::Parser;
use sentential_core::front::dense;
use sentential_core::front::lower::{Lowered, leak_plans};
use sentential_core::front::spec::Spec;
use sentential_core::front::spec::tree::{Content, Field, KindName, View};

pub struct Trees {
    blueprint: Blueprint,
    kinds: (&'static [KindName], &'static [KindName]),
}

impl Trees {
    pub(super) fn new(
        spec: &Spec,
        lowered: &Lowered,
        parser: &Parser,
        lexer: Lexer,
    ) -> Option<Self> {
        let (Some(tree), Lexer::Text(lexicon, functions)) = (&spec.tree, lexer) else {
            return None;
        };
        let dense = dense::Tables::new(lowered, &parser.machine).map(dense::Tables::leak);
        let (tables, plans) = (parser.tables.clone().leak(), leak_plans(&lowered.plans));
        Some(Self {
            blueprint: Blueprint { tables, dense, lexicon, functions, plans },
            kinds: tree.leak_kinds(),
        })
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

    /// The tree, which must be the same without the dense tables.
    pub(super) fn show_tree(&self, text: &str) -> Option<Shown> {
        let Trees { blueprint, kinds } = self.trees.as_ref()?;
        let show = |blueprint: &Blueprint| {
            let tree =
                runtime::tree::<NoDirect<str>, _, _>(blueprint, (0, self.start), *kinds, text);
            trees::show(&tree, text, |node| {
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
        };
        let shown = show(blueprint);
        if shown.errors.is_empty() {
            assert_eq!(shown, show(&Blueprint { dense: None, ..*blueprint }));
        }
        Some(shown)
    }
}
