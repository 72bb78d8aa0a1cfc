//! Each fix for a random grammar is pasted into its text, and must do what it says.

use crate::language::{Language, short_sentences};
use crate::paste::Source;
use crate::text;
use sentential_core::compile::Compiled;
use sentential_core::diagnostic::Severity;
use sentential_core::explain::{Decision, Edit, Explanation, Fix, Loss};
use sentential_core::grammar::{Grammar, Prefer, Symbol, TokenId};
use sentential_core::lr::{Action, Construction, Table};
use sentential_core::machine::attempt::Attempt;
use sentential_core::machine::options::Algorithm;
use sentential_tests::earley::Earley;
use sentential_tests::notation::{overridden_precedence, precedence_lines};
use sentential_tests::random::{self, Rng};
use std::collections::BTreeMap;

type Tally = BTreeMap<&'static str, usize>;

/// A random grammar, with some declarations, options, groups and lists.
fn draw(rng: &mut Rng, algorithms: &[&str]) -> Source {
    let mut grammar = random::grammar(rng);
    if rng.one_in(3) {
        random::add_precedence(rng, &mut grammar);
    }
    let has_sugar = rng.one_in(2);
    let spell = |symbol: Symbol| match symbol {
        Symbol::Token(_) => format!("{:?}", grammar.name(symbol)),
        Symbol::Rule(_) => grammar.name(symbol).to_lowercase(),
    };
    let mut items = String::new();
    for (keyword, tokens) in precedence_lines(&grammar) {
        let names: Vec<String> = tokens.into_iter().map(|token| spell(token.into())).collect();
        items += &format!("{keyword} {};", names.join(" "));
    }
    for rule in grammar.rules() {
        let arms = grammar.alternatives(rule).iter().map(|&id| {
            let production = grammar.production(id);
            let token = overridden_precedence(&grammar, id);
            let mut words =
                Vec::from_iter(token.map(|it| format!("#[prec({})]", spell(it.into()))));
            let side =
                production.prefer.map(|it| if it == Prefer::Shift { "shift" } else { "reduce" });
            words.extend(side.map(|side| format!("#[prefer({side})]")));
            for &symbol in &production.symbols {
                let forms = ["@?", "@+", "@*", "(@ | #)", "(@ #)*", "(@ | # @)+", "@ ++ #"];
                let form = if has_sugar && rng.one_in(4) { rng.pick(&forms) } else { "@" };
                let token = TokenId::new(1 + rng.below(grammar.tokens().len() - 1));
                words.push(form.replace('#', &spell(token.into())).replace('@', &spell(symbol)));
            }
            words.extend(production.symbols.is_empty().then(|| "()".to_owned()));
            words.join(" ")
        });
        let visibility = if grammar.starts().contains(&rule) { "pub " } else { "" };
        let arms = arms.collect::<Vec<_>>().join(", ");
        items += &format!("{visibility}rule {} {{ {arms} }}", spell(rule.into()));
    }
    Source::new(rng.pick(algorithms), &items)
}

fn language<'g>(source: &Source, compiled: &'g Compiled) -> Language<'g> {
    Language::new(&compiled.lowered.grammar, Algorithm::named(&source.algorithm).unwrap())
}

/// Without the declarations that decide nothing, so that any warning of that is a fix's fault.
fn tidied(source: &Source, compiled: &Compiled) -> Source {
    let (grammar, sites) = (&compiled.lowered.grammar, &compiled.lowered.origins.productions);
    let choices = match language(source, compiled).attempt {
        Attempt::Lr(lr) => lr.table.settled().iter().map(|it| (it.production, it.token)).collect(),
        Attempt::Ll(ll) => ll.resolved,
        _ => Vec::new(),
    };
    let mut edit = Edit::default();
    edit.needless_precedences.extend(grammar.tokens().filter(|&token| {
        !choices.iter().any(|&(id, next)| {
            let production = grammar.production(id);
            production.prefer.is_none()
                && (next == token || production.precedence_token == Some(token))
        })
    }));
    edit.needless_preferences.extend(grammar.productions().filter(|&id| {
        grammar.production(id).prefer.is_some()
            && !choices.iter().any(|choice| sites[choice.0.index()].site == sites[id.index()].site)
    }));
    source.pasted(compiled, &edit)
}

