%glr-parser
%expect 1
%expect-rr 2
%token NAME OPEN CLOSE COMMA SEMI
%right ARROW
%left LESS MORE
%left PLUS
%start start
%%
parse_toplevel: %empty { $$ = 1; } | parse_toplevel expr SEMI { $$ = (2 * 31 + $1) * 31 + $2; };
expr: operand %dprec 2
    | expr PLUS expr { $$ = (3 * 31 + $1) * 31 + $3; }
    | expr LESS expr { $$ = (4 * 31 + $1) * 31 + $3; }
    | expr MORE expr %dprec 1 { $$ = (5 * 31 + $1) * 31 + $3; }
    | OPEN names CLOSE ARROW expr { $$ = (6 * 31 + $2) * 31 + $5; };
operand: NAME { $$ = 7; }
    | OPEN exprs CLOSE { $$ = 8 * 31 + $2; }
    | operand OPEN exprs CLOSE { $$ = (9 * 31 + $1) * 31 + $3; }
    | operand LESS names MORE OPEN exprs CLOSE { $$ = ((10 * 31 + $1) * 31 + $3) * 31 + $6; };
exprs: expr | exprs COMMA expr { $$ = (11 * 31 + $1) * 31 + $3; };
names: NAME { $$ = 12; } | names COMMA NAME { $$ = 13 * 31 + $1; };
