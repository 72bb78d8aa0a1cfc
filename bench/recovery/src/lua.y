/* The Lua example's grammar, for lrpar. Its conflicts are on "(", where the shift wins in both. */
%start block
%avoid_insert "NAME" "NUMBER" "STRING" "LONG_STRING"
%left "or"
%left "and"
%left "<" ">" "<=" ">=" "~=" "=="
%left "|"
%left "~"
%left "&"
%left "<<" ">>"
%right ".."
%left "+" "-"
%left "*" "/" "//" "%"
%right "not" "#"
%right "^"
%%
block: stats | stats return | stats return ";" ;
stats: stats stat | ;
return: "return" | "return" exprs ;
stat: ";"
    | vars "=" exprs
    | call
    | "::" "NAME" "::"
    | "break"
    | "goto" "NAME"
    | "do" block "end"
    | "while" expr "do" block "end"
    | "repeat" block "until" expr
    | "if" branches "end"
    | "if" branches "else" block "end"
    | "for" "NAME" "=" expr "," expr "do" block "end"
    | "for" "NAME" "=" expr "," expr "," expr "do" block "end"
    | "for" names "in" exprs "do" block "end"
    | "function" path body
    | "function" path ":" "NAME" body
    | "local" "function" "NAME" body
    | "local" locals
    | "local" locals "=" exprs
    ;
branches: expr "then" block | branches "elseif" expr "then" block ;
vars: var | vars "," var ;
names: "NAME" | names "," "NAME" ;
path: "NAME" | path "." "NAME" ;
locals: local | locals "," local ;
local: "NAME" | "NAME" "<" "NAME" ">" ;
body: "(" parameters ")" block "end" ;
parameters: names | names "," "..." | "..." | ;
exprs: expr | exprs "," expr ;
expr: "nil" | "true" | "false" | "..." | "NUMBER" | "function" body | string | table
    | var | call | parenthesized
    | expr "or" expr | expr "and" expr
    | expr "<" expr | expr ">" expr | expr "<=" expr | expr ">=" expr
    | expr "~=" expr | expr "==" expr
    | expr "|" expr | expr "~" expr | expr "&" expr | expr "<<" expr | expr ">>" expr
    | expr ".." expr | expr "+" expr | expr "-" expr
    | expr "*" expr | expr "/" expr | expr "//" expr | expr "%" expr | expr "^" expr
    | "not" expr | "#" expr | "-" expr %prec "not" | "~" expr %prec "not"
    ;
var: "NAME" | var index | call index | parenthesized index ;
index: "[" expr "]" | "." "NAME" ;
call: var invocation | call invocation | parenthesized invocation ;
invocation: arguments | ":" "NAME" arguments ;
parenthesized: "(" expr ")" ;
arguments: "(" ")" | "(" exprs ")" | table | string ;
table: "{" "}" | "{" fields "}" | "{" fields separator "}" ;
fields: field | fields separator field ;
separator: "," | ";" ;
field: "[" expr "]" "=" expr | "NAME" "=" expr | expr ;
string: "STRING" | "LONG_STRING" ;