fn has_only_conflicts(compiled: &Compiled) -> bool {
    let errors = compiled.diagnostics.iter().filter(|it| it.severity == Severity::Error);
    errors.count() == compiled.explanations.len()
}

/// Prints a grammar when a check on it fails.
struct Case(String);

impl Drop for Case {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0);
        }
    }
}

fn is_plain(grammar: &Grammar) -> bool {
    grammar.tokens().all(|token| grammar.precedence(token).is_none())
        && grammar.productions().all(|id| grammar.production(id).prefer.is_none())
}

fn check_loss(before: (&Source, &Compiled), after: &Language<'_>, loss: &Loss, tally: &mut Tally) {
    let grammar = &before.1.lowered.grammar;
    let (earley, before) = (Earley::new(grammar), language(before.0, before.1));
    let had = |start, tokens: &[_]| match is_plain(grammar) {
        true => Some(earley.accepts(start, tokens)),
        false => before.has(start, tokens),
    };
    let is_lost = |start, tokens: &[_]| {
        after.has(start, tokens) == Some(false) && had(start, tokens) == Some(true)
    };
    let lost = || {
        grammar.starts().iter().find_map(|&start| {
            short_sentences(grammar, start, 8).into_iter().find(|tokens| is_lost(start, tokens))
        })
    };
    let verdict = match loss {
        Loss::Found(start, tokens) => {
            assert!(earley.accepts(*start, tokens));
            assert!(had(*start, tokens) != Some(false) && after.has(*start, tokens) != Some(true));
            "loses"
        }
        Loss::Impossible => {
            assert_eq!(lost(), None);
            "keeps"
        }
        Loss::NotFound => lost().map_or("found no loss", |_| "missed a loss"),
    };
    *tally.entry(verdict).or_default() += 1;
}

/// Whether the canonical table has each of the example's two moves, at its point. The example
/// knows nothing of the grammar's declarations, so the table may not get there.
fn open_readings(grammar: &Grammar, explanation: &Explanation) -> Option<[bool; 2]> {
    let derivation = &explanation.derivations[0].derivation;
    let (mut grammar, root) = (grammar.clone(), derivation.root(grammar)?);
    grammar.add_start(root);
    let table = Table::new(&grammar, Construction::Lr1).unwrap();
    let before = derivation.leaves().0;
    let state = before.iter().try_fold(table.start(root)?, |state, symbol| match *symbol {
        Symbol::Rule(rule) => table.goto(state, rule),
        Symbol::Token(token) => table.shifts(state).iter().find(|it| it.0 == token).map(|it| it.1),
    })?;
    Some(explanation.derivations.each_ref().map(|side| {
        table.actions(state, explanation.token).any(|action| match side.step {
            Decision::End => side.production.map(Action::Reduce) == Some(action),
            _ => matches!(action, Action::Shift(_)),
        })
    }))
}

