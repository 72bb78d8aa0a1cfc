//! The grammar of C11, after preprocessing.
//!
//! Whether an identifier names a type changes how the text around it is read. So actions keep the
//! scopes, and a token asks them.

use super::scopes::{Declarator, Scope, Scopes};
use sentential::Span;

fn starts_line(input: &[u8], at: Span) -> bool {
    let last = input[..at.start].iter().rfind(|byte| !b" \t\x0B\x0C".contains(byte));
    matches!(last, None | Some(b'\n' | b'\r'))
}

sentential::grammar! {
    /// A checker of C's syntax, for one file. Strings and comments may be in any encoding.
    #[parser(bytes)]
    #[derive(Default)]
    pub struct C11<'input> {
        scopes: Scopes<'input>,
        /// Whether the declaration that is being read has `typedef`.
        declares_types: bool,
    }

    pattern SPLICE = r"\\(\r\n?|\n)";
    skip r"\s+" | r"(?&SPLICE)";
    skip "/*" .. "*/" | r"//([^\r\n]|(?&SPLICE))*";
    // The preprocessor leaves line markers and pragmas.
    skip r"#([^\r\n]|(?&SPLICE))*" if starts_line;

    pattern HEX = r"[[:xdigit:]]";
    pattern UNIVERSAL = r"\\u(?&HEX){4}|\\U(?&HEX){8}";
    pattern LETTER = r"[A-Za-z_\x80-\xFF]|(?&UNIVERSAL)";
    #[name = "identifier"]
    token IDENTIFIER = r"(?&LETTER)((?&LETTER)|[0-9])*";
    #[name = "type name"]
    token TYPEDEF_NAME = text:IDENTIFIER if self.scopes.is_type(text);

    pattern LONG = r"[lL]|ll|LL";
    pattern EXPONENT = r"[eE][+-]?[0-9]+";
    pattern ESCAPE = r#"\\(['"?\\abfnrtv0-7]|x(?&HEX))|(?&UNIVERSAL)|(?&SPLICE)"#;
    #[name = "constant"]
    token CONSTANT =
        r"([1-9][0-9]*|0[0-7]*|0[xX](?&HEX)+)([uU](?&LONG)?|(?&LONG)[uU]?)?"
        | r"(([0-9]*\.[0-9]+|[0-9]+\.)(?&EXPONENT)?|[0-9]+(?&EXPONENT))[flFL]?"
        | r"0[xX]((?&HEX)*\.(?&HEX)+|(?&HEX)+\.?)[pP][+-]?[0-9]+[flFL]?"
        | r"[LuU]?'([^'\\\r\n]|(?&ESCAPE))+'";
    #[name = "string"]
    token STRING = r#"(u8|[LuU])?"([^"\\\r\n]|(?&ESCAPE))*""#;

    token OPEN_BRACKET = "[" | "<:";
    token CLOSE_BRACKET = "]" | ":>";
    token OPEN_BRACE = "{" | "<%";
    token CLOSE_BRACE = "}" | "%>";
    token COMPOUND_ASSIGN = "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=";

    left "||";
    left "&&";
    left "|";
    left "^";
    left "&";
    left "==" "!=";
    left "<" ">" "<=" ">=";
    left "<<" ">>";
    left "+" "-";
    left "*" "/" "%";

    /// Checks a whole file. It may be empty, as some standard headers are once preprocessed.
    pub rule translation_unit { (declaration | function_definition)* }

    rule function_definition { head function declaration* block => _ = self.scopes.close() }
    rule function {
        declarator:declarator => {
            self.scopes.declare(declarator.name, false);
            self.scopes.open(declarator.parameters.unwrap_or_default());
        }
    }

    rule scoped<X> -> Scope<'input> { open_scope X => self.scopes.close() }
    rule open_scope { () => self.scopes.open(Scope::new()) }

    // Tags, members and labels are apart from the names that `typedef` declares, and a declaration
    // may hide one of those.
    rule name -> &'input [u8] { IDENTIFIER, TYPEDEF_NAME }

    #[name = "declaration"]
    rule declaration { head (declared ("=" initializer)?) ** "," ";", static_assert }
    rule static_assert { "_Static_assert" "(" conditional "," STRING+ ")" ";" }
    rule head { has_typedef:specifiers<modifier> => self.declares_types = has_typedef }
    // A name is in scope from the end of its declarator, and so in its initializer.
    rule declared { declarator:declarator => self.scopes.declare(declarator.name, self.declares_types) }

    // Once specifiers have a type, a typedef name after them is the name that is being declared.
    // Their value is whether they have `typedef`.
    rule specifiers<M> -> bool { named_type<M>, keyword_type<M> }
    rule named_type<M> -> bool {
        first:modifiers<M>? TYPEDEF_NAME => first == Some(true),
        first:named_type<M> last:M => first || last,
    }
    rule keyword_type<M> -> bool {
        first:modifiers<M>? type_specifier => first == Some(true),
        first:keyword_type<M> type_specifier => first,
        first:keyword_type<M> last:M => first || last,
    }
    rule modifiers<M> -> bool { M, first:modifiers<M> last:M => first || last }

    rule modifier -> bool {
        "typedef" => true,
        ("extern" | "static" | "_Thread_local" | "auto" | "register") => false,
        ("inline" | "_Noreturn") => false,
        type_modifier,
    }
    rule type_modifier -> bool {
        qualifier => false,
        "_Alignas" "(" (type_name | conditional) ")" => false,
    }
    rule qualifier { "const", "restrict", "volatile", "_Atomic" !"(" }

    rule type_specifier {
        ("void" | "char" | "short" | "int" | "long" | "float" | "double"),
        ("signed" | "unsigned" | "_Bool" | "_Complex" | "_Imaginary"),
        "_Atomic" "(" type_name ")",
        ("struct" | "union") (name | name? "{" member_declaration+ "}"),
        "enum" (name | name? "{" enumerator ++? "," "}"),
    }
    rule member_declaration { specifiers<type_modifier> member ** "," ";", static_assert }
    rule member { declarator, declarator? ":" conditional }
    rule enumerator { name:name ("=" conditional)? => self.scopes.declare(name, false) }

    rule declarator -> Declarator<'input> { pointer? inner:direct_declarator => inner }
    rule direct_declarator -> Declarator<'input> {
        name:name => Declarator { name, parameters: None },
        "(" declarator ")",
        inner:direct_declarator array => inner,
        inner:direct_declarator "(" scope:scoped<(parameters | IDENTIFIER ** ",")> ")"
            => inner.with_parameters(scope),
    }
    rule pointer { ("*" qualifier*)+ }
    rule array {
        "[" qualifier* (assignment | "*")? "]",
        "[" ("static" qualifier* | qualifier+ "static") assignment "]",
    }

    rule parameters { parameter ++ "," ("," "...")? }
    rule parameter {
        specifiers<modifier> declarator:declarator => self.scopes.declare(declarator.name, false),
        specifiers<modifier> abstract_declarator?,
    }

    rule type_name { specifiers<type_modifier> abstract_declarator? }
    rule abstract_declarator { pointer, pointer? direct_abstract_declarator }
    rule direct_abstract_declarator {
        "(" abstract_declarator ")",
        direct_abstract_declarator? array,
        direct_abstract_declarator? "(" open_prototype parameters? ")" => _ = self.scopes.close(),
    }
    // In `void f(int (T))`, a typedef name `T` is the type of a parameter, not a name in brackets.
    rule open_prototype { #[prefer(reduce)] () => self.scopes.open(Scope::new()) }

    rule initializer { assignment, initializer_list }
    rule initializer_list { "{" ((designator+ "=")? initializer) ++? "," "}" }
    rule designator { "[" conditional "]", "." name }

    #[name = "statement"]
    rule statement {
        (name | "case" conditional | "default") ":" statement,
        expression? ";",
        scoped<(block | control)>,
        ("goto" name | "continue" | "break" | "return" expression?) ";",
    }
    rule block { "{" (declaration | statement)* "}" }
    rule control {
        "if" "(" expression ")" body ("else" body | !"else"),
        ("switch" | "while") "(" expression ")" body,
        "do" body "while" "(" expression ")" ";",
        "for" "(" (declaration | expression? ";") expression? ";" expression? ")" body,
    }
    rule body { scoped<statement> }

    #[name = "expression"]
    rule expression { assignment ++ "," }
    rule assignment { conditional, unary ("=" | COMPOUND_ASSIGN) assignment }
    rule conditional { binary ("?" expression ":" conditional)? }
    rule binary {
        binary ("||" | "&&" | "|" | "^" | "&" | "==" | "!=" | "<" | ">" | "<=" | ">=") binary,
        binary ("<<" | ">>" | "+" | "-" | "*" | "/" | "%") binary,
        cast,
    }
    rule cast { unary, "(" type_name ")" cast }
    rule unary {
        postfix,
        ("++" | "--" | "sizeof") unary,
        ("&" | "*" | "+" | "-" | "~" | "!") cast,
        ("sizeof" | "_Alignof") "(" type_name ")",
    }
    rule postfix {
        (IDENTIFIER | CONSTANT | STRING+ | "(" expression ")"),
        "_Generic" "(" assignment ("," (type_name | "default") ":" assignment)+ ")",
        "(" type_name ")" initializer_list,
        postfix ("[" expression "]" | "(" assignment ** "," ")"),
        postfix (("." | "->") name | "++" | "--"),
    }
}
