//! Finds the texts that would be read otherwise without some qualifier, with the reference alone.

use crate::Mixture;
use crate::draw::each_term;
use sentential_reference::Reference;
use sentential_reference::model::{Arm, Grammar, Implied, Matcher, Term};

/// A name for each text and each kind of qualifier that decides whether it is valid, or where it fails.
pub fn qualifiers(Mixture { grammar, inputs, .. }: &Mixture) -> Vec<&'static str> {
    let others = [
        ("a restriction decides", with_terms(grammar, without_restriction)),
        ("a gap decides", with_terms(grammar, without_gap)),
        (
            "a flag decides",
            with_arms(grammar, |arm| {
                arm.parts.iter_mut().for_each(|it| without_flags(&mut it.term))
            }),
        ),
        ("an implied token decides", never_implying(grammar)),
    ];
    let verdicts = |grammar: &Grammar| {
        let reference = Reference::new(grammar);
        Vec::from_iter(inputs.iter().map(|text| reference.parse(text).err().map(|it| it.span)))
    };
    let (own, mut names) = (verdicts(grammar), Vec::new());
    for (name, other) in others.iter().filter(|it| format!("{:?}", it.1) != format!("{grammar:?}"))
    {
        names.extend(own.iter().zip(verdicts(other)).filter(|it| *it.0 != it.1).map(|_| *name));
    }
    names
}

fn with_arms(grammar: &Grammar, change: impl FnMut(&mut Arm)) -> Grammar {
    let mut other = grammar.clone();
    other.rules.iter_mut().flat_map(|rule| &mut rule.arms).for_each(change);
    other
}

fn with_terms(grammar: &Grammar, mut change: fn(&mut Term)) -> Grammar {
    with_arms(grammar, |arm| {
        arm.parts.iter_mut().for_each(|it| each_term(&mut it.term, &mut change))
    })
}

fn without_restriction(term: &mut Term) {
    if let Term::Not(choices) = term {
        choices.clear();
    }
}

fn without_gap(term: &mut Term) {
    if let Term::Gapped(_, inner) = term {
        *term = (**inner).clone();
    }
}

fn without_flags(term: &mut Term) {
    if let Term::Flagged(_, inner) = term {
        *term = (**inner).clone();
    }
}

fn never_implying(grammar: &Grammar) -> Grammar {
    let mut other = grammar.clone();
    for (token, _) in grammar.implied() {
        // No text has an implied token, so none is ever in front of one.
        let never = Implied { at_new_line: false, at_end: false, before: Some(token) };
        other.patterns[token].matcher = Matcher::Implied(never);
    }
    other
}
