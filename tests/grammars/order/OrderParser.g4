parser grammar OrderParser;
options { tokenVocab = OrderLexer; }
import Amounts;

order : line (',' line)* EOF ;
line  : amount Word ;
unit  : 'kg' | 'l' ;
