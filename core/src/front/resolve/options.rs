//! The parser struct and its `#[parser(...)]`.

use super::attributes::{allows_unused, arguments, malformed};
use super::{twice, with_choices};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::ParserStruct;
use crate::front::syntax::{Cursor, Header, Name, Parsed, Report, is_keyword};
use crate::machine::options::{Algorithm, ExpectedConflicts, MAX_LOOKAHEAD, Optimize, Options};
use proc_macro2::{Delimiter, Ident, TokenStream};
use quote::quote;

const OPTIONS: [&str; 9] =
    ["ll", "lr", "conflicts", "ignore_case", "bytes", "max_depth", "optimize", "tree", "crate"];

pub struct Settings {
    pub parser: ParserStruct,
    pub options: Options,
    pub name_site: Site,
    pub ignore_case_site: Option<Site>,
    pub bytes_site: Option<Site>,
    pub tree: Option<TreeOption>,
    pub allows_unused: bool,
    visibility: TokenStream,
}

/// `tree = module`
pub struct TreeOption {
    pub site: Site,
    pub module: Ident,
    pub visibility: TokenStream,
}

pub fn read(header: Header, report: &mut Report) -> Settings {
    let mut settings = Settings {
        parser: ParserStruct {
            item: TokenStream::new(),
            conditions: TokenStream::new(),
            name: header.name.ident,
            generics: header.generics,
            runtime: quote!(::sentential),
        },
        options: Options { algorithm_site: header.name.site, ..Options::default() },
        name_site: header.name.site,
        ignore_case_site: None,
        bytes_site: None,
        tree: None,
        visibility: header.visibility,
        allows_unused: header.attributes.iter().any(allows_unused),
    };
    let mut seen = Vec::new();
    for attribute in header.attributes {
        if attribute.name.text == "cfg" {
            settings.parser.conditions.extend(attribute.tokens.clone());
        }
        if attribute.name.text != "parser" {
            settings.parser.item.extend(attribute.tokens);
            continue;
        }
        let mut cursor = arguments(&attribute, report);
        match cursor.enter(Delimiter::Parenthesis) {
            Some(mut list) => option_list(&mut list, &mut settings, &mut seen),
            None => cursor.report.add(malformed(attribute.site, "#[parser(lalr)]")),
        }
    }
    settings.parser.item.extend(header.item);
    if let (Algorithm::Ll(_), Some(conflicts)) =
        (settings.options.algorithm, settings.options.conflicts)
    {
        settings.options.conflicts = None;
        report.add(
            Diagnostic::error(
                conflicts.site,
                "`conflicts` counts LR conflicts, and this parser is LL",
            )
            .help("settle an LL conflict with `#[prefer(shift)]` on the shorter arm"),
        );
    }
    settings
}

fn option_list(cursor: &mut Cursor, settings: &mut Settings, seen: &mut Vec<Name>) {
    while !cursor.at_end() {
        cursor.open_fragment();
        let parsed = option(cursor, settings, seen).and_then(|()| separator(cursor));
        if cursor.report.keep(parsed).is_none() {
            while !cursor.at_end() && !cursor.eat(',') {
                cursor.position += 1;
            }
        }
    }
}

fn separator(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.at_end() { Ok(()) } else { cursor.expect(',') }
}

fn option(cursor: &mut Cursor, settings: &mut Settings, seen: &mut Vec<Name>) -> Parsed<()> {
    let start = cursor.position;
    let mut name = cursor.name("an option")?;
    let options = &mut settings.options;
    if let Some(algorithm) = algorithm(cursor, &name)? {
        let site = cursor.site_from(start);
        if seen.iter().any(|first| first.text == "algorithm") {
            return Err(Diagnostic::error(site, "a parser has only one algorithm")
                .label(options.algorithm_site, "the first algorithm is chosen here"));
        }
        (options.algorithm, options.algorithm_site) = (algorithm, site);
        name.text = "algorithm".to_owned();
        seen.push(name);
        return Ok(());
    }
    if !OPTIONS.contains(&&*name.text) {
        let error = Diagnostic::error(name.site, format!("unknown option `{}`", name.text));
        let plain = Algorithm::all().filter(|algorithm| algorithm.lookahead() == 1);
        let algorithms: Vec<String> = plain.map(|algorithm| algorithm.to_string()).collect();
        let known: Vec<&str> = algorithms.iter().map(String::as_str).chain(OPTIONS).collect();
        return Err(with_choices(error, &name.text, &known));
    }
    once(&name, seen)?;
    match &*name.text {
        "ignore_case" => (options.ignore_case, settings.ignore_case_site) = (true, Some(name.site)),
        "bytes" => settings.bytes_site = Some(name.site),
        "conflicts" => options.conflicts = Some(conflicts(cursor, start)?),
        "max_depth" => options.max_depth = Some(count(cursor, 1)?),
        "optimize" => options.optimize = Some(optimize(cursor)?),
        "tree" => {
            let (module, visibility) = (module(cursor)?, settings.visibility.clone());
            settings.tree = Some(TreeOption { site: cursor.site_from(start), module, visibility });
        }
        _ => settings.parser.runtime = path(cursor)?,
    }
    Ok(())
}

