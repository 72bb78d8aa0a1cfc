%grmtools{yacckind: Grmtools}
%start Expr
%token INT
%epp INT "number"
%avoid_insert "INT"
%parse-param scale: u64
%expect-unused Unmatched "UNMATCHED"
%left PLUS
%left '*'
%%
Expr -> Result<u64, ()>:
      Expr 'PLUS' Expr { Ok($1? + $3?) }
    | Expr '*' Expr { Ok($1? * $3?) }
    | '(' Expr ')' { $2 }
    | 'INT' {
          let token = $1.map_err(|_| ())?;
          Ok(parse_int($lexer.span_str(token.span()))? * scale)
      }
    | "OPEN" Text "CLOSE" { Ok($lexer.span_str($2).len() as u64) }
    ;

Text -> Span: "TEXT" { $span } | %empty { $span } ;

Unmatched -> (): "UNMATCHED" { } ;
%%
use cfgrammar::Span;

fn parse_int(text: &str) -> Result<u64, ()> {
    text.parse().map_err(|_| ())
}
