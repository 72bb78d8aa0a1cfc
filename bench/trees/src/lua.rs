//! Lua 5.4, with a node for each statement, expression, clause, field and declared name.

use bench_common::lua::lexical::{close_bracket, end_numeral};

sentential::grammar! {
    #[parser(tree = syntax)]
    pub struct Lua;

    skip r"[[:space:]]+";
    skip COMMENT = r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?";
    skip LONG_COMMENT = r"--\[=*\[" then close_bracket;

    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    token NUMBER = r"(?x)
        ([0-9]+ \.? [0-9]* | \. [0-9]+) ([eE] [+-]? [0-9]+)?
        | 0 [xX] ([[:xdigit:]]+ \.? [[:xdigit:]]* | \. [[:xdigit:]]+) ([pP] [+-]? [0-9]+)?
    " then end_numeral;
    token STRING = r#"(?xs)
        " ([^"\\\r\n] | \\ (. | \r\n | \n\r | z [[:space:]]+))* "
        | ' ([^'\\\r\n] | \\ (. | \r\n | \n\r | z [[:space:]]+))* '
    "#;
    #[placeholder = "[[]]"]
    token LONG_STRING = r"\[=*\[" then close_bracket;

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    pub rule block { stats:stat* last:return_stat? }

    rule stat {
        #[node(Empty)] ";",
        #[node(Assign)] targets:var ++ "," "=" values:expr ++ ",",
        #[node(CallStat)] #[prefer(shift)] call:call,
        #[node(Label)] "::" name:NAME "::",
        #[node(Break)] "break",
        #[node(Goto)] "goto" label:NAME,
        #[node(Do)] "do" body:block "end",
        #[node(While)] "while" condition:expr "do" body:block "end",
        #[node(Repeat)] "repeat" body:block "until" condition:expr,
        #[node(If)] "if" branches:branch ++ "elseif" otherwise:else_clause? "end",
        #[node(NumericFor)] "for" name:NAME "=" bounds:(expr "," expr ("," expr)?)
            "do" body:block "end",
        #[node(GenericFor)] "for" names:NAME ++ "," "in" values:expr ++ "," "do" body:block "end",
        #[node(FunctionStat)] "function" name:function_name function:function,
        #[node(LocalFunction)] "local" "function" name:local function:function,
        #[node(LocalStat)] "local" names:local ++ ",",
        #[node(LocalStat)] "local" names:local ++ "," "=" values:expr ++ ",",
    }

    rule return_stat { "return" values:expr ** "," ";"? }
    rule branch { condition:expr "then" body:block }
    rule else_clause { "else" body:block }
    rule local { name:NAME attribute:attribute? }
    rule attribute { "<" name:NAME ">" }
    rule function_name { path:NAME ++ ".", path:NAME ++ "." ":" method:NAME }
    rule function { parameters:parameters body:block "end" }
    rule parameters { "(" all:parameter ** "," ")" }
    rule parameter { name:(NAME | "...") }

    rule expr {
        #[node(Literal)] value:("nil" | "true" | "false" | "..." | NUMBER),
        #[node(Closure)] "function" function:function,
        string,
        table,
        #[prefer(shift)] prefix,
        #[node(Binary)]
        left:expr op:("or" | "and" | "<" | ">" | "<=" | ">=" | "~=" | "==" | "..") right:expr,
        #[node(Binary)]
        left:expr op:("|" | "~" | "&" | "<<" | ">>" | "+" | "-" | "*" | "/" | "//" | "%" | "^")
            right:expr,
        #[node(Unary)] #[prec(UNARY)] op:("-" | "not" | "#" | "~") operand:expr,
    }

    #[inline]
    rule prefix { var, call, parenthesized }

    rule var {
        #[node(Variable)] name:NAME,
        #[node(Index)] table:prefix "[" key:expr "]",
        #[node(Member)] table:prefix "." name:NAME,
    }

    rule call { callee:prefix arguments:arguments, callee:prefix ":" method:NAME arguments:arguments }
    rule parenthesized { "(" inner:expr ")" }
    rule arguments { "(" all:expr ** "," ")", all:table, all:string }
    rule table { "{" fields:field **? ("," | ";") "}" }
    rule field { "[" key:expr "]" "=" value:expr, name:NAME "=" value:expr, value:expr }
    rule string { #[node(Literal)] value:(STRING | LONG_STRING) }
}
