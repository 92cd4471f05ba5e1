lexer grammar TemplateLexer;

Open    : '{' -> pushMode(Code) ;
Text    : ~'{'+ ;

mode Code;
Close   : '}' -> popMode ;
Tick    : '`' -> pushMode(Inner) ;
Quote   : '"' -> more, pushMode(Quoted) ;
Name    : [a-z]+ ;
Comment : '/*' (Comment | .)*? '*/' -> skip ;
Space   : ' '+ -> skip ;

mode Inner;
Hole    : '{' -> type(Open), pushMode(Code) ;
End     : '`' -> type(Tick), popMode ;
Words   : ~[{`]+ -> type(Text) ;

mode Quoted;
String  : '"' -> popMode ;
Escape  : '\\' . -> more ;
Letter  : ~["\\\n] -> more ;
