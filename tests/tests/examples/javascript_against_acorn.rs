//! The JavaScript example against acorn, on the npm packages in `SENTENTIAL_NODE_MODULES`.
//!
//! `SENTENTIAL_JAVASCRIPT_EDITS=30000` runs that many edited programs, and the large files too.

use crate::javascript::grammar::JavaScript;
use crate::javascript::grammar::syntax::{Node, NodeKind, Tree};
use std::collections::BTreeSet;
use std::process::Command;

const ORACLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/examples/javascript_oracle.cjs");

struct Case {
    name: String,
    is_valid: bool,
    is_module: bool,
    text: String,
}

impl Case {
    /// The tree and the errors. `parse_x` must give the same verdict.
    fn read(&self) -> (Tree, Option<String>) {
        let Self { name, text, .. } = self;
        let ((checked, tree), parsed) = if self.is_module {
            (
                JavaScript::default().recover_module_with_tree(text),
                JavaScript::default().parse_module(text),
            )
        } else {
            (
                JavaScript::default().recover_script_with_tree(text),
                JavaScript::default().parse_script(text),
            )
        };
        assert_eq!(checked.errors.is_empty(), parsed.is_ok(), "{name}\n{text}");
        assert_eq!(String::from_iter(tree.root().tokens().map(|it| it.text())), *text);
        (tree, parsed.err().map(|error| error.render(name, text).to_string()))
    }

    fn disagreement(&self) -> Option<String> {
        let error = self.read().1;
        (error.is_none() != self.is_valid)
            .then(|| error.unwrap_or_else(|| format!("accepted {}: {:?}", self.name, self.text)))
    }
}

fn oracle(arguments: &[&str]) -> Vec<Case> {
    let output = Command::new("node").arg(ORACLE).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let (mut cases, mut rest) = (Vec::new(), str::from_utf8(&output.stdout).unwrap());
    while let Some((head, after)) = rest.split_once('\n') {
        let head = Vec::from_iter(head.splitn(4, ' '));
        let text;
        (text, rest) = after.split_at(head[2].parse().unwrap());
        cases.push(Case {
            name: head[3].to_owned(),
            is_valid: head[0] == "valid",
            is_module: head[1] == "module",
            text: text.to_owned(),
        });
    }
    cases
}

fn edit_count() -> Option<String> {
    std::env::var("SENTENTIAL_JAVASCRIPT_EDITS").ok()
}

/// The node's type in ESTree, if it is a statement, an expression or a pattern there.
fn estree_type(node: Node) -> Option<String> {
    use NodeKind::*;
    let kind = node.kind();
    let name = match (kind, node.parent()?.kind()) {
        (Sequence, CoveredParameters) | (Block, StaticBlock) | (Empty, ClassTail) => return None,
        (BindingIdentifier, ImportClause | ImportSpecifier) => return None,
        (Binary, _) => {
            let operator = crate::javascript::grammar::syntax::Binary::cast(node)?.operator()?;
            let is_logical = matches!(operator.text(), "&&" | "||" | "??");
            if is_logical { "LogicalExpression" } else { "BinaryExpression" }
        }
        _ => match kind {
            Block | Empty | If | DoWhile | While | For | ForIn | ForOf | Switch | Continue
            | Break | Return | With | Throw | Try | Debugger => {
                return Some(format!("{kind:?}Statement"));
            }
            Sequence | Conditional | Assignment | Yield | ArrowFunction | Unary | Await | New
            | Call | Member | TaggedTemplate | This | Array | Object | Parenthesized => {
                return Some(format!("{kind:?}Expression"));
            }
            ExpressionStatement | FunctionDeclaration | ClassDeclaration | ImportDeclaration
            | FunctionExpression | ClassExpression | MetaProperty | Identifier | Literal
            | TemplateLiteral | BindingIdentifier | ObjectPattern | ArrayPattern => {
                return Some(format!("{kind:?}"));
            }
            FunctionBody => "BlockStatement",
            Labelled => "LabeledStatement",
            Variables | ForDeclaration => "VariableDeclaration",
            ExportAll => "ExportAllDeclaration",
            Export | ExportList => "ExportNamedDeclaration",
            ExportDefault => "ExportDefaultDeclaration",
            PrivateIn => "BinaryExpression",
            Prefix | Postfix => "UpdateExpression",
            Index | SuperMember | SuperIndex => "MemberExpression",
            SuperCall => "CallExpression",
            ImportCall => "ImportExpression",
            DefaultPattern => "AssignmentPattern",
            RestPattern => "RestElement",
            _ => return None,
        },
    };
    Some(name.to_owned())
}

