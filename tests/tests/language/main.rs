//! Every construct of the grammar language, under every back end.

#[macro_use]
mod back_ends;

mod any;
mod bindings;
mod bindings_in_groups;
mod bytes;
mod cfg;
mod combined;
mod conditions;
mod extern_tokens;
mod flags;
mod forks;
mod forks_long;
mod forks_operators;
mod gaps;
mod guards;
mod guest;
mod implied;
mod layout;
mod lexer;
mod options;
mod parser_struct;
mod patterns;
mod precedence;
mod prefixes;
mod restrictions;
mod rules;
mod rust;
mod skips;
mod soft;
mod sugar;
mod switch;
mod templates;
mod trees;
mod trees_errors;
mod trees_values;
mod trees_views;
