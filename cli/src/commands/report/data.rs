//! The sets, states and tables as compact JSON, from which the page's script draws what is in view.
//!
//! A symbol is a token's index, or a rule's plus the number of tokens. Each distinct token set is
//! stored once. Sets and shifts are stored as runs, since keywords come in long consecutive ones.

use crate::commands::states;
use indexmap::{IndexMap, IndexSet};
use sentential_core::analysis::Analysis;
use sentential_core::diagnostic::names;
use sentential_core::grammar::{Grammar, StateId, Symbol, TokenId, TokenSet};
use sentential_core::{ll, lr};
use serde_json::{Value, json};

struct Encoder<'a> {
    grammar: &'a Grammar,
    sets: IndexSet<TokenSet>,
}

pub fn encode(grammar: &Grammar, table: Option<&lr::Table>) -> String {
    let (analysis, predictions) = (Analysis::new(grammar), ll::Table::new(grammar));
    let mut encoder = Encoder { grammar, sets: IndexSet::new() };
    let rules = grammar.rules().map(|rule| {
        json!({
            "nullable": analysis.nullable(rule),
            "first": encoder.set(analysis.first(rule)),
            "follow": encoder.set(analysis.follow(rule)),
        })
    });
    let rules: Vec<Value> = rules.collect();
    let productions = grammar.productions().map(|id| {
        let production = grammar.production(id);
        let symbols: Vec<usize> = production.symbols.iter().map(|&s| encoder.symbol(s)).collect();
        let predict = encoder.set(predictions.predict(id));
        let mut entry =
            json!({ "rule": production.rule.index(), "symbols": symbols, "predict": predict });
        let restrictions = Vec::from_iter(names::restrictions(grammar, id));
        if !restrictions.is_empty() {
            entry["restrictions"] = json!(restrictions);
        }
        entry
    });
    let productions: Vec<Value> = productions.collect();
    let states: Vec<Value> = table
        .map(|table| table.states().map(|state| encoder.state(table, state)).collect())
        .unwrap_or_default();
    let symbols = grammar.tokens().map(Symbol::Token).chain(grammar.rules().map(Symbol::Rule));
    let sets = encoder.sets.iter().map(|set| runs(set.iter().map(|token| [token.index()])));
    let data = json!({
        "names": symbols.map(|symbol| grammar.name(symbol)).collect::<Vec<_>>(),
        "tokens": grammar.tokens().len(),
        "sets": sets.collect::<Vec<_>>(),
        "rules": rules,
        "productions": productions,
        "states": states,
    });
    // Nothing in a `<script>` element may look like markup.
    data.to_string().replace('<', "\\u003c")
}

impl Encoder<'_> {
    fn set(&mut self, set: &TokenSet) -> usize {
        self.sets.get_index_of(set).unwrap_or_else(|| self.sets.insert_full(set.clone()).0)
    }

    fn symbol(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Rule(rule) => self.grammar.tokens().len() + rule.index(),
        }
    }

    fn state(&mut self, table: &lr::Table, state: StateId) -> Value {
        // The closure's items of one rule share their lookaheads, so the rule stands for them all.
        let (mut kernel, mut closure) = (Vec::new(), IndexMap::new());
        let mut reductions = Vec::new();
        for item in table.items(state) {
            if let Some(id) = item.production
                && item.dot == self.grammar.production(id).symbols.len()
            {
                let mut tokens = self.grammar.token_set();
                let reduces =
                    |&on: &TokenId| table.actions(state, on).any(|a| a == lr::Action::Reduce(id));
                item.lookaheads.iter().filter(reduces).for_each(|token| _ = tokens.insert(token));
                reductions.push([id.index(), self.set(&tokens)]);
            }
            if item.is_kernel() {
                let production = item.production.map(|id| id.index());
                kernel.push(json!([
                    production,
                    item.rule.index(),
                    item.dot,
                    self.set(&item.lookaheads)
                ]));
            } else {
                closure.entry(item.rule.index()).or_insert_with(|| self.set(&item.lookaheads));
            }
        }
        reductions.sort_unstable();
        let shifts = table.shifts(state).iter().map(|&(on, to)| [on.index(), to.index()]);
        let gotos = table.gotos(state).iter().map(|&(on, to)| [self.symbol(on.into()), to.index()]);
        json!({
            "kernel": kernel,
            "closure": closure.into_iter().collect::<Vec<_>>(),
            "edges": runs(shifts.chain(gotos)),
            "reductions": reductions,
            "accepts": table.action(state, TokenId::END) == Some(lr::Action::Accept),
            "conflict": table.conflicts().binary_search_by_key(&state, |found| found.state).is_ok(),
            "settled": states::settled(table, state),
        })
    }
}

/// For each run of entries whose numbers all go up by one: its first entry, and then its length.
fn runs<const N: usize>(entries: impl Iterator<Item = [usize; N]>) -> Vec<usize> {
    let (mut flat, mut expected) = (Vec::new(), None);
    for entry in entries {
        match flat.last_mut() {
            Some(length) if expected == Some(entry) => *length += 1,
            _ => flat.extend(entry.into_iter().chain([1])),
        }
        expected = Some(entry.map(|number| number + 1));
    }
    flat
}