/// The cases come in pairs: a program, and what acorn finds in it. Gives the number of nodes.
fn compare_spans(cases: &[Case]) -> usize {
    let mut count = 0;
    for [file, wanted] in cases.as_chunks().0 {
        let (tree, error) = file.read();
        assert_eq!(error, None);
        let line = |node: Node| {
            Some(format!("{} {} {}", estree_type(node)?, node.span().start, node.span().end))
        };
        let found = BTreeSet::from_iter(tree.root().descendants().filter_map(line));
        let wanted = BTreeSet::from_iter(wanted.text.lines().map(String::from));
        let [extra, missing] = [found.difference(&wanted), wanted.difference(&found)]
            .map(|lines| Vec::from_iter(lines.take(5)));
        assert!(found == wanted, "{}: extra {extra:?}, missing {missing:?}", file.name);
        count += found.len();
    }
    count
}

#[test]
#[cfg_attr(not(has_node_modules), ignore = "needs SENTENTIAL_NODE_MODULES")]
fn all_valid_programs_of_test262_are_accepted() {
    let cases = oracle(&["test262", "pass"]);
    let errors = Vec::from_iter(cases.iter().filter_map(|case| case.read().1));
    println!("{} programs", cases.len());
    assert!(cases.len() > 1900 && errors.is_empty(), "{}", errors.join("\n"));
}

#[test]
#[cfg_attr(not(has_node_modules), ignore = "needs SENTENTIAL_NODE_MODULES")]
fn invalid_programs_of_test262_are_refused() {
    let mut cases = oracle(&["test262", "fail"]);
    cases.retain(|case| !case.is_valid);
    let wrong = Vec::from_iter(cases.iter().filter_map(Case::disagreement));
    println!("{} of {} are accepted\n{}", wrong.len(), cases.len(), wrong.join("\n"));
    assert!(cases.len() > 700 && wrong.len() * 100 <= cases.len() * 3);
}

#[test]
#[cfg_attr(not(has_node_modules), ignore = "needs SENTENTIAL_NODE_MODULES")]
fn nodes_of_test262_have_the_spans_of_acorn() {
    assert!(compare_spans(&oracle(&["test262-spans"])) > 10_000);
}

#[test]
#[cfg_attr(not(has_node_modules), ignore = "needs SENTENTIAL_NODE_MODULES")]
fn nodes_of_real_packages_have_the_spans_of_acorn() {
    let files = [
        ("script", "jquery/dist/jquery.js"),
        ("script", "lodash/lodash.min.js"),
        ("script", "react-dom/cjs/react-dom.production.min.js"),
        ("module", "three/build/three.core.min.js"),
        ("script", "jquery/dist/jquery.min.js"),
        ("script", "lodash/lodash.js"),
        ("script", "react-dom/cjs/react-dom.development.js"),
        ("module", "three/build/three.core.js"),
        ("script", "typescript/lib/typescript.js"),
    ];
    for (goal, file) in &files[..if edit_count().is_some() { files.len() } else { 4 }] {
        let count = compare_spans(&oracle(&["spans", goal, file]));
        println!("{count} nodes in {file}");
        assert!(count > 10_000);
    }
}

#[test]
#[cfg_attr(not(has_node_modules), ignore = "needs SENTENTIAL_NODE_MODULES")]
fn edited_programs_get_the_verdict_of_acorn() {
    let cases = oracle(&["edits", &edit_count().unwrap_or("1500".into()), "1"]);
    let wrong = Vec::from_iter(cases.iter().filter_map(Case::disagreement));
    let valid = cases.iter().filter(|case| case.is_valid).count();
    println!("{} of {} differ, {valid} are valid\n{}", wrong.len(), cases.len(), wrong.join("\n"));
    assert!(valid * 5 > cases.len() && wrong.len() * 200 <= cases.len());
}
