%x STRING
%%
[0-9]+ "INT"
\+ "PLUS"
\* '*'
\( "("
\) ")"
\" <+STRING>"OPEN"
<STRING>[^"]+ "TEXT"
<STRING>" <-STRING>"CLOSE"
[\t\ ]+ ;
/\*.*?\*/ ;
//.*?$ ;
. "UNMATCHED"
