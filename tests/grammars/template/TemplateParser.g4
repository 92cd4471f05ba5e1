parser grammar TemplateParser;
options { tokenVocab = TemplateLexer; }

file : part* EOF ;
part : Text | Open term* Close ;
term : Name | String | Tick part* Tick ;
