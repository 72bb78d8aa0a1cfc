//! Respells the lazy repeats of lrlex's regexes, as a token here is the longest match.

use crate::read::bnf::classes;
use regex_syntax::ast::{self, Ast, RepetitionKind};
use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

pub fn literal(regex: &Hir) -> Option<String> {
    let HirKind::Literal(bytes) = regex.kind() else { return None };
    String::from_utf8(bytes.0.to_vec()).ok()
}

/// `/\*.*?\*/` is `"/*" .. "*/"`.
pub fn delimited(regex: &Hir) -> Option<String> {
    let HirKind::Concat(parts) = regex.kind() else { return None };
    let [open, middle, close] = &parts[..] else { return None };
    let middle = if let HirKind::Capture(group) = middle.kind() { &group.sub } else { middle };
    let HirKind::Repetition(repeat) = middle.kind() else { return None };
    let is_anything = class(&repeat.sub)? == classes::between('\0', char::MAX);
    (is_anything && (repeat.min, repeat.max, repeat.greedy) == (0, None, false)).then_some(())?;
    Some(format!("{:?} .. {:?}", literal(open)?, literal(close)?))
}

/// `'.*?'` is `'[^']*'`, and `#.*?$` is `#[^\n]*`. The repeat is of one character, and what follows
/// it is one character, the end of a line, or text whose start it cannot match.
pub fn greedy(regex: &str) -> Option<String> {
    let tree = ast::parse::Parser::new().parse(regex).ok()?;
    let Ast::Concat(parts) = &tree else { return None };
    let text = |part: &Ast| &regex[part.span().start.offset..part.span().end.offset];
    let flags: String =
        parts.asts.iter().filter(|it| matches!(it, Ast::Flags(_))).map(text).collect();
    let parse = |text: &str| regex_syntax::parse(&format!("{flags}{text}")).ok();
    let (place, repeat) = parts.asts.iter().rev().find_map(|part| {
        let inner = if let Ast::Group(group) = part { &group.ast } else { part };
        let Ast::Repetition(repeat) = inner else { return None };
        let has_flags = matches!(part, Ast::Group(group) if group.flags().is_some());
        let is_plain = !has_flags && !flags.contains(['x', 'U']);
        (is_plain && repeat.op.kind != RepetitionKind::ZeroOrOne).then_some((part.span(), repeat))
    })?;
    let (before, after) = (&regex[..place.start.offset], &regex[place.end.offset..]);
    let item = class(&parse(text(&repeat.ast))?)?;
    let line_end = classes::between('\n', '\n');
    let (stops, ends_there, after) = match after {
        "$" => (line_end, true, ""),
        r"\r?\n" if classes::contains(&item, '\r') => (line_end, true, r"\n"),
        _ => match (class(&parse(after)?), literal(&parse(after)?)) {
            (Some(stops), _) => (stops, true, after),
            (None, text) => (text?.chars().next().map(|c| classes::between(c, c))?, false, after),
        },
    };
    let mut rest = item.clone();
    rest.difference(&stops);
    // Without its `$`, a repeat that can stop elsewhere would match more.
    let loses_anchor = after.is_empty() && classes::spell(&rest) != r"[^\n]";
    let is_settled = rest == item || ends_there && !repeat.greedy;
    if loses_anchor || !is_settled || rest.ranges().is_empty() || repeat.greedy && !after.is_empty()
    {
        return None;
    }
    let repeated = match repeat.op.kind {
        RepetitionKind::ZeroOrMore => format!("{}*", classes::spell(&rest)),
        RepetitionKind::OneOrMore if rest == item => format!("{}+", classes::spell(&rest)),
        RepetitionKind::OneOrMore => format!("{}{}*", classes::spell(&item), classes::spell(&rest)),
        _ => return None,
    };
    let whole = format!("{before}{repeated}{after}");
    let is_same = |it: &&str| regex_syntax::parse(it).ok() == regex_syntax::parse(&whole).ok();
    Some(whole.strip_prefix("(?s)").filter(is_same).unwrap_or(&whole).to_owned())
}

/// The characters that `regex` matches, if it always matches one.
fn class(regex: &Hir) -> Option<ClassUnicode> {
    match regex.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Capture(group) => class(&group.sub),
        HirKind::Alternation(choices) => {
            choices.iter().try_fold(ClassUnicode::empty(), |mut all, choice| {
                all.union(&class(choice)?);
                Some(all)
            })
        }
        _ => literal(regex)?.parse().ok().map(|only| classes::between(only, only)),
    }
}
