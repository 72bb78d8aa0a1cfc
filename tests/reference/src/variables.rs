//! The values of the bindings inside groups.

use crate::bnf::Meaning;
use crate::earley::Tree;
use crate::model::Term;

/// The value of `variable`, as `Debug` prints it. `tree` derives `term`, in which it is bound.
pub fn value(variable: usize, term: &Term, tree: &Tree, shown: &dyn Fn(&Tree) -> String) -> String {
    let found = holders(variable, tree).first().map(|&holder| match item_around(variable, term) {
        Some(item) => {
            let values = items(holder).into_iter().map(|it| value(variable, item, it, shown));
            format!("[{}]", Vec::from_iter(values).join(", "))
        }
        None => shown(holder),
    });
    match found {
        Some(value) if is_sure(variable, term) => value,
        Some(value) => format!("Some({value})"),
        None => "None".to_owned(),
    }
}

/// Each symbol under `tree` that is bound to `variable`, by the arm that `tree` is a part of.
pub fn bound<'t, 'b>(variable: usize, tree: &'t Tree<'b>) -> Vec<&'t Tree<'b>> {
    match holders(variable, tree)[..] {
        [list] if matches!(list.meaning, Some(Meaning::List(_))) => {
            items(list).into_iter().flat_map(|item| bound(variable, item)).collect()
        }
        ref symbols => symbols.to_vec(),
    }
}

/// The outermost list around the variable, or else its symbol, if that was matched.
fn holders<'t, 'b>(variable: usize, tree: &'t Tree<'b>) -> Vec<&'t Tree<'b>> {
    match tree.meaning {
        Some(Meaning::Bound(own)) if *own == variable => vec![tree],
        Some(Meaning::List(within)) if within.contains(&variable) => vec![tree],
        Some(Meaning::Values(_) | Meaning::Present) => {
            tree.children.iter().flat_map(|child| holders(variable, child)).collect()
        }
        _ => Vec::new(),
    }
}

fn items<'t, 'b>(list: &'t Tree<'b>) -> Vec<&'t Tree<'b>> {
    match (list.meaning, &list.children[..]) {
        (Some(Meaning::Items), [earlier, .., last]) => [items(earlier), vec![last]].concat(),
        (Some(Meaning::Items), [only]) => vec![only],
        (_, children) => children.first().map(|it| items(it)).unwrap_or_default(),
    }
}

/// The item of the outermost list around the variable.
fn item_around(variable: usize, term: &Term) -> Option<&Term> {
    match term {
        Term::List { item, .. } => item.variables().contains(&variable).then_some(item),
        _ => term.children().into_iter().find_map(|child| item_around(variable, child)),
    }
}

/// Whether each match of the term gives the variable a value.
fn is_sure(variable: usize, term: &Term) -> bool {
    match term {
        Term::Bound(..) | Term::List { .. } => term.variables().contains(&variable),
        Term::Gapped(_, inner) => is_sure(variable, inner),
        Term::Group(choices) => {
            choices.iter().all(|terms| terms.iter().any(|it| is_sure(variable, it)))
        }
        _ => false,
    }
}
