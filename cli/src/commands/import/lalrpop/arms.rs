//! One arm: its bindings, its locations and its action.

use super::Writer;
use super::tree::{Arm, Choice, Part, Rule, Symbol, Terminal, selected};
use super::types::path_start;
use super::values::is_default;
use crate::commands::import::code::{Code, Kind};
use crate::commands::import::draft::ARM;
use crate::commands::import::spelling::{is_identifier, snake_case};
use crate::text::Names;

const RECOVERY: &str = "`!` is now `error`, which only the `recover_` methods take. Its value is \
    the `Span` of what was skipped, and the error itself is among those that the method returns.";
const EMPTY_LOCATION: &str = "Where these symbols match nothing, their location is now the end of \
    the token before, and no longer the start of the next.";
const LALRPOP_UTIL: &str = "This still refers to `lalrpop_util`. The grammar's own `Error` type \
    now stands for `ParseError`, and `Span` for `ErrorRecovery`.";

/// The variables of an arm, for each of its parts.
struct Bindings {
    values: Vec<Option<String>>,
    spans: Vec<Option<String>>,
    whole: Option<String>,
    taken: Names,
}

impl Writer<'_> {
    pub fn write_arm(&mut self, rule: &Rule, arm: &Arm) {
        self.begin(ARM, &arm.origin);
        let needed = arm.needed(rule);
        let passes_on = arm.action.as_ref().is_none_or(|it| it == "<>" && !arm.is_fallible);
        let is_text = |arm: &Arm| {
            let is_literal =
                matches!(&arm.parts[..], [only] if self.tokens.is_literal(&only.symbol));
            is_literal && arm.action.is_none()
        };
        let is_bare = passes_on
            && (rule.is_unit()
                || is_default(&arm.parts, self.tokens)
                || rule.arms.iter().all(is_text));
        let mut bindings = self.bind(arm, if is_bare { &[] } else { &needed });
        let action = (!is_bare).then(|| self.action(rule, arm, &needed, &mut bindings));
        let mut words = Vec::from_iter(bindings.whole.iter().map(|name| format!("@{name}")));
        for (place, part) in arm.parts.iter().enumerate().filter(|it| !it.1.symbol.is_location()) {
            let symbol = self.spell(&part.symbol);
            words.push(match (bindings.values[place].as_deref(), &bindings.spans[place]) {
                (None, None) => symbol,
                (Some(value), None) => format!("{value}:{symbol}"),
                (value, Some(span)) => format!("{}@{span}:{symbol}", value.unwrap_or("_")),
            });
        }
        if arm.parts.iter().all(|part| part.symbol.is_location()) {
            words.push("()".to_owned());
        }
        self.draft.arm(&words, action.as_deref());
    }

    fn spell(&mut self, symbol: &Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => self.tokens.spell(terminal),
            Symbol::Parameter(name) => name.clone(),
            Symbol::Rule(name, arguments) if arguments.is_empty() => self.names[name].clone(),
            Symbol::Rule(name, arguments) => {
                let arguments = Vec::from_iter(arguments.iter().map(|it| self.spell(it)));
                format!("{}<{}>", self.names[name], arguments.join(", "))
            }
            Symbol::Group(parts) => {
                let symbols = parts.iter().map(|it| &it.symbol).filter(|it| !it.is_location());
                format!("({})", Vec::from_iter(symbols.map(|it| self.spell(it))).join(" "))
            }
            Symbol::Repeat(item, operator) => match **item {
                Symbol::Repeat(..) => format!("({}){operator}", self.spell(item)),
                _ => format!("{}{operator}", self.spell(item)),
            },
            Symbol::Start | Symbol::End => "()".to_owned(),
            Symbol::Error => {
                self.draft.note(RECOVERY);
                "error".to_owned()
            }
        }
    }

    /// A part without a name is named after its symbol, and hides nothing that the action uses.
    fn bind(&self, arm: &Arm, needed: &[usize]) -> Bindings {
        let (code, mut taken) = (Code::of(arm.action.as_deref().unwrap_or("")), Names::default());
        let words = code.indices().filter(|&it| code.kind(it) == Some(Kind::Word));
        let parameters = self.file.header.parameters.iter().map(|it| it.name.as_str());
        let variables = arm.parts.iter().flat_map(Part::variables);
        taken.reserve(words.map(|it| code.get(it)).chain(parameters).chain(variables));
        let mut values = vec![None; arm.parts.len()];
        for &place in needed {
            values[place] = Some(match &arm.parts[place].choice {
                Choice::Named(pattern) => pattern.clone(),
                _ => taken.claim(&variable(&arm.parts[place].symbol)),
            });
        }
        Bindings { values, spans: vec![None; arm.parts.len()], whole: None, taken }
    }

    fn action(
        &mut self,
        rule: &Rule,
        arm: &Arm,
        needed: &[usize],
        bindings: &mut Bindings,
    ) -> String {
        let default = if selected(&arm.parts).len() == 1 { "<>" } else { "(<>)" };
        let action = fill_in(arm.action.as_deref().unwrap_or(default), arm, bindings);
        let action = if arm.is_fallible { self.without_parse_error(&action) } else { action };
        self.note_lalrpop_util(&action);
        let mut statements = Vec::new();
        for &place in needed.iter().filter(|&&place| arm.parts[place].symbol.is_location()) {
            let offset = self.offset(&arm.parts, place, bindings);
            let location = match self.file.location_type.as_deref() {
                None | Some("usize") => offset,
                Some(ty) => {
                    self.draft.advise(format!(
                        "Define `fn {}(offset: usize) -> {ty}` beside the grammar. Locations are \
                         made by it.",
                        super::TO_LOCATION
                    ));
                    format!("{}({offset})", super::TO_LOCATION)
                }
            };
            let pattern = bindings.values[place].as_deref().unwrap_or("_");
            statements.push(format!("let {pattern} = {location};"));
        }
        let hides = |name: &str| arm.parts.iter().any(|part| part.variables().contains(&name));
        let action = self.file.header.through_self(&action, hides, &mut statements);
        let code = Code::of(&action);
        let result = format!("Result<_, {}>", self.error_type());
        let action = match (arm.is_fallible, code.contains("return")) {
            (true, true) => code.as_call(&result) + "?",
            (true, false) => {
                statements.push(format!("let result: {result} = {action};"));
                "result?".to_owned()
            }
            (false, returns) if returns || code.contains("?") => {
                code.as_call(rule.ty.as_deref().unwrap_or("_"))
            }
            (false, _) => action.clone(),
        };
        if statements.is_empty() { action } else { Code::of(&action).block(&statements) }
    }

    /// The offset that the `@L` or `@R` at `place` stands for.
    fn offset(&mut self, parts: &[Part], place: usize, bindings: &mut Bindings) -> String {
        let is_symbol = |it: &usize| !parts[*it].symbol.is_location();
        let before = (0..place).rfind(is_symbol);
        let after = Vec::from_iter((place + 1..parts.len()).filter(is_symbol));
        let is_start = parts[place].symbol == Symbol::Start;
        let firm = after.iter().position(|&it| !self.may_be_empty(&parts[it].symbol));
        let is_empty_rule = |&it: &usize| {
            matches!(parts[it].symbol, Symbol::Rule(..)) && self.may_be_empty(&parts[it].symbol)
        };
        if match is_start {
            true => firm.is_none() && (before.is_none() || after.iter().any(is_empty_rule)),
            false => before.as_ref().is_some_and(is_empty_rule),
        } {
            self.draft.note(EMPTY_LOCATION);
        }
        let Bindings { spans, whole, taken, .. } = bindings;
        let Some(before) = before.filter(|_| !after.is_empty()) else {
            let whole = whole.get_or_insert_with(|| taken.claim("at"));
            return format!("{whole}.{}", if before.is_none() { "start" } else { "end" });
        };
        let mut span = |place: usize| {
            let name = format!("{}_at", variable(&parts[place].symbol));
            spans[place].get_or_insert_with(|| taken.claim(&name)).clone()
        };
        if !is_start {
            return format!("{}.end", span(before));
        }
        // An empty symbol lies at the token before, so the first that is not empty counts.
        let last = firm.unwrap_or(after.len() - 1);
        let mut offset = String::new();
        for span in after[..last].iter().map(|&place| span(place)) {
            offset += &format!("if {span}.start < {span}.end {{ {span}.start }} else ");
        }
        match last {
            0 => format!("{}.start", span(after[0])),
            _ => format!("{offset}{{ {}.start }}", span(after[last])),
        }
    }

    /// `ParseError::User { error: e }` is just `e`.
    fn without_parse_error(&self, action: &str) -> String {
        let code = Code::of(action);
        let edits = code.find("ParseError : :").filter_map(|at| {
            let start = path_start(&code, at);
            if code.has(at + 3, "from") && (start < at || self.imports_parse_error()) {
                return Some((start..at + 1, format!("<{}>", self.error_type())));
            }
            code.has(at + 3, "User { error").then_some(())?;
            let closer = code.after(at + 4) - 1;
            let end = closer - usize::from(code.follows(closer, ","));
            let value = if code.has(at + 6, ":") { at + 7..end } else { at + 5..end };
            Some((start..closer + 1, code.slice(value).to_owned()))
        });
        code.edited(edits)
    }

    pub fn note_lalrpop_util(&mut self, code: &str) {
        let code = Code::of(code);
        if code.contains("lalrpop_util")
            || code.mentions("ErrorRecovery")
            || code.mentions("ParseError") && self.imports_parse_error()
        {
            self.draft.note(LALRPOP_UTIL);
        }
    }

    fn imports_parse_error(&self) -> bool {
        let mut lines = self.file.prelude.iter().map(|it| &it.1);
        lines.any(|line| super::is_of_lalrpop(line) && line.contains("ParseError"))
    }
}

