//! Adds to arms that are already drawn: `!X`, gaps, implied tokens, flags, `any<NAME>` and bindings in
//! groups. None of these changes the type of a symbol whose value is used.

use super::lexer::{self, LETTERS, OPERATORS};
use super::{below, one_in, pick};
use fastrand::Rng;
use sentential_reference::model::{
    Arm, FlagChange, GapRule, Grammar, Implied, Matcher, ModeChange, Part, Role, Term, When,
};

const FLAGS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Qualifier {
    Not,
    Gap,
    Implied,
    Flag,
    Any,
    Binding,
}

/// Chooses the qualifiers of a grammar, and declares what they need. It also draws `#[switch]`.
pub fn declare_qualifiers(rng: &mut Rng, grammar: &mut Grammar) -> Vec<Qualifier> {
    use Qualifier::{Any, Binding, Flag, Gap, Implied, Not};
    let mut all = vec![Not, Not, Gap, Implied, Flag, Any, Binding];
    all.retain(|_| rng.bool());
    all.extend(all.is_empty().then_some(Not));
    grammar.flags = if all.contains(&Flag) { FLAGS } else { 0 };
    for pattern in &mut grammar.patterns {
        if pattern.change.is_some() && one_in(rng, 3) {
            pattern.change = Some(ModeChange::Switch(below(rng, 2)));
        }
    }
    if !grammar.is_extern && grammar.layout.is_none() {
        let blank = grammar.patterns.iter_mut().find(|it| it.role == Role::Skip).expect("a skip");
        blank.matcher = Matcher::Regex(match grammar.is_bytes {
            true => &[(" \n", 1, usize::MAX)],
            false => &[(" \n\u{2028}", 1, usize::MAX)],
        });
    }
    for _ in 0..if all.contains(&Implied) { 1 + below(rng, 2) } else { 0 } {
        declare_implied(rng, grammar);
    }
    all
}

fn declare_implied(rng: &mut Rng, grammar: &mut Grammar) {
    let before = one_in(rng, 3).then(|| pick(rng, &used_tokens(grammar)).0);
    let implied =
        Implied { at_new_line: !grammar.is_extern && rng.bool(), at_end: rng.bool(), before };
    grammar.patterns.push(lexer::plain(Matcher::Implied(implied), Role::Named));
}

/// The tokens with text that arms mention, each as often as they do, and as they spell it.
fn used_tokens(grammar: &Grammar) -> Vec<(usize, Term)> {
    let parts = grammar.rules.iter().flat_map(|rule| &rule.arms).flat_map(|arm| &arm.parts);
    let mut all = Vec::from_iter(parts.flat_map(|part| tokens_in(&part.term)));
    all.retain(|it| !grammar.is_empty_token(it.0));
    all
}

fn tokens_in(term: &Term) -> Vec<(usize, Term)> {
    match *term {
        Term::Token(token) | Term::Literal(token) => vec![(token, term.clone())],
        _ => term.children().into_iter().flat_map(tokens_in).collect(),
    }
}

/// Adds a qualifier to an arm, if the place that is drawn for it is fit.
pub fn qualify(
    rng: &mut Rng,
    grammar: &mut Grammar,
    qualifier: Qualifier,
    (rule, at): (usize, usize),
) {
    let mut arm = grammar.rules[rule].arms[at].clone();
    let mut drawer = Drawer { rng, grammar };
    match (qualifier, arm.operator) {
        (Qualifier::Flag, _) if drawer.rng.bool() => arm.when = Some(drawer.when(2)),
        (Qualifier::Gap, Some(operator)) => {
            drawer.add_gap(&mut arm.parts[usize::from(operator.has_left)].term)
        }
        (_, Some(_)) => {}
        // The last token in front of a recursion opens a level, and the reference counts only brackets.
        (Qualifier::Implied | Qualifier::Any, _)
            if grammar.brackets.is_some_and(|it| {
                arm.parts.iter().any(|part| part.term.contains(&Term::Literal(it[0])))
            }) => {}
        (Qualifier::Not, _) => drawer.add_not(&mut arm),
        (Qualifier::Gap, _) => {
            drawer.change_one(&mut arm, |it| !matches!(it, Term::Not(_)), Drawer::add_gap)
        }
        (Qualifier::Implied, _) => drawer.add_implied(&mut arm),
        (Qualifier::Flag, _) => {
            let is_rule = |it: &Term| matches!(it, Term::Rule(_) | Term::Instance(..));
            drawer.change_one(&mut arm, is_rule, Drawer::add_flags)
        }
        (Qualifier::Any, _) => drawer.add_any(&mut arm),
        (Qualifier::Binding, _) => drawer.add_bindings(&mut arm),
    }
    if !arm.parts.iter().any(|part| has_opposite_gaps(&part.term)) {
        grammar.rules[rule].arms[at] = arm;
    }
}

