//! Writes out what `grammar!` has no like of: levels of precedence, and conditions in macros.

use super::tree::{Arm, Fault, File, Origin, Part, Rule, Side, Symbol, Terminal};
use super::types;
use crate::commands::import::code::Code;
use crate::text::{Names, as_word, count};
use indexmap::IndexMap;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The most rules that the conditions of macros may be written out as.
const MAX_INSTANCES: usize = 10_000;

pub fn expand(file: &mut File) -> Result<(), Fault> {
    resolve(file)?;
    let mut names = Names::default();
    file.rules.iter().for_each(|rule| _ = names.claim(&rule.name));
    let rules = std::mem::take(&mut file.rules).into_iter();
    let tiers = rules.map(|rule| tiers(rule, &mut names)).collect::<Result<Vec<_>, _>>()?;
    file.rules = tiers.concat();
    specialise(file, &mut names)
}

/// Tells the names of tokens from those of rules.
fn resolve(file: &mut File) -> Result<(), Fault> {
    let arities: HashMap<String, usize> =
        file.rules.iter().map(|rule| (rule.name.clone(), rule.parameters.len())).collect();
    let conversions = file.conversions.iter().map(|it| &it.terminal);
    let tokens: HashSet<&Terminal> =
        conversions.chain(file.entries.iter().flat_map(|it| &it.terminal)).collect();
    for arm in file.rules.iter_mut().flat_map(|rule| &mut rule.arms) {
        let mut fault = None;
        arm.visit(&mut |symbol| {
            let Symbol::Rule(name, arguments) = symbol else { return };
            let token = Terminal::Name(name.clone());
            match arities.get(name) {
                Some(&arity) if arity == arguments.len() => {}
                Some(&arity) => {
                    fault = Some(format!("`{name}` takes {}", count(arity, "argument")))
                }
                None if tokens.contains(&token) && arguments.is_empty() => {
                    *symbol = Symbol::Terminal(token);
                }
                None => {
                    fault = Some(format!("this alternative has `{name}`, which is not defined"))
                }
            }
        });
        fault.map_or(Ok(()), |message| Err((arm.origin.range.clone(), message)))?;
    }
    Ok(())
}

/// One rule for each level, as in LALRPOP itself. Precedence lines would be shorter, but they rank
/// tokens and not arms, and accept more.
fn tiers(mut rule: Rule, names: &mut Names) -> Result<Vec<Rule>, Fault> {
    if rule.arms.iter().all(|arm| arm.level.is_none() && arm.side.is_none()) {
        return Ok(vec![rule]);
    }
    let mut last = None;
    for arm in &mut rule.arms {
        let message = "the first alternative needs a `#[precedence]` too";
        let inherited = arm.level.map(|level| (level, Side::All)).or(last);
        let (level, side) = inherited.ok_or((arm.origin.range.clone(), message.to_owned()))?;
        last = Some((level, arm.side.unwrap_or(side)));
        (arm.level, arm.side) = last.unzip();
    }
    let arms = std::mem::take(&mut rule.arms);
    let levels: BTreeSet<u32> = arms.iter().filter_map(|arm| arm.level).collect();
    let mut tiers: Vec<Rule> = Vec::new();
    for &level in &levels {
        let mut tier = rule.clone();
        if Some(&level) != levels.last() {
            tier.name = names.claim(&format!("{}_{level}", rule.name));
            tier.visibility.clear();
            tier.origin.comments.clear();
        }
        let tighter = tiers.last();
        for mut arm in arms.iter().filter(|arm| arm.level == Some(level)).cloned() {
            if tighter.is_none() && arm.side != Some(Side::All) {
                let message = "the lowest level cannot have an `#[assoc]`".to_owned();
                return Err((arm.origin.range, message));
            }
            point_at_tiers(&mut arm, &rule.name, &tier.name, tighter.map_or("", |it| &it.name));
            tier.arms.push(arm);
        }
        tier.arms.extend(tighter.map(|tighter| Arm {
            origin: Origin { range: rule.origin.range.clone(), ..Origin::default() },
            parts: vec![Part::plain(tighter.reference())],
            ..Arm::default()
        }));
        tiers.push(tier);
    }
    tiers.reverse();
    Ok(tiers)
}

/// Replaces each use of `rule` by the arm's `own` level or the `tighter` one.
fn point_at_tiers(arm: &mut Arm, rule: &str, own: &str, tighter: &str) {
    let (side, mut total, mut seen) = (arm.side, 0, 0);
    arm.visit(&mut |it| total += usize::from(matches!(it, Symbol::Rule(name, _) if name == rule)));
    arm.visit(&mut |symbol| {
        if let Symbol::Rule(name, _) = symbol
            && name == rule
        {
            seen += 1;
            let is_own = match side {
                Some(Side::Left) => seen == 1,
                Some(Side::Right) => seen == total,
                _ => side == Some(Side::All),
            };
            *name = if is_own { own } else { tighter }.to_owned();
        }
    });
}

