//! What must hold of any syntax tree, and its forms that can be compared.

use sentential::tree::{Element, Event, Node, Tree};
use sentential::{Error, Span};
use sentential_reference::shape::{binding, label};
use std::fmt::Debug;

/// Each binding of a node, with what `Debug` prints of all that its view gives.
pub type Bindings = Vec<(String, Vec<String>)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shown {
    pub outline: String,
    /// As the reference writes it.
    pub shape: String,
    pub errors: Vec<Error>,
}

/// What the method of a view gives, whether that is an `Option` or an iterator.
pub fn each(items: impl IntoIterator<Item: Debug>) -> Vec<String> {
    items.into_iter().map(|item| format!("{item:?}")).collect()
}

/// The first `Kind 1..2` in what `Debug` prints.
fn label_in(shown: &str) -> String {
    let words = Vec::from_iter(shown.split(' '));
    let at = words.iter().position(|word| word.contains("..")).expect("a span");
    let (start, end) = words[at].split_once("..").unwrap();
    label(words[at - 1], start.parse().unwrap()..end.parse().unwrap())
}

/// It panics unless the tree is sound.
pub fn show<N: Copy + Debug + Eq, T: Copy + Debug + Eq>(
    tree: &Tree<N, T>,
    text: &str,
    views: impl Fn(Node<N, T>) -> Bindings,
) -> Shown {
    check_tokens(tree, text);
    let mut open: Vec<Vec<String>> = Vec::new();
    for event in tree.root().walk() {
        let shape = match event {
            Event::Enter(node) => {
                check_node(tree, node);
                open.push(Vec::new());
                continue;
            }
            Event::Token(token) if token.is_trivia() => continue,
            Event::Token(token) => label_in(&format!("{token:?}")),
            Event::Leave(node) if node == tree.root() => continue,
            Event::Leave(node) => {
                let (mut inside, mut bindings) = (open.pop().unwrap(), views(node));
                bindings.sort_by_key(|(name, _)| (name.len(), name.clone()));
                inside.extend(bindings.iter().filter_map(|(name, items)| {
                    binding(name, &Vec::from_iter(items.iter().map(|it| label_in(it))))
                }));
                format!("{}[{}]", label_in(&format!("{node:?}")), inside.join(" "))
            }
        };
        open.last_mut().unwrap().push(shape);
    }
    Shown {
        outline: format!("{tree:?}"),
        shape: open.concat().join(" "),
        errors: tree.errors().into(),
    }
}

fn check_tokens<N: Copy + Debug, T: Copy + Debug>(tree: &Tree<N, T>, text: &str) {
    let tokens = Vec::from_iter(tree.root().tokens());
    assert_eq!(String::from_iter(tokens.iter().map(|it| it.text())), text);
    assert_eq!((tree.text(), tree.root().span()), (text, (0..text.len()).into()));
    for (index, &token) in tokens.iter().enumerate() {
        assert_eq!(token.next(), tokens.get(index + 1).copied());
        assert_eq!(token.previous(), tokens[..index].last().copied());
        assert!((token.span().start..token.span().end).all(|at| tree.token_at(at) == Some(token)));
        assert!(if token.text().is_empty() { !token.is_trivia() } else { !token.is_missing() });

        let is_dropped = format!("{:?}", token.parent()).starts_with("Error ");
        assert!(is_dropped || !format!("{token:?}").starts_with("Invalid "), "{tree:?}");
        assert!(!(is_dropped || token.is_missing()) || !tree.errors().is_empty(), "{tree:?}");
    }
}

fn check_node<N: Copy + Debug + Eq, T: Copy + Debug + Eq>(tree: &Tree<N, T>, node: Node<N, T>) {
    let Span { mut start, end } = node.span();
    for element in node.elements() {
        let parent = match element {
            Element::Node(child) => child.parent(),
            Element::Token(token) => Some(token.parent()),
        };
        assert_eq!((parent, element.span().start), (Some(node), start), "{tree:?}");
        start = element.span().end;
    }
    assert_eq!(start, end, "{tree:?}");

    let children = Vec::from_iter(node.children());
    for (index, child) in children.iter().enumerate() {
        assert_eq!(child.next_sibling(), children.get(index + 1).copied());
        assert_eq!(child.previous_sibling(), children[..index].last().copied());
    }
    let mut edges = [node.tokens().next(), node.tokens().next_back()].into_iter().flatten();
    assert!(node == tree.root() || !edges.any(|it| it.is_trivia()), "{node:?} in\n{tree:?}");
    assert_eq!(tree.node_at(node.span()).text().len(), node.text().len());
}
