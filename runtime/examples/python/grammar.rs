//! The grammar of Python 3.11.
//!
//! A target of assignment is read as an expression, whose [`Shape`] then says whether it is one.

use super::checks::{Argument, Mistake, Parameter, Shape, check_arguments, check_parameters};
use super::lexical::{close_long_string, ends_number, has_next_line, heads_a_block};
use super::strings::{StringKind, check_string};

sentential::grammar! {
    /// A checker of Python's syntax.
    pub struct Python;

    type Error = Mistake;

    layout {
        newline = NEWLINE,
        indent = INDENT,
        dedent = DEDENT,
        brackets = ["(" ")", "[" "]", "{" "}"],
    }
    skip r"[ \t\f]+";
    skip r"#[^\r\n]*";
    skip r"\\(\r\n?|\n)" if has_next_line;

    #[name = "name"]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    // Only the end of its line tells `match (x):` from a call.
    #[soft] token MATCH = "match" if heads_a_block;
    #[soft] token CASE = "case";
    // It is reserved at the start of a pattern, so `case _.x` is refused.
    #[allow(unused)]
    #[soft] token WILDCARD = "_";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern INTEGER = r"(?i)[1-9](_?[0-9])*|0(_?0)*|0b(_?[01])+|0o(_?[0-7])+|0x(_?[0-9a-f])+";
    pattern POINT_FLOAT = r"(?&DIGITS)?\.(?&DIGITS)|(?&DIGITS)\.";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    pattern FLOAT = r"(?&POINT_FLOAT)(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)";
    #[name = "number"]
    token REAL = r"(?&INTEGER)" | r"(?&FLOAT)" if ends_number;
    #[name = "imaginary number"]
    token IMAGINARY = r"((?&FLOAT)|(?&DIGITS))[jJ]" if ends_number;

    pattern PREFIX = r"(?i)(r|u|b|f|br|rb|fr|rf)?";
    pattern ESCAPE = r"(?s)\\(\r\n|.)";
    #[name = "string"]
    token STRING: StringKind =
        text:r"(?&PREFIX)'([^'\\\r\n]|(?&ESCAPE))*'" | r#"(?&PREFIX)"([^"\\\r\n]|(?&ESCAPE))*""#
        => check_string(text)?;
    #[name = "string"]
    #[placeholder = "''''''"]
    token LONG_STRING: StringKind = text:r#"(?&PREFIX)('{3}|"{3})"# then close_long_string
        => check_string(text)?;

    token AUGMENT =
        "+=" | "-=" | "*=" | "@=" | "/=" | "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | "**=" | "//=";

    left "or";
    left "and";
    precedence "not";
    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "//" "%" "@";
    precedence UNARY;
    right "**";

    /// Checks a whole module.
    pub rule file { statement* }

    /// Checks a field of a formatted string, which is to be put in brackets.
    pub rule field { atom NEWLINE }

    #[name = "statement"]
    rule statement {
        simple_statements,
        "if" branch ++ "elif" else_block?,
        "while" branch else_block?,
        "async"? "for" targets "in" star_expressions block else_block?,
        "async"? "with" with_items block,
        "try" block finally_block,
        "try" block (handler+ | group_handler+) else_block? finally_block?,
        MATCH subject ":" NEWLINE INDENT case_block+ DEDENT,
        decorator* "async"? "def" NAME "(" parameters ")" ("->" expression)? block,
        decorator* "class" NAME ("(" arguments ")")? block,
    }

    rule block { ":" simple_statements, ":" NEWLINE INDENT statement+ DEDENT }
    rule branch { named_expression block }
    rule else_block { "else" block }
    rule finally_block { "finally" block }
    rule handler { "except" (expression ("as" NAME)?)? block }
    rule group_handler { "except" "*" expression ("as" NAME)? block }
    rule decorator { "@" named_expression NEWLINE }

    // Until an `as` comes, the items in brackets are read as a tuple.
    rule with_items {
        with_item ++ ",",
        "(" first:(elements ",")? expression "as" target ("," with_item)* ","? ")"
            => first.map_or(Ok(()), Shape::check_with_items)?,
    }
    rule with_item { expression ("as" target)? }

    rule simple_statements { simple_statement ++? ";" NEWLINE }

    rule simple_statement {
        assigned,
        single_target AUGMENT value,
        single_target ":" expression ("=" value)?,
        "return" star_expressions?,
        "raise" (expression ("from" expression)?)?,
        "assert" expression ("," expression)?,
        "del" shape:star_expressions => shape.check_deletable()?,
        ("global" | "nonlocal") NAME ++ ",",
        "import" (dotted_name ("as" NAME)?) ++ ",",
        "from" module "import" ("*" | imported ++ "," | "(" imported ++? "," ")"),
        "pass",
        "break",
        "continue",
    }

    rule assigned { value, assignee "=" assigned }
    rule assignee { shape:star_expressions => shape.check_assignable()? }
    rule single_target { shape:star_expressions => shape.check_single()? }
    rule value { star_expressions, yield_expression }

    rule dotted_name { NAME ++ "." }
    rule module { ("." | "...")* dotted_name, ("." | "...")+ }
    rule imported { NAME ("as" NAME)? }

    // These stop short of comparisons, so that `in` can follow.
    rule targets { target ++? "," }
    rule target { "*"? shape:arithmetic => shape.check_assignable()? }

    rule parameters { all:parameter<annotation, star_annotation> **? "," => check_parameters(&all)? }
    rule lambda_parameters { all:parameter<(), ()> **? "," => check_parameters(&all)? }
    rule parameter<Annotation, StarAnnotation> -> Parameter {
        NAME Annotation => Parameter::Required,
        NAME Annotation "=" expression => Parameter::Optional,
        "/" => Parameter::Slash,
        "*" => Parameter::Star,
        "*" NAME StarAnnotation => Parameter::Rest,
        "**" NAME Annotation => Parameter::Keywords,
    }
    rule annotation { (":" expression)? }
    rule star_annotation { (":" star_expression)? }

    rule subject { shape:elements comma:","? => _ = shape.grouped(comma.is_some())? }
    rule case_block { "case" (pattern | open_sequence) ("if" named_expression)? block }
    rule open_sequence { star_pattern "," star_pattern **? "," }
    rule star_pattern { pattern, "*" NAME }

    #[name = "pattern"]
    rule pattern { closed_pattern ++ "|" ("as" capture)? }
    rule capture { name:NAME => if name == "_" { Err("`_` cannot be captured into here")? } }

    rule closed_pattern {
        literal_pattern,
        "_",
        NAME,
        member,
        "(" (pattern | open_sequence)? ")",
        "[" star_pattern **? "," "]",
        "{" entry_pattern **? "," "}",
        "{" (entry_pattern ++ "," ",")? "**" capture ","? "}",
        (NAME | member) "(" pattern **? "," ")",
        (NAME | member) "(" (pattern ++ "," ",")? keyword_pattern ++? "," ")",
    }
    rule member { (NAME | member) "." NAME }
    rule entry_pattern { (literal_pattern | member) ":" pattern }
    rule keyword_pattern { (NAME | "_") "=" pattern }
    rule literal_pattern {
        "-"? (REAL (("+" | "-") IMAGINARY)? | IMAGINARY),
        strings,
        "None",
        "True",
        "False",
    }

    rule star_expressions -> Shape {
        shape:sequence<star_expression> comma:","? => shape.with_comma(comma.is_some()),
    }
    rule star_expression -> Shape { expression, starred }
    rule starred -> Shape { "*" shape:arithmetic => shape.starred() }
    rule yield_expression { "yield" star_expressions?, "yield" "from" expression }

    #[inline]
    rule elements -> Shape { sequence<element> }
    rule element -> Shape { named_expression, starred }
    rule sequence<Item> -> Shape { Item, left:sequence<Item> "," right:Item => left.joined(right) }

    rule named_expression -> Shape { expression, NAME ":=" expression => Shape::NAMED }

    #[name = "expression"]
    rule expression -> Shape {
        disjunction,
        disjunction "if" disjunction "else" expression => Shape::VALUE,
        "lambda" lambda_parameters ":" expression => Shape::VALUE,
    }

    rule disjunction -> Shape {
        disjunction ("or" | "and") disjunction => Shape::VALUE,
        "not" disjunction => Shape::VALUE,
        arithmetic (comparator arithmetic)+ => Shape::VALUE,
        arithmetic,
    }
    rule comparator { "==", "!=", "<", "<=", ">", ">=", "not"? "in", "is" "not"? }

    #[name = "operand"]
    rule arithmetic -> Shape {
        arithmetic ("|" | "^" | "&" | "<<" | ">>" | "+" | "-") arithmetic => Shape::VALUE,
        arithmetic ("*" | "/" | "//" | "%" | "@" | "**") arithmetic => Shape::VALUE,
        #[prec(UNARY)] ("+" | "-" | "~") arithmetic => Shape::VALUE,
        "await" primary => Shape::VALUE,
        primary,
    }

    rule primary -> Shape {
        primary "." NAME => Shape::PLACE,
        primary "[" slice ++? "," "]" => Shape::PLACE,
        primary "(" arguments ")" => Shape::VALUE,
        primary "(" named_expression comprehension ")" => Shape::VALUE,
        atom,
    }
    rule slice { named_expression, "*" expression, expression? ":" expression? (":" expression?)? }

    rule arguments { all:argument **? "," => check_arguments(&all)? }
    rule argument -> Argument {
        named_expression => Argument::Positional,
        "*" expression => Argument::Unpacked,
        NAME "=" expression => Argument::Keyword,
        "**" expression => Argument::UnpackedKeywords,
    }

    rule atom -> Shape {
        NAME => Shape::PLACE,
        (REAL | IMAGINARY | strings | "None" | "True" | "False" | "...") => Shape::VALUE,
        ("(" ")" | "[" "]") => Shape::EMPTY,
        "(" shape:elements comma:","? ")" => shape.grouped(comma.is_some())?,
        "[" shape:elements ","? "]" => shape.listed(),
        "{" (elements ","? | dictionary_entry **? ",") "}" => Shape::VALUE,
        "(" (yield_expression | named_expression comprehension) ")" => Shape::VALUE,
        "[" named_expression comprehension "]" => Shape::VALUE,
        "{" (named_expression | key_value) comprehension "}" => Shape::VALUE,
    }
    rule dictionary_entry { key_value, "**" arithmetic }
    rule key_value { expression ":" expression }
    rule comprehension { ("async"? "for" targets "in" disjunction ("if" disjunction)*)+ }

    rule strings -> StringKind {
        string,
        left:strings right:string => left.joined(right)?,
    }
    rule string -> StringKind { STRING, LONG_STRING }
}
