/* Much of what Bison allows, in one grammar. Café. */
%{
#include <stdio.h>
static const char *tricky = "%} %%"; /* %} */
%}
%require "3.2"
%code requires { struct node { int depth; }; }
%define api.prefix {feat}
%define parse.error detailed
%name-prefix="feat"
%pure_parser
%union value { int number; char *text; }
%left "+" '-'
%token <number> NUM 0x12C "number" ;
%token <text> NAME _("name")
%token PLUS "+" KW_IF "if" ELSE END 0 "end of file"
%token dotted.name-1 UNUSED
%right '^'
%precedence NEG
%type <number> expr
%nterm <std::map<int, p->q>> line
%destructor { free($$); } <text> NAME
%printer { fprintf(yyo, "}"); } <*> <>
%expect 1
%start input
%%
line: '\n'
    | stmt '\x0A' { puts("*/ } \" ends nothing"); /* } */ // }
                  }
    | error '\012' { char brace = '}', quote = '\''; }
input: %empty | input line
stmt[result]: "if" expr[test] stmt
    | KW_IF expr stmt ELSE stmt ;
    | NAME <number>{ $$ = 1; }[early] '=' {} { mark(); } expr ';' { /// no doc comment
      } ;;
%token LATE;
expr: NUM | '\\' dotted.name-1 | LATE '"' | "<=>"
    | expr "+" expr | expr '-' expr | expr '^' expr
    | '-' expr %prec NEG { $$ = -$2; }
    | '(' endless ')' orphan
endless: endless NUM
orphan: NUM
rule: self | type
self: NUM
type: NAME
expr: '[' rule ']'
%%
int main(void) { return 0; } /* %% */ {
