lexer grammar OrderLexer;
import Basics;

Kilo  : 'kg' ;
Litre : 'l' ;
Comma : ',' ;