/// `action` with the variables for each `<>`. Like LALRPOP, this looks into strings too.
fn fill_in(action: &str, arm: &Arm, bindings: &Bindings) -> String {
    let value = |pattern: &String| Code::of(pattern).substituted(&[("mut", String::new())]);
    let values =
        Vec::from_iter(bindings.values.iter().flatten().map(|it| value(it).trim().to_owned()));
    let is_named = arm.parts.iter().any(|part| matches!(part.choice, Choice::Named(_)));
    if !is_named && action.matches("<>").count() == values.len() {
        return values.iter().fold(action.to_owned(), |action, it| action.replacen("<>", it, 1));
    }
    action.replace("<>", &values.join(", "))
}

fn variable(symbol: &Symbol) -> String {
    let name = match symbol {
        Symbol::Rule(name, arguments) if arguments.is_empty() => snake_case(name),
        Symbol::Terminal(Terminal::Name(name)) | Symbol::Parameter(name) => snake_case(name),
        Symbol::Terminal(_) => "token".to_owned(),
        Symbol::Repeat(item, '?') => variable(item),
        Symbol::Repeat(..) => "items".to_owned(),
        Symbol::Start => "start".to_owned(),
        Symbol::End => "end".to_owned(),
        Symbol::Error => "skipped".to_owned(),
        Symbol::Rule(..) | Symbol::Group(_) => "value".to_owned(),
    };
    if is_identifier(&name) { name } else { "value".to_owned() }
}
