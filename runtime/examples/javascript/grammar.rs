//! The grammar of ECMAScript 2025, with the syntax that Annex B adds for web browsers.
//!
//! Rules and flags are named after the specification's productions and parameters. As there, the
//! parameters of an arrow function and the target of an assignment are read as expressions. Their
//! [`Shape`] then says whether they cover a pattern.

use super::checks::{Mistake, Shape};
use super::lexical::{
    check_escaped_name, ends_number, no_digit_follows, starts_input, starts_line,
};
use super::strictness::{Directive, SloppySyntax};
use sentential::Span;

sentential::grammar! {
    /// A checker of JavaScript's syntax, which also builds its trees. Each text needs a new one.
    #[parser(tree = syntax)]
    #[derive(Default)]
    pub struct JavaScript { sloppy: SloppySyntax }

    type Error = Mistake;

    flag NO_IN, YIELD, AWAIT, RETURN, TAGGED;

    // The lexical grammar.

    pattern REST_OF_LINE = r"[^\n\r\u{2028}\u{2029}]*";
    skip r"[\t\x0B\x0C\u{FEFF}\p{Zs}\n\r\u{2028}\u{2029}]+";
    skip LINE_COMMENT = r"(//|<!--)(?&REST_OF_LINE)";
    skip BLOCK_COMMENT = r"/\*([^*]|\*+[^*/])*\*+/";
    skip HTML_CLOSE_COMMENT = r"-->(?&REST_OF_LINE)" if starts_line;
    skip HASHBANG = r"#!(?&REST_OF_LINE)" if starts_input;

    pattern HEX = r"[0-9a-fA-F]";
    pattern UNICODE_ESCAPE = r"\\u((?&HEX){4}|\{0*(10(?&HEX){4}|(?&HEX){1,5})\})";
    pattern NAME_START = r"[\p{ID_Start}$_]";
    pattern NAME_PART = r"[\p{ID_Continue}$\u{200C}\u{200D}]";
    pattern ESCAPED_TAIL = r"(?&UNICODE_ESCAPE)((?&NAME_PART)|(?&UNICODE_ESCAPE))*";
    #[name = "name"]
    token NAME = r"(?&NAME_START)(?&NAME_PART)*";
    #[name = "name"]
    token ESCAPED_NAME: () = text:r"((?&NAME_START)(?&NAME_PART)*)?(?&ESCAPED_TAIL)"
        => check_escaped_name(text)?;
    #[name = "private name"]
    token PRIVATE_NAME = r"#((?&NAME_START)(?&NAME_PART)*(?&ESCAPED_TAIL)?|(?&ESCAPED_TAIL))";
    // The specification reserves this word, but has no use for it yet.
    #[allow(unused)]
    token ENUM = "enum";

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern INTEGER = r"0|[1-9](_?[0-9])*";
    pattern NON_DECIMAL = r"0[xX](?&HEX)(_?(?&HEX))*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*";
    pattern FRACTION = r"\.(?&DIGITS)?";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    #[name = "number"]
    token NUMBER = r"((?&INTEGER)(?&FRACTION)?|\.(?&DIGITS))(?&EXPONENT)?"
        | r"(?&NON_DECIMAL)n?" | r"(?&INTEGER)n" if ends_number;
    #[name = "number"]
    token LEGACY_NUMBER = r"0[0-7]+" | r"0[0-9]*[89][0-9]*(?&FRACTION)?(?&EXPONENT)?"
        if ends_number;

    pattern CODE_ESCAPE = r"\\x(?&HEX){2}|(?&UNICODE_ESCAPE)";
    pattern ESCAPE = r"\\([^xu]|\r\n)|(?&CODE_ESCAPE)";
    pattern OCTAL_ESCAPE = r"\\([1-9]|0[0-9])";
    pattern IN_DOUBLE = r#"([^"\\\n\r]|(?&ESCAPE))*"#;
    pattern IN_SINGLE = r"([^'\\\n\r]|(?&ESCAPE))*";
    #[name = "string"]
    token STRING = r#""(?&IN_DOUBLE)""# | r"'(?&IN_SINGLE)'";
    #[name = "string"] #[priority(1)]
    token LEGACY_STRING = r#""(?&IN_DOUBLE)(?&OCTAL_ESCAPE)(?&IN_DOUBLE)""#
        | r"'(?&IN_SINGLE)(?&OCTAL_ESCAPE)(?&IN_SINGLE)'";

    pattern REGEX_ESCAPE = r"\\[^\n\r\u{2028}\u{2029}]";
    pattern REGEX_CLASS = r"\[([^\]\\\n\r\u{2028}\u{2029}]|(?&REGEX_ESCAPE))*\]";
    pattern REGEX_FIRST = r"[^*/\\\[\n\r\u{2028}\u{2029}]|(?&REGEX_ESCAPE)|(?&REGEX_CLASS)";
    #[soft] #[name = "regular expression"]
    token REGEX = r"/(?&REGEX_FIRST)((?&REGEX_FIRST)|\*)*/[\p{ID_Continue}$]*";

    #[push(default)] token OPEN_BRACE = "{";
    #[pop] token CLOSE_BRACE = "}";
    #[push(template)] token OPEN_TEMPLATE = "`";
    #[mode(template)] #[name = "text"]
    token TEMPLATE_TEXT = r"([^`$\\]|\\[^xu0-9]|(?&CODE_ESCAPE))+" | "$";
    #[mode(template)] #[name = "escape"] token NULL_ESCAPE = r"\\0";
    #[mode(template)] #[name = "invalid escape"] token INVALID_ESCAPE = r"\\[xu]|(?&OCTAL_ESCAPE)";
    #[mode(template)] #[push(default)] token OPEN_SUBSTITUTION = "${";
    #[mode(template)] #[pop] token CLOSE_TEMPLATE = "`";

    token OPTIONAL_CHAINING = "?." if no_digit_follows;
    token COMPOUND_ASSIGNMENT = "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | ">>>=" | "&="
        | "^=" | "|=" | "**=" | "&&=" | "||=" | "??=";

    #[implied(new_line, "}", end)]
    token AUTOMATIC_SEMICOLON;
    #[inline] rule semicolon { ";", AUTOMATIC_SEMICOLON }

    /// A name that is not reserved.
    #[inline]
    rule identifier {
        NAME, ESCAPED_NAME,
        "as", "async", "from", "get", "let", "meta", "of", "set", "static", "target",
        #[when(not(YIELD))] "yield",
        #[when(not(AWAIT))] "await",
    }

    #[inline] rule identifier_name { any<NAME>, ESCAPED_NAME }
    #[inline] rule member_name { identifier_name, PRIVATE_NAME }

    /// The entry point that checks what an escaped name stands for.
    pub rule plain_name -> Span { @at any<NAME> => at }

    // Scripts and modules.

    #[with_tree]
    pub rule script { body@at:statement_list_item* => self.sloppy.check_body(&body, at)? }

    #[with_tree]
    pub rule module { body@at:module_item<+AWAIT>* => self.sloppy.check_strict(at)? }

    #[name = "statement"]
    rule module_item { import_declaration, export_declaration, statement_list_item }

    rule import_declaration {
        "import" (clause:import_clause "from")? source:STRING attributes:with_clause? semicolon,
    }
    rule import_clause {
        default:binding_identifier,
        (default:binding_identifier ",")? "*" "as" namespace:binding_identifier,
        (default:binding_identifier ",")? "{" specifiers:import_specifier **? "," "}",
    }
    rule import_specifier { (imported:module_export_name "as")? local:binding_identifier }
    rule with_clause { "with" "{" attributes:import_attribute **? "," "}" }
    rule import_attribute { key:(identifier_name | STRING) ":" value:STRING }

    rule export_declaration {
        #[node(ExportAll)]
        "export" "*" ("as" name:module_export_name)? "from" source:STRING
            attributes:with_clause? semicolon,
        #[node(ExportList)]
        "export" "{" specifiers:export_specifier **? "," "}"
            ("from" source:STRING attributes:with_clause?)? semicolon,
        #[node(Export)] "export" declaration:variable_statement,
        #[node(Export)] "export" declaration:declaration,
        #[node(ExportDefault)] "export" "default" value:default_declaration,
        #[node(ExportDefault)]
        "export" "default" !("function" | "async" #[same_line] "function" | "class")
            value:value semicolon,
    }
    rule default_declaration {
        hoistable_declaration<binding_identifier?>,
        #[node(ClassDeclaration)] "class" name:binding_identifier? tail:class_tail,
    }
    rule export_specifier { local:module_export_name ("as" exported:module_export_name)? }
    #[inline] rule module_export_name { identifier_name, STRING }

    // Statements and declarations.

    #[name = "statement"]
    rule statement_list_item -> Directive {
        expression_statement,
        other_statement => Directive::None,
        declaration => Directive::None,
    }

    rule declaration {
        hoistable_declaration<binding_identifier>,
        #[node(ClassDeclaration)] "class" name:binding_identifier tail:class_tail,
        #[node(Variables)] keyword:("let" | "const") declarators:declarator ++ "," semicolon,
    }

    #[name = "statement"]
    rule statement { expression_statement, other_statement }

    rule expression_statement -> Directive {
        !("{" | "function" | "async" #[same_line] "function" | "class" | "let" "[")
            value:expression semicolon => value.directive(),
    }
    rule other_statement {
        block,
        variable_statement,
        #[node(Empty)] ";",
        #[node(If)] "if" "(" test:expression ")" then:clause "else" otherwise:clause,
        #[node(If)] "if" "(" test:expression ")" then:clause !"else",
        // The semicolon after this statement may be left out anywhere.
        #[node(DoWhile)] "do" body:statement "while" "(" test:expression ")" (";" | !";"),
        #[node(While)] "while" "(" test:expression ")" body:statement,
        #[node(For)]
        "for" "(" !("let" "[") init:expression<+NO_IN>? ";"
            test:expression? ";" update:expression? ")" body:statement,
        #[node(For)]
        "for" "(" init:for_variables<+NO_IN> ";"
            test:expression? ";" update:expression? ")" body:statement,
        #[node(ForIn)] "for" "(" target:for_target "in" object:expression ")" body:statement,
        #[node(ForIn)]
        "for" "(" target:initialized_for_variable "in" object:expression ")" body:statement,
        #[node(ForOf)] "for" "(" target:for_target "of" iterable:value ")" body:statement,
        #[node(ForOf)] #[when(AWAIT)]
        "for" asynchronous:"await" "(" target:for_target "of" iterable:value ")" body:statement,
        #[node(Switch)] "switch" "(" value:expression ")" "{" cases:case_clauses "}",
        #[node(Continue)] "continue" (#[same_line] label:identifier)? semicolon,
        #[node(Break)] "break" (#[same_line] label:identifier)? semicolon,
        #[node(Return)] #[when(RETURN)] "return" (#[same_line] value:expression)? semicolon,
        #[node(With)] _@at:"with" "(" object:expression ")" body:statement
            => self.sloppy.note(at, "strict code cannot have a `with` statement"),
        #[node(Labelled)] label:identifier ":" body:clause,
        #[node(Throw)] "throw" #[same_line] value:expression semicolon,
        #[node(Try)] "try" body:block handler:catch,
        #[node(Try)] "try" body:block handler:catch? "finally" finalizer:block,
        #[node(Debugger)] "debugger" semicolon,
    }

    /// The body of an `if` or a label, where Annex B allows a plain function too.
    #[name = "statement"]
    rule clause {
        statement,
        #[node(FunctionDeclaration)]
        "function" name:binding_identifier callable:callable<-YIELD, -AWAIT>,
    }

    rule block { "{" body:statement_list_item* "}" }
    rule catch { "catch" ("(" parameter:binding ")")? body:block }
    #[inline] rule case_clauses { case_clause* (default_clause case_clause*)? }
    rule case_clause { "case" test:expression ":" body:statement_list_item* }
    rule default_clause { "default" ":" body:statement_list_item* }

    rule variable_statement {
        #[node(Variables)] keyword:"var" declarators:declarator ++ "," semicolon,
    }
    rule declarator {
        target:binding_identifier ("=" value:value)?,
        target:binding_pattern<-NO_IN> "=" value:value,
    }
    rule for_variables {
        #[node(Variables)] keyword:("var" | "let" | "const") declarators:declarator ++ ",",
    }
    rule for_target {
        #[node(ForDeclaration)] keyword:("var" | "let" | "const") target:binding,
        !("let" "[") target:left_hand_side => target.check_target()?,
    }
    rule initialized_for_variable {
        #[node(ForDeclaration)] keyword:"var" target:binding_identifier "=" value:value<+NO_IN>,
    }

    // Binding patterns.

    #[name = "name"]
    rule binding_identifier { name:identifier }
    #[name = "pattern"]
    rule binding { binding_identifier, binding_pattern }
    rule binding_pattern {
        #[node(ObjectPattern)] "{" properties:binding_property **? "," "}",
        #[node(ObjectPattern)]
        "{" (properties:binding_property ++ "," ",")? rest:binding_rest<binding_identifier> "}",
        #[node(ArrayPattern)]
        "[" elements:binding_element? ++ "," "]",
        #[node(ArrayPattern)]
        "[" (elements:binding_element? ++ "," ",")? rest:binding_rest<binding> "]",
    }
    rule binding_property {
        value:binding_identifier ("=" default:value)?,
        key:property_name ":" value:binding_element,
    }
    #[name = "pattern"]
    rule binding_element { binding, #[node(DefaultPattern)] target:binding "=" default:value }
    rule binding_rest<Target> { #[node(RestPattern)] "..." target:Target }

    // Functions and classes.

    rule hoistable_declaration<Name> {
        #[node(FunctionDeclaration)] "function" name:Name callable:callable<-YIELD, -AWAIT>,
        #[node(FunctionDeclaration)]
        "function" star:"*" name:Name callable:callable<+YIELD, -AWAIT>,
        #[node(FunctionDeclaration)]
        asynchronous:"async" #[same_line] "function" name:Name callable:callable<-YIELD, +AWAIT>,
        #[node(FunctionDeclaration)]
        asynchronous:"async" #[same_line] "function" star:"*" name:Name
            callable:callable<+YIELD, +AWAIT>,
    }
    rule function_expression {
        "function" name:binding_identifier<-YIELD, -AWAIT>? callable:callable<-YIELD, -AWAIT>,
        "function" star:"*" name:binding_identifier<+YIELD, -AWAIT>?
            callable:callable<+YIELD, -AWAIT>,
        asynchronous:"async" #[same_line] "function" name:binding_identifier<-YIELD, +AWAIT>?
            callable:callable<-YIELD, +AWAIT>,
        asynchronous:"async" #[same_line] "function" star:"*"
            name:binding_identifier<+YIELD, +AWAIT>? callable:callable<+YIELD, +AWAIT>,
    }

    /// What a function or a method has after its name.
    rule callable { parameters:formal_parameters body:function_body }
    rule formal_parameters {
        "(" parameters:binding_element **? "," ")",
        "(" (parameters:binding_element ++ "," ",")? rest:binding_rest<binding> ")",
    }
    rule function_body {
        "{" body@at:statement_list_item<+RETURN, -NO_IN>* "}" => self.sloppy.check_body(&body, at)?,
    }

    rule arrow_function {
        parameters:arrow_parameters<-NO_IN> #[same_line] "=>" body:concise_body<-YIELD, -AWAIT>,
        asynchronous:"async" #[same_line] parameters:async_arrow_parameters<+AWAIT, -NO_IN>
            #[same_line] "=>" body:concise_body<-YIELD, +AWAIT>,
    }
    rule arrow_parameters {
        binding_identifier,
        #[node(CoveredParameters)] "(" rest:binding_rest<binding>? ")",
        #[node(CoveredParameters)] "(" covered:cover_expression ")" => covered.check_binding()?,
        #[node(CoveredParameters)]
        "(" covered:assignment_expression ++ "," "," rest:binding_rest<binding>? ")"
            => Shape::list(covered).check_binding()?,
    }
    rule async_arrow_parameters { binding_identifier, formal_parameters }
    rule concise_body { function_body, !"{" value }

    rule method<Key> {
        #[node(Method)] key:Key callable:callable<-YIELD, -AWAIT>,
        #[node(Method)] star:"*" key:Key callable:callable<+YIELD, -AWAIT>,
        #[node(Method)] asynchronous:"async" #[same_line] key:Key callable:callable<-YIELD, +AWAIT>,
        #[node(Method)]
        asynchronous:"async" #[same_line] star:"*" key:Key callable:callable<+YIELD, +AWAIT>,
        #[node(Getter)] "get" key:Key "(" ")" body:function_body<-YIELD, -AWAIT>,
        #[node(Setter)]
        "set" key:Key "(" parameter:binding_element<-YIELD, -AWAIT> ","? ")"
            body:function_body<-YIELD, -AWAIT>,
    }

    rule class_tail {
        ("extends" heritage:heritage)? "{" elements@at:class_element* "}"
            => self.sloppy.check_strict(at)?,
    }
    rule heritage { base:left_hand_side => base.check_value()? }
    rule class_element {
        #[node(Empty)] ";",
        class_member,
        #[node(Static)] "static" member:class_member,
        #[node(StaticBlock)] "static" body:block<-YIELD, +AWAIT, -RETURN>,
    }
    rule class_member {
        method<class_element_name>,
        #[node(Field)] key:class_element_name ("=" value:value<-YIELD, -AWAIT>)? semicolon,
    }
    rule class_element_name { property_name, #[node(PrivateKey)] name:PRIVATE_NAME }
    #[name = "property name"]
    rule property_name {
        #[node(Key)] name:(identifier_name | STRING | NUMBER),
        #[node(Key)] name@at:(LEGACY_STRING | LEGACY_NUMBER) => self.sloppy.note_octal(at),
        #[node(ComputedKey)] "[" value:value "]",
    }

    // Expressions.

    #[name = "expression"]
    rule expression -> Shape {
        value,
        #[node(Sequence)] items:value ++ "," "," last:value => Shape::VALUE,
    }

    /// An AssignmentExpression in a place where it cannot turn out to be a pattern.
    #[inline]
    rule value -> Shape { it:assignment_expression => it.check_value().map(|()| it)? }

    /// An Expression that may turn out to be the parameters of an arrow function.
    #[name = "expression"]
    rule cover_expression -> Shape {
        assignment_expression,
        #[node(Sequence)] items:assignment_expression ++ "," "," last:assignment_expression
            => Shape::list(items).followed_by(last),
    }

    #[name = "expression"]
    rule assignment_expression -> Shape {
        binary_expression,
        #[node(Conditional)] test:binary_expression "?" then:value<-NO_IN> ":" otherwise:value
            => test.used()?,
        #[node(Assignment)] target:left_hand_side<-NO_IN> operator:"=" value:value
            => target.assigned()?,
        #[node(Assignment)] target:left_hand_side<-NO_IN> operator:COMPOUND_ASSIGNMENT value:value
            => target.updated()?,
        #[node(Yield)] #[when(YIELD)] "yield" (#[same_line] value:value)? => Shape::VALUE,
        #[node(Yield)] #[when(YIELD)] "yield" #[same_line] star:"*" value:value => Shape::VALUE,
        arrow_function => Shape::VALUE,
    }

    left "??";
    left "||";
    left "&&";
    left "|";
    left "^";
    left "&";
    left "==" "!=" "===" "!==";
    left "<" ">" "<=" ">=" "instanceof" "in";
    left "<<" ">>" ">>>";
    left "+" "-";
    left "*" "/" "%";

    /// The specification's rules from ShortCircuitExpression to MultiplicativeExpression.
    #[name = "expression"]
    rule binary_expression -> Shape {
        exponentiation<-NO_IN>,
        #[node(Binary)] left:binary_expression operator:"??" right:binary_expression
            => left.coalesced(right)?,
        #[node(Binary)] left:binary_expression operator:("||" | "&&") right:binary_expression
            => left.logical(right)?,
        #[node(Binary)]
        left:binary_expression operator:binary_operator right:binary_expression
            => left.used().and(right.used())?,
        #[node(PrivateIn)] #[when(not(NO_IN))] name:PRIVATE_NAME "in" object:binary_expression
            => object.used()?,
    }
    #[inline]
    rule binary_operator {
        "|", "^", "&", "==", "!=", "===", "!==", "<", ">", "<=", ">=", "instanceof",
        #[when(not(NO_IN))] "in",
        "<<", ">>", ">>>", "+", "-", "*", "/", "%",
    }
    #[name = "expression"]
    rule exponentiation -> Shape {
        unary_expression,
        #[node(Binary)] left:update operator:"**" right:exponentiation
            => left.used().and(right.used())?,
    }
    #[name = "expression"]
    rule unary_expression -> Shape {
        update,
        #[node(Unary)]
        operator:("delete" | "void" | "typeof" | "+" | "-" | "~" | "!") operand:unary_expression
            => operand.used()?,
        #[node(Await)] #[when(AWAIT)] "await" operand:unary_expression => operand.used()?,
    }
    rule update -> Shape {
        left_hand_side,
        #[node(Postfix)] target:left_hand_side #[same_line] operator:("++" | "--")
            => target.updated()?,
        #[node(Prefix)] operator:("++" | "--") target:unary_expression => target.updated()?,
    }

    #[name = "expression"]
    rule left_hand_side -> Shape { new_expression, call_expression, optional_expression }
    rule new_expression -> Shape {
        member_expression,
        #[node(New)] "new" callee:new_expression => callee.used()?,
    }
    rule member_expression -> Shape {
        primary,
        access<member_expression>,
        #[node(SuperMember)] "super" "." property:identifier_name => Shape::MEMBER,
        #[node(SuperIndex)] "super" "[" index:expression "]" => Shape::MEMBER,
        #[node(MetaProperty)] ("new" "." "target" | "import" "." "meta") => Shape::VALUE,
        #[node(New)] "new" callee:member_expression arguments:arguments => callee.used()?,
    }
    rule call_expression -> Shape {
        #[node(Call)] callee:member_expression arguments:arguments => callee.used()?,
        #[node(Call)] callee:call_expression arguments:arguments => Shape::VALUE,
        #[node(SuperCall)] "super" arguments:arguments => Shape::VALUE,
        #[node(ImportCall)] "import" "(" source:value ("," options:value)? ","? ")" => Shape::VALUE,
        access<call_expression>,
    }
    rule access<Object> -> Shape {
        #[node(Member)] object:Object "." property:member_name => object.member()?,
        #[node(Index)] object:Object "[" index:expression "]" => object.member()?,
        #[node(TaggedTemplate)] tag:Object template:template_literal<+TAGGED> => tag.used()?,
    }
    rule optional_expression -> Shape {
        optional_chain<member_expression>,
        optional_chain<call_expression>,
        optional_chain<optional_expression>,
        #[node(Call)] callee:optional_expression arguments:arguments => Shape::VALUE,
        #[node(Member)] object:optional_expression "." property:member_name
            => Shape::VALUE,
        #[node(Index)] object:optional_expression "[" index:expression "]" => Shape::VALUE,
    }
    rule optional_chain<Object> -> Shape {
        #[node(Call)] callee:Object optional:"?." arguments:arguments => callee.used()?,
        #[node(Member)] object:Object optional:"?." property:member_name
            => object.used()?,
        #[node(Index)] object:Object optional:"?." "[" index:expression "]" => object.used()?,
    }
    rule arguments { "(" items:argument **? "," ")" }
    #[inline]
    rule argument { value, #[node(Spread)] "..." value:value }

    rule primary -> Shape {
        // `async (a)` and `async of` may also start an arrow function, and `let of` a declaration.
        #[node(Identifier)] #[fork] name:identifier => Shape::NAME,
        #[node(This)] "this" => Shape::VALUE,
        #[node(Literal)] value:("null" | "true" | "false" | NUMBER | REGEX) => Shape::VALUE,
        #[node(Literal)] value:STRING => Shape::string(Directive::of_string(value)),
        #[node(Literal)] value@at:LEGACY_STRING
            => { self.sloppy.note_octal(at); Shape::string(Directive::Other) },
        #[node(Literal)] value@at:LEGACY_NUMBER => { self.sloppy.note_octal(at); Shape::VALUE },
        #[node(Array)] "[" elements:element? ++ "," "]"
            => Shape::literal(elements.into_iter().map(|it| it.unwrap_or(Shape::ELISION))),
        #[node(Object)] "{" "}" => Shape::literal([]),
        #[node(Object)] "{" properties:property_definition ++ "," comma:","? "}"
            => Shape::literal(properties.into_iter().chain(comma.map(|_| Shape::ELISION))),
        function_expression => Shape::VALUE,
        #[node(ClassExpression)] "class" name:binding_identifier? tail:class_tail => Shape::VALUE,
        template_literal => Shape::VALUE,
        #[node(Parenthesized)] "(" value:cover_expression ")" => value.parenthesized()?,
    }
    #[name = "expression"]
    rule element -> Shape {
        assignment_expression,
        #[node(Spread)] "..." value:assignment_expression => value.spread(),
    }
    rule property_definition -> Shape {
        #[node(Shorthand)] name:identifier => Shape::NAME,
        #[node(Shorthand)] name:identifier "=" default:value => Shape::INITIALIZED_NAME,
        #[node(Property)] key:property_name ":" value:assignment_expression => value,
        method<property_name> => Shape::VALUE,
        #[node(Spread)] "..." value:assignment_expression => value.spread_properties(),
    }
    rule template_literal {
        OPEN_TEMPLATE
            (template_characters | OPEN_SUBSTITUTION substitutions:expression<-TAGGED> "}")*
            CLOSE_TEMPLATE,
    }
    #[inline]
    rule template_characters { TEMPLATE_TEXT, NULL_ESCAPE, #[when(TAGGED)] INVALID_ESCAPE }
}
