lexer grammar Basics;

Word   : [a-z]+ ;
Number : [0-9]+ ;
Space  : ' ' -> skip ;