/// Each macro and the place of a parameter that a condition asks about, there or further in.
fn tested_parameters(rules: &mut [Rule]) -> HashSet<(String, usize)> {
    let mut tested = HashSet::new();
    loop {
        let known = tested.len();
        for Rule { name, parameters, arms, .. } in rules.iter_mut() {
            for arm in arms {
                let mut found = Vec::from_iter(arm.condition.iter().map(|it| it.parameter.clone()));
                arm.visit(&mut |symbol| {
                    let Symbol::Rule(callee, arguments) = symbol else { return };
                    for (place, argument) in arguments.iter().enumerate() {
                        if let Symbol::Parameter(parameter) = argument
                            && tested.contains(&(callee.clone(), place))
                        {
                            found.push(parameter.clone());
                        }
                    }
                });
                let places = (0..parameters.len()).filter(|&it| found.contains(&parameters[it]));
                tested.extend(places.map(|place| (name.clone(), place)));
            }
        }
        if tested.len() == known {
            return tested;
        }
    }
}

/// A macro, and the literals for its tested parameters by their places.
type Instance = (String, Vec<(usize, String)>);

/// Makes a copy of a macro for each set of literals that its conditions meet.
fn specialise(file: &mut File, names: &mut Names) -> Result<(), Fault> {
    let tested = tested_parameters(&mut file.rules);
    let is_tested = |rule: &Rule| {
        (0..rule.parameters.len()).any(|it| tested.contains(&(rule.name.clone(), it)))
    };
    let (macros, mut rules): (Vec<Rule>, Vec<Rule>) =
        std::mem::take(&mut file.rules).into_iter().partition(is_tested);
    let mut instances: IndexMap<Instance, String> = IndexMap::new();
    let (mut next, mut made) = (0, 0);
    while let Some(rule) = rules.get_mut(next) {
        for arm in &mut rule.arms {
            let mut fault = None;
            arm.visit(&mut |symbol| {
                let Symbol::Rule(name, arguments) = symbol else { return };
                let mut literals = Vec::new();
                for (place, argument) in std::mem::take(arguments).into_iter().enumerate() {
                    match argument {
                        _ if !tested.contains(&(name.clone(), place)) => arguments.push(argument),
                        Symbol::Terminal(Terminal::Literal(text)) => literals.push((place, text)),
                        _ => fault = Some(format!("a condition of `{name}` needs a literal here")),
                    }
                }
                if !literals.is_empty() {
                    let suffix: String =
                        literals.iter().map(|it| format!("_{}", as_word(&it.1))).collect();
                    let instance = instances.entry((name.clone(), literals));
                    *name =
                        instance.or_insert_with(|| names.claim(&format!("{name}{suffix}"))).clone();
                }
            });
            if instances.len() > MAX_INSTANCES {
                fault = Some(format!("the conditions need more than {MAX_INSTANCES} rules"));
            }
            fault.map_or(Ok(()), |message| Err((arm.origin.range.clone(), message)))?;
        }
        for ((original, literals), name) in &instances[made..] {
            let originals = macros.iter().filter(|rule| rule.name == *original);
            rules.extend(originals.map(|rule| instance(file, rule, name, literals)));
        }
        (next, made) = (next + 1, instances.len());
    }
    for rule in macros.iter().filter(|rule| instances.keys().all(|it| it.0 != rule.name)) {
        file.dropped.push((rule.origin.range.start, rule.name.clone()));
    }
    rules.sort_by_key(|rule| rule.origin.range.start);
    file.rules = rules;
    Ok(())
}

fn instance(file: &File, original: &Rule, name: &str, literals: &[(usize, String)]) -> Rule {
    let mut rule = Rule { name: name.to_owned(), ..original.clone() };
    for (place, text) in literals.iter().rev() {
        let (parameter, literal) =
            (rule.parameters.remove(*place), Terminal::Literal(text.clone()));
        let ty = [(parameter.as_str(), types::of_terminal(file, &literal))];
        rule.ty = rule.ty.map(|it| Code::of(&it).substituted(&ty));
        rule.arms.retain(|arm| {
            let condition = arm.condition.as_ref().filter(|it| it.parameter == parameter);
            condition.is_none_or(|it| it.regex.is_match(text) == it.must_match)
        });
        let mut replace = |symbol: &mut Symbol| {
            if matches!(symbol, Symbol::Parameter(name) if *name == parameter) {
                *symbol = Symbol::Terminal(literal.clone());
            }
        };
        rule.arms.iter_mut().for_each(|arm| arm.visit(&mut replace));
    }
    rule
}
