//! Reads one alternative of a LALRPOP rule: its symbols, its condition and its action.

use super::cursor::{Cursor, Parsed};
use super::tree::{Arm, Choice, Condition, Part, Symbol, Terminal};
use crate::commands::import::code::Kind;

/// As in the macro.
const MAX_NESTING: usize = 64;

pub fn arm(cursor: &mut Cursor, parameters: &[String]) -> Parsed<Arm> {
    let mut arm = Arm { parts: parts(cursor, parameters, 0)?, ..Arm::default() };
    if cursor.eat("if") {
        arm.condition = Some(condition(cursor, parameters)?);
    }
    if cursor.eat("= >") {
        arm.is_fallible = cursor.eat("?");
        match cursor.is_at("@") {
            true => {
                arm.parts.iter_mut().for_each(|part| part.choice = Choice::Plain);
                arm.parts.push(Part { choice: Choice::Chosen, symbol: atom(cursor, &[], 0)? });
            }
            false => {
                let code = cursor.rust(&[",", ";"]);
                arm.action = Some(if code.is_empty() { "()" } else { code }.to_owned());
            }
        }
    } else if arm.parts.is_empty() {
        return cursor.expected("a symbol or `=>`");
    }
    Ok(arm)
}

fn condition(cursor: &mut Cursor, parameters: &[String]) -> Parsed<Condition> {
    if !parameters.iter().any(|it| it == cursor.peek(0)) {
        return cursor.expected("a parameter of this macro");
    }
    let parameter = cursor.name("a parameter")?;
    let Some(operator) = ["= =", "! =", "~ ~", "! ~"].into_iter().find(|it| cursor.eat(it)) else {
        return cursor.expected("`==`, `!=`, `~~` or `!~`");
    };
    let (range, text) = (cursor.here(), cursor.string()?);
    let regex = if operator.ends_with('~') { text } else { format!("^{}$", regex::escape(&text)) };
    let regex = regex::Regex::new(&regex).map_err(|_| (range, "this is no valid regex".into()))?;
    Ok(Condition { parameter, regex, must_match: !operator.starts_with('!') })
}

fn parts(cursor: &mut Cursor, parameters: &[String], depth: usize) -> Parsed<Vec<Part>> {
    let mut parts = Vec::new();
    while !["", ",", ";", ")", "}", "=", "if"].contains(&cursor.peek(0)) {
        parts.push(part(cursor, parameters, depth)?);
    }
    Ok(parts)
}

fn part(cursor: &mut Cursor, parameters: &[String], depth: usize) -> Parsed<Part> {
    if !cursor.eat("<") {
        return symbol(cursor, parameters, depth).map(Part::plain);
    }
    let end = cursor.code.after(cursor.at + usize::from(cursor.is_at("mut")));
    let mut choice = Choice::Chosen;
    if cursor.code.has(end, ":") {
        choice = Choice::Named(cursor.take(end).to_owned());
        cursor.expect(":")?;
    }
    let symbol = symbol(cursor, parameters, depth)?;
    cursor.expect(">")?;
    Ok(Part { choice, symbol })
}

fn symbol(cursor: &mut Cursor, parameters: &[String], depth: usize) -> Parsed<Symbol> {
    let operators = ["?", "*", "+"];
    let mut symbol = atom(cursor, parameters, depth)?;
    let mut height = height(&symbol);
    while let Some(operator) = operators.into_iter().find(|it| cursor.eat(it)) {
        height += 1;
        check_depth(cursor, depth + height)?;
        symbol = Symbol::Repeat(Box::new(symbol), char::from(operator.as_bytes()[0]));
    }
    Ok(symbol)
}

fn height(symbol: &Symbol) -> usize {
    let within = match symbol {
        Symbol::Rule(_, arguments) => arguments.iter().map(height).max(),
        Symbol::Group(parts) => parts.iter().map(|part| height(&part.symbol)).max(),
        Symbol::Repeat(item, _) => Some(height(item)),
        _ => None,
    };
    within.map_or(0, |height| height + 1)
}

fn check_depth(cursor: &Cursor, depth: usize) -> Parsed {
    match depth > MAX_NESTING {
        true => Err((cursor.here(), format!("symbols are nested more than {MAX_NESTING} deep"))),
        false => Ok(()),
    }
}

fn atom(cursor: &mut Cursor, parameters: &[String], depth: usize) -> Parsed<Symbol> {
    check_depth(cursor, depth)?;
    let marks = [("@ L", Symbol::Start), ("@ R", Symbol::End), ("!", Symbol::Error)];
    if let Some((_, symbol)) = marks.into_iter().find(|it| cursor.eat(it.0)) {
        return Ok(symbol);
    }
    if cursor.eat("(") {
        let parts = parts(cursor, parameters, depth + 1)?;
        return cursor.expect(")").map(|()| Symbol::Group(parts));
    }
    // Only a `<` that touches the name opens its arguments.
    let has_arguments = cursor.code.kind(cursor.at) == Some(Kind::Word)
        && cursor.peek(1) == "<"
        && cursor.code.gap(cursor.at + 1).is_empty();
    Ok(match cursor.terminal("a symbol")? {
        Terminal::Name(name) if has_arguments => {
            cursor.expect("<")?;
            let argument = |cursor: &mut Cursor| Ok(part(cursor, parameters, depth + 1)?.symbol);
            Symbol::Rule(name, cursor.list(">", argument)?)
        }
        Terminal::Name(name) if parameters.contains(&name) => Symbol::Parameter(name),
        Terminal::Name(name) => Symbol::Rule(name, Vec::new()),
        terminal => Symbol::Terminal(terminal),
    })
}
