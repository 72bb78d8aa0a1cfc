//! Diagnostics as messages of the compiler, by the means that stable Rust has.

use proc_macro_error3::{DiagnosticExt, Level, SpanRange};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use sentential_core::diagnostic::{Diagnostic, Severity, wrap};
use sentential_core::front::spec::Sites;

/// Items that make the compiler report `diagnostics`. They stand beside the parser's own items, so
/// an error in the grammar causes none where the parser is used.
pub fn emit(diagnostics: &[Diagnostic], sites: &Sites) -> TokenStream {
    let message = |diagnostic: &Diagnostic| match diagnostic.severity {
        Severity::Error => error(diagnostic, sites),
        Severity::Warning => warning(diagnostic, sites),
    };
    // The passes find them in their own order, and a reader goes from the top.
    let place = |diagnostic: &&Diagnostic| {
        let start = proc_macro::is_available().then(|| sites.spans(diagnostic.site).0.unwrap());
        start.map(|start| (start.line(), start.column()))
    };
    let mut in_order: Vec<&Diagnostic> = diagnostics.iter().collect();
    in_order.sort_by_cached_key(place);
    in_order.into_iter().map(message).collect()
}

/// The error as one call of `compile_error!`.
pub fn without_labels(diagnostic: &Diagnostic, sites: &Sites) -> TokenStream {
    error(&Diagnostic { labels: Vec::new(), ..diagnostic.clone() }, sites)
}

/// A note cannot have a span of its own, so each label is a further error.
fn error(diagnostic: &Diagnostic, sites: &Sites) -> TokenStream {
    let range = |site| {
        let (first, last) = sites.spans(site);
        SpanRange { first, last }
    };
    let (range_of_error, text) = (range(diagnostic.site), text(diagnostic));
    let mut error =
        proc_macro_error3::Diagnostic::spanned_range(range_of_error, Level::Error, text);
    for (site, label) in diagnostic.labels.iter().filter(|_| diagnostic.summary.is_none()) {
        error = error.span_range_error(range(*site), label.clone());
    }
    error.into_token_stream()
}

/// A macro cannot warn, but it can use something deprecated. For a field, the compiler underlines
/// from its name to its value, and so any range.
fn warning(diagnostic: &Diagnostic, sites: &Sites) -> TokenStream {
    let (first, last) = sites.spans(diagnostic.site);
    let text = text(diagnostic);
    let field = quote_spanned!(first=> warning:);
    let value = quote_spanned!(last=> ());
    let grammar = quote_spanned!(Span::mixed_site()=> Grammar);
    quote! {
        const _: () = {
            #[allow(dead_code)]
            struct #grammar {
                #[deprecated = #text]
                warning: (),
            }
            let _ = #grammar { #field #value };
        };
    }
}

/// The compiler indents the lines after the first to match it.
fn text(diagnostic: &Diagnostic) -> String {
    if let Some(summary) = &diagnostic.summary {
        return summary.to_string();
    }
    let mut text = diagnostic.message.clone();
    let notes = diagnostic.notes.iter().map(|note| ("note", note));
    let helps = diagnostic.helps.iter().map(|help| ("help", help));
    for (kind, paragraph) in notes.chain(helps) {
        for (index, line) in wrap(paragraph).lines().enumerate() {
            let prefix = if index == 0 { format!("{kind}:") } else { String::new() };
            text.push_str(format!("\n{prefix:5} {line}").trim_end_matches(' '));
        }
    }
    text
}