/// The pasted source, and what it gives.
fn check_fix(
    (source, compiled): (&Source, &Compiled),
    explanation: &Explanation,
    fix: &Fix,
    tally: &mut Tally,
) -> (Source, Compiled) {
    let pasted = source.pasted(compiled, &fix.edit);
    let after = pasted.compile();
    let messages: Vec<String> = after.diagnostics.iter().map(text).collect();
    let _case = Case(format!("{fix:?} gives\n{}{}", pasted.text(), messages.join("\n")));
    assert!(has_only_conflicts(&after));
    assert!(after.parser.is_some() || !fix.accepts_grammar && compiled.explanations.len() > 1);
    let is_old = |message: &String| compiled.diagnostics.iter().any(|old| old.message == *message);
    assert!(
        after.diagnostics.iter().all(|it| it.severity == Severity::Error || is_old(&it.message))
    );

    check_loss((source, compiled), &language(&pasted, &after), &fix.loss, tally);
    // A canonical table keeps forks, and preferences among reductions, as conflicts.
    let [first, second] = &explanation.derivations;
    if let Some(reading) = fix.reading
        && (first.step != second.step && fix.edit.inline.is_empty() && !fix.edit.forks())
        && open_readings(&compiled.lowered.grammar, explanation) == Some([true; 2])
        && let Some(open) = open_readings(&after.lowered.grammar, explanation)
    {
        assert_eq!(open, [reading == 0, reading == 1]);
        *tally.entry("picks").or_default() += 1;
    }
    let kinds = [("forks", fix.edit.forks()), ("inlines", !fix.edit.inline.is_empty())];
    for (kind, is_so) in kinds.into_iter().chain([("declares", !fix.edit.lines.is_empty())]) {
        *tally.entry(kind).or_default() += usize::from(is_so);
    }
    (pasted, after)
}

/// Checks every fix of one cause, takes the first, and goes on until the grammar builds.
fn follow_the_advice(seeds: std::ops::Range<u64>, algorithms: &[&str]) -> Tally {
    let mut tally = Tally::new();
    for seed in seeds {
        let mut rng = Rng::new(seed);
        let drawn = draw(&mut rng, algorithms);
        let compiled = drawn.compile();
        if !has_only_conflicts(&compiled) || !(1..=4).contains(&compiled.explanations.len()) {
            continue;
        }
        let mut source = tidied(&drawn, &compiled);
        let mut compiled = source.compile();
        let mut case = Case(format!("seed {seed} went through"));
        for round in 0.. {
            case.0 += &format!("\n{}", source.text());
            if compiled.parser.is_some() {
                break;
            }
            assert!(round < 12, "the advice goes round in circles");
            let explanation = &compiled.explanations[rng.below(compiled.explanations.len())];
            // A fork needs LR, to which the declarations may mean something else than to LL.
            let grammar = &compiled.lowered.grammar;
            let may_differ = source.algorithm.starts_with("ll") && !is_plain(grammar);
            assert!(!explanation.fixes[0].loses_inputs() || may_differ);
            assert!(explanation.fixes.is_sorted_by_key(Fix::loses_inputs));
            let fixes = explanation.fixes.iter();
            let checked =
                fixes.map(|fix| check_fix((&source, &compiled), explanation, fix, &mut tally));
            (source, compiled) = checked.collect::<Vec<_>>().swap_remove(0);
        }
    }
    tally
}

fn assert_thorough(tally: &Tally) {
    println!("{tally:?}");
    let count = |name| tally.get(name).copied().unwrap_or(0);
    let kinds = ["keeps", "loses", "found no loss", "picks", "forks", "inlines", "declares"];
    assert!(kinds.into_iter().all(|kind| count(kind) >= 3), "{tally:?}");
    assert!(20 * count("missed a loss") <= count("loses"), "{tally:?}");
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    let number = |name| std::env::var(name).ok().map(|value| value.parse().unwrap());
    let first = number("SENTENTIAL_SEED").unwrap_or(0);
    first..first + number("SENTENTIAL_FIXES").unwrap_or(count)
}

#[test]
fn lr_fixes_do_what_they_say() {
    let algorithms = ["ielr", "ielr", "ielr", "lalr", "slr", "lr0", "lr1", "lr(2)"];
    assert_thorough(&follow_the_advice(seeds(200), &algorithms));
}

#[test]
fn ll_fixes_do_what_they_say() {
    assert_thorough(&follow_the_advice(seeds(200), &["ll1", "ll1", "ll(2)"]));
}
