//! Every construct of the grammar language, under every back end.

#[macro_use]
mod back_ends;

mod bindings;
mod bytes;
mod cfg;
mod conditions;
mod extern_tokens;
mod forks;
mod forks_long;
mod forks_operators;
mod guards;
mod guest;
mod layout;
mod lexer;
mod options;
mod parser_struct;
mod patterns;
mod precedence;
mod prefixes;
mod rules;
mod rust;
mod skips;
mod soft;
mod sugar;
mod templates;
mod trees;
mod trees_errors;
mod trees_values;
mod trees_views;