fn once(name: &Name, seen: &mut Vec<Name>) -> Parsed<()> {
    if let Some(first) = seen.iter().find(|first| first.text == name.text) {
        return Err(twice(&name.text, "given", name.site, first.site));
    }
    seen.push(name.clone());
    Ok(())
}

fn algorithm(cursor: &mut Cursor, name: &Name) -> Parsed<Option<Algorithm>> {
    Ok(match &*name.text {
        family @ ("ll" | "lr") => Algorithm::named(&format!("{family}({})", lookahead(cursor)?)),
        name => Algorithm::named(name),
    })
}

fn lookahead(cursor: &mut Cursor) -> Parsed<usize> {
    let Some(mut inner) = cursor.enter(Delimiter::Parenthesis) else {
        return Err(cursor.expected("a lookahead such as `(2)`"));
    };
    let (k, site) = inner.integer()?;
    inner.expect_end("`)`")?;
    usize::try_from(k).ok().filter(|k| (1..=MAX_LOOKAHEAD).contains(k)).ok_or_else(|| {
        Diagnostic::error(site, format!("the lookahead must be from 1 to {MAX_LOOKAHEAD} tokens"))
    })
}

fn conflicts(cursor: &mut Cursor, start: usize) -> Parsed<ExpectedConflicts> {
    let Some(mut inner) = cursor.enter(Delimiter::Parenthesis) else {
        return Err(cursor.expected("counts such as `(shift_reduce = 1)`"));
    };
    let mut expected = ExpectedConflicts::default();
    let mut seen = Vec::new();
    while !inner.at_end() {
        let name = inner.name("`shift_reduce` or `reduce_reduce`")?;
        once(&name, &mut seen)?;
        match &*name.text {
            "shift_reduce" => expected.shift_reduce = count(&mut inner, 0)?,
            "reduce_reduce" => expected.reduce_reduce = count(&mut inner, 0)?,
            other => {
                let error =
                    Diagnostic::error(name.site, format!("unknown kind of conflict `{other}`"));
                return Err(with_choices(error, other, &["shift_reduce", "reduce_reduce"]));
            }
        }
        separator(&mut inner)?;
    }
    Ok(ExpectedConflicts { site: cursor.site_from(start), ..expected })
}

/// `= N`
fn count(cursor: &mut Cursor, least: usize) -> Parsed<usize> {
    cursor.expect('=')?;
    let (value, site) = cursor.integer()?;
    let count = usize::try_from(value).ok().filter(|&count| count >= least);
    count.ok_or_else(|| Diagnostic::error(site, format!("this number must be at least {least}")))
}

fn optimize(cursor: &mut Cursor) -> Parsed<Optimize> {
    cursor.expect('=')?;
    if cursor.eat_word("speed") {
        Ok(Optimize::Speed)
    } else if cursor.eat_word("size") {
        Ok(Optimize::Size)
    } else {
        Err(cursor.expected("`speed` or `size`"))
    }
}

fn module(cursor: &mut Cursor) -> Parsed<Ident> {
    if !cursor.eat('=') {
        return Err(cursor.expected("`=`").help("name the module to declare: `tree = syntax`"));
    }
    cursor.open_fragment();
    let name = cursor.name("the name of a module")?;
    if is_keyword(&name.ident.to_string()) {
        let message = format!("`{}` is a keyword, so it cannot name a module", name.text);
        return Err(Diagnostic::error(name.site, message));
    }
    Ok(name.ident)
}

fn path(cursor: &mut Cursor) -> Parsed<TokenStream> {
    cursor.expect('=')?;
    cursor.open_fragment();
    let start = cursor.position;
    cursor.eat_pair(':', ':');
    loop {
        cursor.name("a path")?;
        if !cursor.eat_pair(':', ':') {
            return Ok(cursor.since(start));
        }
    }
}
