parser grammar Amounts;

amount : Number unit? ;
unit   : 'kg' ;
