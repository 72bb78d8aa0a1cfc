//! Every construct of the grammar language, under every back end.

#[macro_use]
mod back_ends;

mod bindings;
mod extern_tokens;
mod guest;
mod lexer;
mod options;
mod parser_struct;
mod precedence;
mod rules;
mod rust;
mod soft;
mod sugar;
mod templates;