/// Whether a symbol has two attributes that may exclude each other, which would be an error.
fn has_opposite_gaps(term: &Term) -> bool {
    let is_opposite = |outer: GapRule, inner: &Term| matches!(*inner, Term::Gapped(own, _) if (outer, own) != (GapRule::SameLine, GapRule::Spaced));
    matches!(term, Term::Gapped(outer, inner) if is_opposite(*outer, inner))
        || term.children().into_iter().any(has_opposite_gaps)
}

/// Calls `visit` on the term and on those within it, the innermost first. It leaves out the tokens
/// after `!`, and the symbols that are bound or have flags, which take no further qualifier.
pub fn each_term(term: &mut Term, visit: &mut dyn FnMut(&mut Term)) {
    match term {
        Term::Bound(..) | Term::Flagged(..) => return,
        Term::Instance(_, inner) | Term::Optional(inner) | Term::Gapped(_, inner) => {
            each_term(inner, visit)
        }
        Term::List { item, separator, .. } => {
            separator.iter_mut().chain([item]).for_each(|it| each_term(it, visit))
        }
        Term::Group(choices) => choices.iter_mut().flatten().for_each(|it| each_term(it, visit)),
        _ => {}
    }
    visit(term);
}

fn unbound(term: Term) -> Part {
    Part { term, binds_value: false, binds_span: false }
}

struct Drawer<'a> {
    rng: &'a mut Rng,
    grammar: &'a Grammar,
}

