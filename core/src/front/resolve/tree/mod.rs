//! Works out the shape of the syntax trees: which arms make which nodes, and what they are called.

mod choices;
mod fields;
mod names;

use super::options::TreeOption;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::tree::{Choice, Named, NodeKind, Tree};
use crate::front::spec::{Input, Spec, TokenKind};
use crate::front::syntax::{Attribute, File, Report};
use choices::Choices;
use indexmap::IndexMap;
use names::Names;
use proc_macro2::TokenStream;
use sentential_format::shape::NO_FIELD;

/// By rule and arm, the kind of node that it makes.
type ArmKinds = Vec<Vec<Option<usize>>>;

/// Gives `spec`, whose rules must be instantiated, its tree. Even with errors there is a module, for editors.
pub fn add(option: TreeOption, file: &File, spec: &mut Spec, report: &mut Report) {
    let tree = resolve(option, file, spec, report);
    let arms = spec.rules.iter_mut().flat_map(|rule| &mut rule.arms);
    for (arm, node) in arms.zip(tree.arms.iter().flatten()) {
        let mut fields = node.iter().flat_map(|node| &node.inner_fields);
        for part in &mut arm.parts {
            part.term.walk_mut(&mut |term| {
                if let Some(binding) = term.binding.as_mut().filter(|it| it.name.is_some()) {
                    binding.field = fields.next().copied().unwrap_or(NO_FIELD);
                }
            });
        }
    }
    spec.tree = Some(tree);
}

fn resolve(option: TreeOption, file: &File, spec: &Spec, report: &mut Report) -> Tree {
    refuse_combinations(option.site, spec, report);
    let (mut types, choices) = (Names::of_types(), Choices::new(spec));
    let mut nodes = Vec::from_iter(names::BUILT_IN_NODES.map(names::built_in));
    let kinds = arm_kinds(spec, &choices, &mut types, &mut nodes, report);
    let mut nodes =
        Vec::from_iter(nodes.into_iter().map(|named| NodeKind { named, fields: vec![] }));

    let (mut enums, mut enum_of) = (Vec::new(), IndexMap::new());
    for (index, rule) in spec.rules.iter().enumerate().filter(|it| choices.is_choice(it.0)) {
        // An inline rule may well be called like the one node that it makes.
        let Some(name) = rule.declared.as_ref().filter(|it| !rule.inline || types.is_free(it))
        else {
            continue;
        };
        let named = types.of_rule(name, rule, report);
        enum_of.insert(index, enums.len());
        enums.push(Choice { named, kinds: choices.kinds(index, &kinds) });
    }
    let arms = fields::Fields { spec, choices: &choices, kinds: &kinds, enum_of: &enum_of }
        .assign(&mut nodes, report);
    let (tokens, leaves) = token_kinds(file, spec, report);
    let TreeOption { module, visibility, .. } = option;
    Tree { module, visibility, nodes, choices: enums, tokens, leaves, arms }
}

/// Reports the first `#[node]` and the first `#[with_tree]` in a grammar that has no tree.
pub fn refuse_nodes(spec: &Spec, report: &mut Report) {
    let marks = spec.rules.iter().flat_map(|rule| &rule.arms).filter_map(|arm| arm.node.as_ref());
    let entries = spec.rules.iter().filter_map(|rule| rule.entry.as_ref()?.with_tree);
    for (site, attribute) in
        [(marks.map(|mark| mark.1).min(), "node"), (entries.min(), "with_tree")]
    {
        let Some(site) = site else { continue };
        let message = format!("`#[{attribute}]` needs a grammar with a syntax tree");
        let help = "put `#[parser(tree = syntax)]` on the struct";
        report.add(Diagnostic::error(site, message).help(help));
    }
}

fn refuse_combinations(site: Site, spec: &Spec, report: &mut Report) {
    let refuse = |what: &str, reason: &str| {
        Diagnostic::error(site, format!("`tree` does not combine with {what}")).note(reason)
    };
    if matches!(spec.input, Input::Extern { .. }) {
        report
            .add(refuse("`extern`", "a tree holds the text, which other tokens do not come with"));
    } else if spec.is_bytes() {
        report.add(refuse("`bytes`", "the text of a tree is a `str`"));
    }
}

fn arm_kinds(
    spec: &Spec,
    choices: &Choices,
    types: &mut Names,
    nodes: &mut Vec<Named>,
    report: &mut Report,
) -> ArmKinds {
    let (mut marked, mut kinds) = (IndexMap::new(), Vec::new());
    let mut add = |named: Named| {
        nodes.push(named);
        nodes.len() - 1
    };
    for (index, rule) in spec.rules.iter().enumerate() {
        if let Some(name) = rule.declared.as_ref().filter(|_| choices.makes_node(index)) {
            choices.refuse_marks(index, report);
            kinds.push(vec![Some(add(types.of_rule(name, rule, report))); rule.arms.len()]);
            continue;
        }
        let arms = rule.arms.iter().map(|arm| {
            let (name, site) = arm.node.as_ref()?;
            let new = || add(types.of_arm(name, *site, &arm.docs, report));
            Some(*marked.entry(name.to_string()).or_insert_with(new))
        });
        kinds.push(arms.collect());
    }
    kinds
}

/// The variants of `TokenKind`, and that of each kind of leaf.
fn token_kinds(file: &File, spec: &Spec, report: &mut Report) -> (Vec<Named>, Vec<usize>) {
    let [unnamed, skipped, invalid] = [0, 1, 2];
    let (mut names, mut kinds) =
        (Names::of_tokens(), Vec::from_iter(names::BUILT_IN_TOKENS.map(names::built_in)));
    let docs = |attributes: &[Attribute]| -> TokenStream {
        let docs = attributes.iter().filter(|attribute| attribute.name.text == "doc");
        docs.map(|doc| doc.tokens.clone()).collect()
    };
    let lexemes = file.lexemes.iter();
    let lexemes =
        lexemes.filter_map(|it| Some((it.name.as_ref()?, it.is_skip, docs(&it.attributes))));
    let conditionals = file.conditionals.iter().map(|it| (&it.name, false, docs(&it.attributes)));
    let implied = file.implied.iter().map(|it| (&it.name, false, docs(&it.attributes)));
    let laid_out = file.layouts.iter().flat_map(|layout| &layout.tokens);
    let mut by_name = IndexMap::new();
    for (name, is_skip, docs) in lexemes
        .chain(conditionals)
        .chain(implied)
        .chain(laid_out.map(|it| (&it.1, false, TokenStream::new())))
    {
        by_name.entry(&*name.text).or_insert_with(|| {
            kinds.push(names.of_token(name, is_skip, docs, report));
            kinds.len() - 1
        });
    }

    let tokens = spec.tokens.iter().map(|token| match token.kind {
        TokenKind::End => invalid,
        _ => by_name.get(&*token.name).copied().unwrap_or(unnamed),
    });
    let mut leaves = Vec::from_iter(tokens);
    // A match that recovery drops is never asked about, and is the token that has no condition.
    let undecided = spec.options.families.iter().filter_map(|family| family.last());
    leaves.extend(Vec::from_iter(undecided.map(|base| leaves[base.index()])));
    leaves.push(skipped);
    if let Input::Text { lexer, .. } = &spec.input {
        let patterns = lexer.patterns.iter();
        leaves.extend(patterns.map(|it| by_name.get(&*it.name).copied().unwrap_or(skipped)));
    }
    (kinds, leaves)
}
