//! The grammar of Python 3.11.
//!
//! A target of assignment is read as an expression, whose [`Shape`] then says whether it is one.
//! The tree's nodes are mostly those of Python's `ast`.

use super::checks::{Argument, Mistake, Parameter, Shape, check_arguments, check_parameters};
use super::lexical::{close_long_string, ends_number, has_next_line, heads_a_block};
use super::strings::{StringKind, check_joined, check_string};

sentential::grammar! {
    /// A checker of Python's syntax, which also builds its trees.
    #[parser(tree = syntax)]
    pub struct Python;

    type Error = Mistake;

    layout {
        newline = NEWLINE,
        indent = INDENT,
        dedent = DEDENT,
        brackets = ["(" ")", "[" "]", "{" "}"],
    }
    skip r"[ \t\f]+";
    skip COMMENT = r"#[^\r\n]*";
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

    /// A whole module.
    #[with_tree]
    pub rule file { body:statement* }

    /// A field of a formatted string, which is to be put in brackets.
    pub rule field { value:atom NEWLINE }

    #[name = "statement"]
    rule statement {
        simple_statements,
        #[node(If)] "if" branches:branch ++ "elif" otherwise:else_block?,
        #[node(While)] "while" branch:branch otherwise:else_block?,
        #[node(For)]
        asynchronous:"async"? "for" target:targets "in" source:star_expressions body:block
            otherwise:else_block?,
        #[node(With)] asynchronous:"async"? "with" items:with_items body:block,
        #[node(Try)] "try" body:block finally:finally_block,
        #[node(Try)]
        "try" body:block handlers:handler+ otherwise:else_block? finally:finally_block?,
        #[node(Try)]
        "try" body:block handlers:group_handler+ otherwise:else_block? finally:finally_block?,
        #[node(Match)] MATCH subject:subject ":" NEWLINE INDENT cases:case_block+ DEDENT,
        #[node(Function)]
        decorators:decorator* asynchronous:"async"? keyword:"def" name:NAME
            "(" parameters:parameters ")" returns:returns? body:block,
        #[node(Class)] decorators:decorator* keyword:"class" name:NAME bases:arguments? body:block,
    }

    rule block { ":" body:simple_statements, ":" NEWLINE INDENT body:statement+ DEDENT }
    rule branch { condition:named_expression body:block }
    rule else_block { "else" body:block }
    rule finally_block { "finally" body:block }
    rule handler { #[node(Except)] "except" (class:expression ("as" name:NAME)?)? body:block }
    rule group_handler {
        #[node(Except)] "except" star:"*" class:expression ("as" name:NAME)? body:block,
    }
    rule decorator { "@" value:named_expression NEWLINE }
    rule returns { "->" value:expression }

    // Until an `as` comes, the items in brackets are read as a tuple.
    rule with_items {
        with_item ++ ",",
        "(" leading_items? bound_item ("," with_item)* ","? ")",
    }
    #[inline]
    rule leading_items {
        first:element "," rest:(element ++ "," ",")?
            => first.followed_by(rest.unwrap_or_default()).check_with_items()?,
    }
    rule with_item { #[node(Item)] value:expression, bound_item }
    rule bound_item { #[node(Item)] value:expression "as" target:target }

    rule simple_statements { statements:simple_statement ++? ";" NEWLINE }

    rule simple_statement {
        #[node(ExpressionStatement)] value:value,
        #[node(Assign)] targets:assignee ++ "=" "=" value:value,
        #[node(AugmentedAssign)] target:single_target op:AUGMENT value:value,
        #[node(AnnotatedAssign)] target:single_target ":" annotation:expression ("=" value:value)?,
        #[node(Return)] "return" value:star_expressions?,
        #[node(Raise)] "raise" (value:expression ("from" cause:expression)?)?,
        #[node(Assert)] "assert" condition:expression ("," message:expression)?,
        #[node(Delete)] "del" target:star_expressions => target.check_deletable()?,
        #[node(Global)] "global" names:NAME ++ ",",
        #[node(Nonlocal)] "nonlocal" names:NAME ++ ",",
        #[node(Import)] "import" modules:imported_module ++ ",",
        #[node(ImportFrom)] "from" module:module "import" star:"*",
        #[node(ImportFrom)] "from" module:module "import" names:imported ++ ",",
        #[node(ImportFrom)] "from" module:module "import" "(" names:imported ++? "," ")",
        #[node(Pass)] "pass",
        #[node(Break)] "break",
        #[node(Continue)] "continue",
    }

    rule assignee { shape:star_expressions => shape.check_assignable()? }
    rule single_target { shape:star_expressions => shape.check_single()? }
    rule value { star_expressions, yield_expression }

    rule module { dots:("." | "...")* path:NAME ++ ".", dots:("." | "...")+ }
    rule imported_module { path:NAME ++ "." ("as" alias:NAME)? }
    rule imported { name:NAME ("as" alias:NAME)? }

    // These stop short of comparisons, so that `in` can follow.
    rule targets { target, #[node(Tuple)] first:target "," rest:target **? "," }
    rule target {
        shape:arithmetic => shape.check_assignable()?,
        #[node(Starred)] "*" value:arithmetic => value.check_assignable()?,
    }

    rule parameters {
        all:parameter<annotated?, star_annotated?> **? "," => check_parameters(&all)?,
    }
    rule lambda_parameters { all:parameter<(), ()> **? "," => check_parameters(&all)? }
    rule parameter<Annotation, StarAnnotation> -> Parameter {
        #[node(Parameter)] name:NAME annotation:Annotation => Parameter::Required,
        #[node(Parameter)]
        name:NAME annotation:Annotation "=" default:expression => Parameter::Optional,
        #[node(Parameter)] mark:"/" => Parameter::Slash,
        #[node(Parameter)] mark:"*" => Parameter::Star,
        #[node(Parameter)] mark:"*" name:NAME annotation:StarAnnotation => Parameter::Rest,
        #[node(Parameter)] mark:"**" name:NAME annotation:Annotation => Parameter::Keywords,
    }
    rule annotated { #[node(Annotation)] ":" value:expression }
    rule star_annotated { #[node(Annotation)] ":" value:star_expression }

    rule subject { shape:element => _ = shape.alone()?, tuple<element> => () }
    rule case_block { "case" pattern:patterns guard:guard? body:block }
    rule guard { "if" condition:named_expression }
    rule patterns { pattern, open_sequence }
    rule open_sequence { #[node(SequencePattern)] first:star_pattern "," rest:star_pattern **? "," }
    rule star_pattern { pattern, #[node(RestPattern)] "*" name:NAME }

    #[name = "pattern"]
    rule pattern { alternatives, #[node(AsPattern)] pattern:alternatives "as" name:capture }
    rule alternatives {
        closed_pattern,
        #[node(OrPattern)] first:closed_pattern "|" rest:closed_pattern ++ "|",
    }
    rule capture {
        #[node(CapturePattern)]
        name:NAME => if name == "_" { Err("`_` cannot be captured into here")? },
    }

    rule closed_pattern {
        literal_pattern,
        member,
        #[node(WildcardPattern)] "_",
        #[node(CapturePattern)] name:NAME,
        #[node(GroupPattern)] "(" pattern:patterns? ")",
        #[node(ListPattern)] "[" items:star_pattern **? "," "]",
        #[node(MappingPattern)] "{" entries:entry_pattern **? "," "}",
        #[node(MappingPattern)] "{" "**" rest:capture ","? "}",
        #[node(MappingPattern)] "{" entries:entry_pattern ++ "," "," "**" rest:capture ","? "}",
        #[node(ClassPattern)] class:(NAME | member) "(" items:pattern **? "," ")",
        #[node(ClassPattern)] class:(NAME | member) "(" keywords:keyword_pattern ++? "," ")",
        #[node(ClassPattern)]
        class:(NAME | member) "(" items:pattern ++ "," "," keywords:keyword_pattern ++? "," ")",
    }
    rule member { owner:(NAME | member) "." name:NAME }
    rule entry_pattern { key:(literal_pattern | member) ":" pattern:pattern }
    rule keyword_pattern { name:(NAME | "_") "=" pattern:pattern }
    rule literal_pattern {
        "-"? (REAL (("+" | "-") IMAGINARY)? | IMAGINARY),
        strings,
        "None",
        "True",
        "False",
    }

    rule star_expressions -> Shape { star_expression, tuple<star_expression> }
    rule star_expression -> Shape { expression, spread }
    rule spread -> Shape { #[node(Starred)] "*" value:arithmetic => value.starred() }
    rule tuple<Item> -> Shape {
        #[node(Tuple)] first:Item "," rest:Item **? "," => first.followed_by(rest),
    }
    rule yield_expression {
        #[node(Yield)] "yield" value:star_expressions?,
        #[node(YieldFrom)] "yield" "from" value:expression,
    }

    rule element -> Shape { named_expression, spread }
    rule named_expression -> Shape {
        expression,
        #[node(Named)] name:NAME ":=" value:expression => Shape::NAMED,
    }

    #[name = "expression"]
    rule expression -> Shape {
        disjunction,
        #[node(Conditional)]
        value:disjunction "if" condition:disjunction "else" otherwise:expression => Shape::VALUE,
        #[node(Lambda)] "lambda" parameters:lambda_parameters ":" body:expression => Shape::VALUE,
    }

    rule disjunction -> Shape {
        #[node(Logical)] left:disjunction op:("or" | "and") right:disjunction => Shape::VALUE,
        #[node(Not)] "not" operand:disjunction => Shape::VALUE,
        #[node(Compare)] left:arithmetic comparisons:comparison+ => Shape::VALUE,
        arithmetic,
    }
    rule comparison {
        op:("==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "is") right:arithmetic,
        not:"not" op:"in" right:arithmetic,
        op:"is" not:"not" right:arithmetic,
    }

    #[name = "operand"]
    rule arithmetic -> Shape {
        #[node(Binary)]
        left:arithmetic op:("|" | "^" | "&" | "<<" | ">>" | "+" | "-") right:arithmetic
            => Shape::VALUE,
        #[node(Binary)]
        left:arithmetic op:("*" | "/" | "//" | "%" | "@" | "**") right:arithmetic => Shape::VALUE,
        #[node(Unary)] #[prec(UNARY)] op:("+" | "-" | "~") operand:arithmetic => Shape::VALUE,
        #[node(Await)] "await" value:primary => Shape::VALUE,
        primary,
    }

    rule primary -> Shape {
        #[node(Attribute)] value:primary "." name:NAME => Shape::PLACE,
        #[node(Subscript)] value:primary "[" indices:index ++? "," "]" => Shape::PLACE,
        #[node(Call)] callee:primary arguments:arguments => Shape::VALUE,
        #[node(Call)] callee:primary generator:generator => Shape::VALUE,
        atom,
    }
    rule index { named_expression, unpacked, slice }
    rule slice { lower:expression? ":" upper:expression? (":" step:expression?)? }

    rule arguments { "(" all:argument **? "," ")" => check_arguments(&all)? }
    rule argument -> Argument {
        named_expression => Argument::Positional,
        unpacked => Argument::Unpacked,
        #[node(Keyword)] name:NAME "=" value:expression => Argument::Keyword,
        #[node(Keyword)] "**" value:expression => Argument::UnpackedKeywords,
    }
    rule unpacked { #[node(Starred)] "*" value:expression }

    rule atom -> Shape {
        #[node(Name)] name:NAME => Shape::PLACE,
        #[node(Number)] value:(REAL | IMAGINARY) => Shape::VALUE,
        #[node(Constant)] value:("None" | "True" | "False" | "...") => Shape::VALUE,
        strings => Shape::VALUE,
        generator => Shape::VALUE,
        #[node(Parenthesized)] "(" value:element ")" => value.alone()?.bracketed(),
        #[node(Parenthesized)] "(" value:yield_expression ")" => Shape::VALUE,
        #[node(Tuple)] "(" ")" => Shape::EMPTY,
        #[node(Tuple)]
        "(" first:element "," rest:element **? "," ")" => first.followed_by(rest).bracketed(),
        #[node(List)] "[" items:element **? "," "]" => Shape::EMPTY.followed_by(items).bracketed(),
        #[node(Set)] "{" items:element ++? "," "}" => Shape::VALUE,
        #[node(Dictionary)] "{" entries:entry **? "," "}" => Shape::VALUE,
        #[node(ListComprehension)] "[" value:named_expression clauses:clause+ "]" => Shape::VALUE,
        #[node(SetComprehension)] "{" value:named_expression clauses:clause+ "}" => Shape::VALUE,
        #[node(DictionaryComprehension)] "{" entry:pair clauses:clause+ "}" => Shape::VALUE,
    }
    rule generator { "(" value:named_expression clauses:clause+ ")" }
    rule entry { pair, #[node(UnpackedEntries)] "**" value:arithmetic }
    rule pair { key:expression ":" value:expression }
    rule clause {
        asynchronous:"async"? "for" target:targets "in" source:disjunction filters:filter*,
    }
    rule filter { "if" condition:disjunction }

    rule strings { parts:(STRING | LONG_STRING)+ => check_joined(&parts)? }
}