impl Drawer<'_> {
    fn change_one(
        &mut self,
        arm: &mut Arm,
        fits: impl Fn(&Term) -> bool,
        change: impl Fn(&mut Self, &mut Term),
    ) {
        let mut count = 0;
        for part in &mut arm.parts {
            each_term(&mut part.term, &mut |term| count += usize::from(fits(term)));
        }
        let (chosen, mut index) = (below(self.rng, count.max(1)), 0);
        for part in &mut arm.parts {
            each_term(&mut part.term, &mut |term| {
                if fits(term) {
                    if index == chosen {
                        change(self, term);
                    }
                    index += 1;
                }
            });
        }
    }

    fn gap_rule(&mut self) -> GapRule {
        let all = [GapRule::Joined, GapRule::Spaced, GapRule::SameLine, GapRule::NewLine];
        pick(self.rng, &all[..if self.grammar.is_extern { 2 } else { 4 }])
    }

    fn add_gap(&mut self, term: &mut Term) {
        if !matches!(term, Term::Gapped(..)) {
            *term = Term::Gapped(self.gap_rule(), Box::new(term.clone()));
        }
    }

    fn add_flags(&mut self, term: &mut Term) {
        let changed = 1 + below(self.rng, (1 << FLAGS) - 1) as u8;
        let set = changed & if self.rng.bool() { changed } else { self.rng.u8(..) };
        *term = Term::Flagged(FlagChange { set, cleared: changed & !set }, Box::new(term.clone()));
    }

    fn when(&mut self, depth: usize) -> When {
        match below(self.rng, if depth == 0 { 1 } else { 6 }) {
            0 | 1 => When::Flag(below(self.rng, FLAGS)),
            2 | 3 => When::Not(Box::new(self.when(depth - 1))),
            4 => When::All(vec![self.when(depth - 1), self.when(depth - 1)]),
            _ => When::Any(vec![self.when(depth - 1), self.when(depth - 1)]),
        }
    }

    /// `next` is the symbol that it stands in front of. Two tokens need one.
    fn not(&mut self, next: Option<&Term>) -> Term {
        let mut tokens = used_tokens(self.grammar);
        // The runs of options have so many letters that these would crowd the others out.
        tokens.retain(|it| {
            !LETTERS.contains(&it.0) && !OPERATORS.contains(&it.0) || one_in(self.rng, 3)
        });
        tokens.extend(tokens.is_empty().then(|| used_tokens(self.grammar)).into_iter().flatten());
        let mut choices = Vec::new();
        for _ in 0..1 + below(self.rng, 2) {
            let mut terms = Vec::new();
            // A ban matters most often if it is about the tokens that can come.
            let mut coming = next.map(|it| self.leading(it, 2)).unwrap_or_default();
            for _ in 0..1 + usize::from(next.is_some() && one_in(self.rng, 3)) {
                let is_near = !coming.is_empty() && !one_in(self.rng, 4);
                let mut term = match is_near {
                    true => coming.remove(below(self.rng, coming.len())).1,
                    false => pick(self.rng, &tokens).1,
                };
                if one_in(self.rng, 6) {
                    self.add_gap(&mut term);
                }
                terms.push(term);
            }
            choices.push(terms);
        }
        Term::Not(choices)
    }

    /// Some tokens near the start of what the term matches.
    fn leading(&self, term: &Term, depth: usize) -> Vec<(usize, Term)> {
        let mut tokens = tokens_in(term);
        if let (&(Term::Rule(rule) | Term::Instance(rule, _)), 1..) = (term.bare(), depth) {
            let parts =
                self.grammar.rules[rule].arms.iter().flat_map(|arm| arm.parts.iter().take(2));
            tokens.extend(parts.flat_map(|part| self.leading(&part.term, depth - 1)));
        }
        tokens.retain(|it| !self.grammar.is_empty_token(it.0));
        tokens
    }

    fn add_not(&mut self, arm: &mut Arm) {
        if one_in(self.rng, 4) {
            return self.change_one(
                arm,
                |it| matches!(it, Term::Group(_)),
                |drawer, group| {
                    let Term::Group(choices) = group else { return };
                    let choice = below(drawer.rng, choices.len());
                    let terms = &mut choices[choice];
                    let at = below(drawer.rng, terms.len() + 1);
                    if !terms.is_empty() {
                        terms.insert(at, drawer.not(terms.get(at)));
                    }
                },
            );
        }
        let at = below(self.rng, arm.parts.len() + 1);
        let not = self.not(arm.parts.get(at).map(|it| &it.term));
        arm.parts.insert(at, unbound(not));
    }

    /// As an arm of its own or as a choice with a written token, as a semicolon would be.
    fn add_implied(&mut self, arm: &mut Arm) {
        let mut term = Term::Token(pick(self.rng, &self.grammar.implied()).0);
        if self.rng.bool() {
            let (token, written) = pick(self.rng, &used_tokens(self.grammar));
            let is_text = match self.grammar.patterns[token].role {
                Role::Named => !self.grammar.is_extern,
                role => role == Role::Undeclared,
            };
            if is_text && token >= OPERATORS.end {
                term = Term::Group(vec![vec![written], vec![term]]);
            }
        }
        let at = arm.parts.len()
            - if self.rng.bool() { 0 } else { below(self.rng, arm.parts.len() + 1) };
        let part = Part { binds_span: one_in(self.rng, 3), ..unbound(term) };
        arm.parts.insert(at, part);
        arm.has_action = true;
    }

    fn add_any(&mut self, arm: &mut Arm) {
        let mut names = lexer::ordinary(self.grammar);
        names.retain(|&it| {
            let pattern = &self.grammar.patterns[it];
            matches!(pattern.matcher, Matcher::Regex(_)) && pattern.then.is_none()
        });
        if !names.is_empty() {
            let part = Part { binds_value: true, ..unbound(Term::Any(pick(self.rng, &names))) };
            arm.parts.insert(below(self.rng, arm.parts.len() + 1), part);
            arm.has_action = true;
        }
    }

    fn add_bindings(&mut self, arm: &mut Arm) {
        let mut count = arm.variables().into_iter().max().map_or(0, |last| last + 1);
        let is_compound =
            |it: &Term| matches!(it.bare(), Term::Optional(_) | Term::List { .. } | Term::Group(_));
        for part in arm
            .parts
            .iter_mut()
            .filter(|it| is_compound(&it.term) && it.term.variables().is_empty())
        {
            self.bind(&mut part.term, &mut count);
            if !part.term.variables().is_empty() {
                (part.binds_value, part.binds_span, arm.has_action) = (false, false, true);
            }
        }
    }

    /// `count` is the number of the next variable.
    fn bind(&mut self, term: &mut Term, count: &mut usize) {
        match term {
            Term::Optional(inner) | Term::Gapped(_, inner) | Term::List { item: inner, .. } => {
                self.bind(inner, count)
            }
            Term::Group(choices) => {
                // Rules all have one type, so the choices can share a variable for them.
                let shared = std::mem::replace(count, *count + 1);
                for terms in choices {
                    if let Some(rule) = terms.iter_mut().find(|it| matches!(it, Term::Rule(_))) {
                        *rule = Term::Bound(shared, Box::new(rule.clone()));
                    }
                    terms.iter_mut().for_each(|it| self.bind(it, count));
                }
            }
            Term::Not(_) | Term::Bound(..) => {}
            _ if one_in(self.rng, 3) => {}
            _ => *term = Term::Bound(std::mem::replace(count, *count + 1), Box::new(term.clone())),
        }
    }
}
