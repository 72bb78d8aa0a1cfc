//! Prints build times against LALRPOP's and Bison's. Arguments choose among `json`, `lua`,
//! `javascript` and `postgres`; with none, all run. The argument `sql` times PostgreSQL's parser instead,
//! `forks` input that forks, and `languages` the Python and C examples.

mod cost;
mod forks;
mod languages;
mod literal;
mod project;
mod race;
mod sql;
mod yacc;

use std::fs;
use std::process::{Command, ExitCode};

use bench_common::inputs::data;
use bench_common::markdown::Limit::AtMost;
use bench_common::markdown::{Targets, print_table};
use cost::{Cost, timed};
use project::{Project, repository, scratch};
use yacc::Yacc;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Part = fn(&mut Report) -> Result<()>;

const PARTS: [(&str, Part); 4] =
    [("json", json), ("lua", lua), ("javascript", javascript), ("postgres", postgres)];

#[derive(Default)]
struct Report {
    rows: Vec<Vec<String>>,
    targets: Targets,
}

impl Report {
    fn add(&mut self, build: &str, cost: Cost) -> Cost {
        let Cost { cpu, wall, megabytes } = cost;
        let figures = [format!("{cpu:.2}"), format!("{wall:.2}"), format!("{megabytes:.0}")];
        self.rows.push([build.to_owned()].into_iter().chain(figures).collect());
        cost
    }
}

fn main() -> ExitCode {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match &chosen[..] {
        [only] if only == "sql" => sql::compare(),
        [only] if only == "forks" => forks::compare(),
        [only] if only == "languages" => languages::measure(),
        _ => time_builds(&chosen),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn time_builds(chosen: &[String]) -> Result<()> {
    if !chosen.iter().all(|name| PARTS.iter().any(|(part, _)| part == name)) {
        return Err(
            "the arguments are any of `json`, `lua`, `javascript` and `postgres`, or else `sql`, `forks` or `languages`"
                .into(),
        );
    }
    let mut report = Report::default();
    report.rows.push(["Dev build", "CPU s", "Wall s", "Peak MB"].map(String::from).into());
    for (name, part) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            part(&mut report)?;
        }
    }
    print_table(&report.rows, 1..);
    report.targets.print();
    Ok(())
}

fn example(path: &str) -> Result<String> {
    Ok(fs::read_to_string(repository("runtime/examples").join(path))?)
}

fn module(name: &str, path: &str) -> String {
    format!("#[path = {:?}] pub mod {name};\n", repository("runtime/examples").join(path))
}

fn json(report: &mut Report) -> Result<()> {
    let (grammar, tree) = (example("json/grammar.rs")?, module("tree", "json/tree.rs"));
    let ours =
        Project::sentential("json", grammar.clone(), &tree, "grammar::Json.parse_value(text)")?;
    let theirs = Project::lalrpop("json", &tree, "Value")?;
    let clean = report.add("JSON, clean, with dependencies", ours.clean_build()?);
    let rival = report.add("The same with LALRPOP + logos", theirs.clean_build()?);
    let what = "Clean JSON build: CPU time against LALRPOP + logos";
    report.targets.add(what, Some(clean.cpu / rival.cpu), AtMost(0.6));

    let plain = report.add("JSON, after editing an action", ours.rebuild()?);
    let arm = r#"name:r"[\p{XID_Start}_]\p{XID_Continue}*" => Value::String(name), "null" =>"#;
    assert!(grammar.contains("\"null\" =>"));
    let extended = ours.with_grammar(grammar.replace("\"null\" =>", arm))?;
    let unicode = report.add("The same with a Unicode identifier token", extended.rebuild()?);
    let what = "JSON rebuild: CPU time with a Unicode identifier against without";
    report.targets.add(what, Some(unicode.cpu / plain.cpu), AtMost(2.0));
    Ok(())
}

fn lua(report: &mut Report) -> Result<()> {
    let modules = module("tree", "lua/tree/mod.rs") + &module("lexical", "lua/lexical.rs");
    let parse = "grammar::Lua.parse_block(text)";
    let ours = Project::sentential("lua", example("lua/grammar.rs")?, &modules, parse)?;
    let theirs = Project::lalrpop("lua", &modules, "Chunk")?;
    let rebuild = report.add("Lua, after editing an action", ours.rebuild()?);
    let rival = report.add("The same with LALRPOP + logos", theirs.rebuild()?);
    let what = "Lua rebuild: CPU time against LALRPOP + logos";
    report.targets.add(what, Some(rebuild.cpu / rival.cpu), AtMost(1.0));
    Ok(())
}

fn javascript(report: &mut Report) -> Result<()> {
    let project = |name: &str, modules: [&str; 3], parse: &str| {
        let modules = modules.map(|it| module(it, &format!("{name}/{it}.rs"))).concat();
        Project::sentential(name, example(&format!("{name}/grammar.rs"))?, &modules, parse)
    };
    let python =
        project("python", ["checks", "lexical", "strings"], "grammar::Python.parse_file(text)")?
            .rebuild_after("target.check_deletable()", |run| {
                format!("[target][{run} * 0].check_deletable()")
            })?;
    let parse = "grammar::JavaScript::default().parse_script(text)";
    let ours = project("javascript", ["checks", "lexical", "strictness"], parse)?
        .rebuild_after("test.used()", |run| format!("[test][{run} * 0].used()"))?;
    report.add("Python, after editing an action", python);
    report.add("JavaScript, after editing an action", ours);
    let what = "JavaScript rebuild: CPU time against Python";
    report.targets.add(what, Some(ours.cpu / python.cpu), AtMost(3.0));
    Ok(())
}

fn postgres(report: &mut Report) -> Result<()> {
    let (mut ours, mut bison) = (None, None);
    if let Some(path) = data("grammars/postgres.y") {
        let grammar = with_trees(&Yacc::new(&fs::read_to_string(&path)?)?);
        let parse = "grammar::Parser.parse_start(text)";
        let project = Project::sentential("postgres", grammar, "", parse)?;
        ours = Some(report.add("PostgreSQL's grammar as one `grammar!`", project.own_build()?));
        if Command::new("bison").arg("--version").output().is_ok() {
            let mut command = timed("bison");
            command.args(["-Dlr.type=ielr", "-o"]).arg(scratch("postgres.c")?).arg(path);
            let cost = Cost::least_of(3, |_| Cost::of(&mut command))?;
            bison = Some(report.add("`bison -Dlr.type=ielr` on it, without compiling the C", cost));
        }
    }
    let ratio = ours.zip(bison).map(|(ours, bison)| ours.cpu / bison.cpu);
    report.targets.add("PostgreSQL: CPU time against Bison", ratio, AtMost(6.0));
    let gigabytes = ours.map(|cost| cost.megabytes / 1e3);
    report.targets.add("PostgreSQL: peak memory in GB", gigabytes, AtMost(2.0));
    Ok(())
}

/// The grammar over text, with a tree-building action on every arm.
fn with_trees(yacc: &Yacc) -> String {
    let token = |name: &str| format!("token {name} = {:?};\n", name.to_lowercase());
    let lexer =
        format!(r#"skip r"\s+"; {}"#, String::from_iter(yacc.tokens().into_iter().map(token)));
    let call = yacc.to_macro(&lexer, "Node", |arm| {
        let children: String = arm.children().map(|at| format!("child{at}, ")).collect();
        Some(format!("Node({}, vec![{children}])", arm.number))
    });
    format!("#[allow(dead_code)] pub struct Node(u32, Vec<Node>);\n{call}")
}
