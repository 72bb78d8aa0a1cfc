//! A small language after TypeScript. It forks in four places, and is LR(1) everywhere else.

sentential::grammar! {
    /// Writes a program out with every operation in parentheses, which shows how it was read.
    #[parser(max_depth = 1000)]
    pub struct Script;

    skip r"\s+";
    skip r"//[^\r\n]*";
    skip "/*" .. "*/";

    #[name = "name"]
    token NAME = r"[A-Za-z_$][A-Za-z0-9_$]*";
    #[name = "number"]
    token NUMBER = r"[0-9]+(\.[0-9]+)?";
    #[name = "string"]
    token STRING = r#""([^"\\\r\n]|\\.)*""# | r"'([^'\\\r\n]|\\.)*'";

    // After an operand no regex can come, so there a `/` divides.
    pattern CLASS = r"\[([^\]\\\r\n]|\\.)*\]";
    #[soft] #[name = "regex"]
    token REGEX = r"/([^*/\\\[\r\n]|\\.|(?&CLASS))([^/\\\[\r\n]|\\.|(?&CLASS))*/[a-z]*";

    // Every brace pushes a mode, so that `}` knows whether it returns to a template.
    #[push(default)] token OPEN_BRACE = "{";
    #[pop] token CLOSE_BRACE = "}";
    #[push(template)] #[name = "template"] token OPEN_TEMPLATE = "`";
    #[mode(template)] #[name = "text"] token TEXT = r"([^`$\\]|\\(?s:.))+" | "$";
    #[mode(template)] #[push(default)] token HOLE = "${";
    #[mode(template)] #[pop] #[name = "end of the template"] token CLOSE_TEMPLATE = "`";

    right "=" "=>" "?" ":";
    left "||";
    left "&&";
    left "==" "!=";
    left "<" ">" "<=" ">=" "as";
    left "+" "-";
    left "*" "/" "%";
    precedence UNARY;

    pub rule program -> String { all:statement* => all.join("\n") }

    #[name = "statement"]
    rule statement -> String {
        word:("let" | "const") name:binding ";" => format!("{word} {name};"),
        "function" name:NAME generics:generics? signature:signature body:block
            => format!("function {name}{}{signature} {body}", generics.unwrap_or_default()),
        #[prefer(shift)] "if" "(" test:expr ")" then:statement => format!("if ({test}) {then}"),
        "if" "(" test:expr ")" then:statement "else" other:statement
            => format!("if ({test}) {then} else {other}"),
        "while" "(" test:expr ")" body:statement => format!("while ({test}) {body}"),
        "return" value:expr ";" => format!("return {value};"),
        value:expr ";" => value + ";",
        block,
    }

    rule block -> String { "{" all:statement* "}" => format!("{{ {} }}", all.join(" ")) }

    rule signature -> String {
        "(" all:binding **? "," ")" result:annotation => format!("({}){result}", all.join(", ")),
    }

    rule binding -> String {
        // `(a, b` may go on to `) =>`, or turn out to be an expression.
        #[fork] name:NAME ty:annotation => format!("{name}{ty}"),
        name:NAME ty:annotation "=" value:expr => format!("{name}{ty} = {value}"),
    }

    #[inline]
    rule annotation -> String { () => String::new(), ":" ty:ty => format!(": {ty}") }

    #[name = "expression"]
    rule expr -> String {
        // A `<` after an operand may open the arguments of a generic call.
        #[fork] operand,
        #[prec(UNARY)] operator:("-" | "!") value:expr => format!("({operator}{value})"),
        left:expr operator:operator right:expr => format!("({left} {operator} {right})"),
        target:operand "=" value:expr => format!("({target} = {value})"),
        test:expr "?" then:expr ":" other:expr => format!("({test} ? {then} : {other})"),
        value:expr "as" ty:ty => format!("({value} as {ty})"),
        name:NAME "=>" body:(expr | block) => format!("(({name}) => {body})"),
        signature:signature "=>" body:(expr | block) => format!("({signature} => {body})"),
    }

    #[inline]
    rule operator -> &'input str {
        "||", "&&", "==", "!=", "<", ">", "<=", ">=", "+", "-", "*", "/", "%",
    }

    rule operand -> String {
        #[fork] name:NAME => name.to_owned(),
        text:(NUMBER | STRING | REGEX) => text.to_owned(),
        OPEN_TEMPLATE parts:part* CLOSE_TEMPLATE => format!("`{}`", parts.concat()),
        "(" all:expr ++ "," ")" => format!("({})", all.join(", ")),
        "[" all:expr **? "," "]" => format!("[{}]", all.join(", ")),
        object:operand "." name:NAME => format!("{object}.{name}"),
        object:operand "[" index:expr "]" => format!("{object}[{index}]"),
        callee:operand arguments:arguments => callee + &arguments,
        // `f<T>(x)` is also two comparisons.
        #[weight(1)] callee:operand generics:generics arguments:arguments
            => callee + &generics + &arguments,
    }

    rule arguments -> String { "(" all:expr **? "," ")" => format!("({})", all.join(", ")) }

    rule part -> String {
        text:TEXT => text.to_owned(),
        HOLE value:expr "}" => format!("${{{value}}}"),
    }

    #[name = "type"]
    rule ty -> String {
        // In `x as T < y` the type may end before the `<`.
        #[fork] name:NAME => name.to_owned(),
        name:NAME generics:generics => format!("{name}{generics}"),
        item:ty "[" "]" => item + "[]",
    }

    rule generics -> String { "<" all:ty ++ "," ">" => format!("<{}>", all.join(", ")) }
}
