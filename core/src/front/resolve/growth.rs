//! Finds templates that would be instantiated for ever, without instantiating them.
//!
//! Arguments flow from parameter to parameter. The instances are endless just when an argument
//! flows in a circle and is wrapped in something on the way.

use super::rules::{Rule, Shape, ShapeKind};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::syntax::Report;
use indexmap::IndexMap;
use std::collections::BTreeSet;

/// A rule's index, and the position of one of its parameters.
type Parameter = (usize, usize);

struct Flow {
    to: Parameter,
    grows: bool,
    /// The use of the template.
    site: Site,
}

type Flows = IndexMap<Parameter, Vec<Flow>>;

/// Reports each use that makes an argument grow without end, and makes it invalid.
pub fn refuse_growing_templates(rules: &mut [Rule], report: &mut Report) {
    let flows = flows(rules);
    let mut refused = BTreeSet::new();
    for (&from, outgoing) in &flows {
        for flow in outgoing {
            if flow.grows && reaches(&flows, flow.to, from) && refused.insert(flow.site) {
                let name = &rules[flow.to.0].syntax.name.text;
                let message = format!("this use of `{name}` makes its argument grow without end");
                report.add(
                    Diagnostic::error(flow.site, message)
                        .note("each instance would need another one with a larger argument")
                        .help("pass the parameter on unchanged"),
                );
                for arm in &mut rules[from.0].arms {
                    invalidate(&mut arm.shapes, flow.site);
                }
            }
        }
    }
}

fn flows(rules: &[Rule]) -> Flows {
    let mut flows = Flows::new();
    for (index, rule) in rules.iter().enumerate() {
        if rule.syntax.parameters.is_empty() {
            continue;
        }
        rule.walk(&mut |shape| {
            let ShapeKind::Rule(template) = shape.kind else { return };
            for (position, argument) in shape.children.iter().enumerate() {
                argument.walk(&mut |inner| {
                    if let ShapeKind::Parameter(parameter) = inner.kind {
                        let grows = inner.kind != argument.kind;
                        let flow = Flow { to: (template, position), grows, site: shape.site };
                        flows.entry((index, parameter)).or_default().push(flow);
                    }
                });
            }
        });
    }
    flows
}

fn reaches(flows: &Flows, from: Parameter, to: Parameter) -> bool {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![from]);
    while let Some(parameter) = pending.pop() {
        if parameter == to {
            return true;
        }
        if reached.insert(parameter)
            && let Some(outgoing) = flows.get(&parameter)
        {
            pending.extend(outgoing.iter().map(|flow| flow.to));
        }
    }
    false
}

fn invalidate(shapes: &mut [Shape], site: Site) {
    for shape in shapes {
        if shape.site == site && matches!(shape.kind, ShapeKind::Rule(_)) {
            shape.kind = ShapeKind::Invalid;
        }
        invalidate(&mut shape.children, site);
    }
}
