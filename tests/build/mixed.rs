//! Writes random grammars that mix all features, for `tests/compiled/mixed.rs`.

use sentential_core::front::resolve;
use sentential_mixtures::forked::Partner;
use sentential_mixtures::{Grammar, Mixture, builds, write};

/// One in so many seeds also gives a mixture of forks with each partner.
const FORKED_SHARE: usize = 10;
/// One in so many also gives a mixture with flags, restrictions, gaps and implied tokens.
const QUALIFIED_SHARE: usize = 2;

/// A slice of parsers as Rust code: for each seed, those of its own algorithm and of one more.
pub fn samples(seeds: std::ops::Range<u64>) -> String {
    let mut text = String::from("&[");
    for seed in seeds.clone() {
        let Mixture { grammar, algorithm, .. } = Mixture::new(seed);
        let other = if algorithm.starts_with("ll") { "ielr" } else { "ll1" };
        let mut choices = [(algorithm, "speed"), (other, "speed"), (algorithm, "size")];
        if seed % 4 == 0 {
            choices.swap(1, 2);
        }
        for (algorithm, goal) in choices.into_iter().filter(|it| builds(&grammar, it.0)).take(2) {
            text += &format!("({seed}, Family::Plain, {}),\n", parser(&grammar, algorithm, goal));
        }
    }
    for seed in seeds.clone().step_by(QUALIFIED_SHARE) {
        let Mixture { grammar, algorithm, .. } = Mixture::qualified(seed);
        text +=
            &format!("({seed}, Family::Qualified, {}),\n", parser(&grammar, algorithm, "speed"));
    }
    // These get only direct code, since the interpreted mixtures check their tables.
    for seed in seeds.step_by(FORKED_SHARE) {
        for partner in Partner::ALL {
            let Mixture { grammar, algorithm, .. } = partner.mixture(seed);
            let parser = parser(&grammar, algorithm, "speed");
            text += &format!("({seed}, Family::Forked(Partner::{partner:?}), {parser}),\n");
        }
    }
    text + "]"
}

/// The options of a parser, and a block that gives it.
fn parser(grammar: &Grammar, algorithm: &str, goal: &str) -> String {
    let input = match (grammar.is_extern, grammar.is_bytes) {
        (true, _) => "characters(text)",
        (_, true) => "&encode(text)",
        _ => "text",
    };
    let mut methods = format!("parse_r{0}, recover_r{0}", grammar.entry);
    methods.extend(grammar.has_prefix.then(|| format!(", parse_r{}_prefix", grammar.entry)));
    let options = format!("{algorithm}, optimize = {goal}");
    let source = write::grammar(grammar, &options);
    let views = views(&source, grammar.entry).unwrap_or_default();
    format!(
        "{options:?}, {{ grammar! {{\n{source}}}\nparser!(text => {input}; {methods}{views}) }}"
    )
}

/// The methods that build a syntax tree, and each kind of node with the methods of its view.
fn views(source: &str, entry: usize) -> Option<String> {
    let mut text = format!("; tree_r{entry}, recover_r{entry}_with_tree");
    for node in resolve::read(source.parse().ok()?).spec?.tree?.nodes {
        let fields = Vec::from_iter(node.fields.iter().map(|field| field.name.to_string()));
        text += &format!(", {}({})", node.named.name, fields.join(" "));
    }
    Some(text)
}
