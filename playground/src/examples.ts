// The menu of examples. The first is what a new visitor sees.

import python from "../../examples/python.cky";
import pythonInput from "../examples/python.txt";
import tiny from "../examples/tiny.cky";
import { complete, type State } from "./address";

interface Example {
  name: string;
  state: State;
}

function example(name: string, state: Partial<State>): Example {
  return { name, state: complete(state) };
}

export const EXAMPLES: [Example, ...Example[]] = [
  example("A small language", {
    grammar: tiny,
    input: 'let side = 2 + 1; /* try a slip */\nprint "area", side * side - 1;\n',
  }),
  example("Three rules", {
    grammar: "S -> A B | a;\nA -> a A | a;\nB -> b;\n",
    input: "aaab",
  }),
  example("Brackets, as in a textbook", {
    grammar: "S → (S)S | ε\n",
    input: "(())()",
  }),
  example("An ambiguous sum", {
    grammar: `// Each way to bracket the input is a parse.
// To keep only one, put #[left] before the first two rules.
E -> E '+' E;
E -> E '*' E;
E -> '0'..='9';
`,
    input: "1+2*3+4",
  }),
  example("English, with probabilities", {
    grammar: `# Who has the telescope? The other readings are under Parses.
S   -> NP VP [1.0]
VP  -> V NP [0.6] | VP PP [0.3] | V [0.1]
NP  -> Det N [0.5] | NP PP [0.2] | 'she' [0.2] | 'they' [0.1]
PP  -> P NP [1.0]

Det -> 'the' [0.6] | 'a' [0.3] | 'her' [0.1]
N   -> 'owl' [0.3] | 'telescope' [0.3] | 'garden' [0.3]
N   -> 'saw' [0.1]
V   -> 'saw' [0.5] | 'fed' [0.3] | 'waited' [0.2]
P   -> 'with' [0.5] | 'in' [0.3] | 'near' [0.2]
`,
    input: "she saw the owl with a telescope",
  }),
  example("Timestamps, in ABNF", {
    grammar: `; A date and a time of day, with its zone.
timestamp = date "T" time zone

date      = year "-" month "-" day
year      = 4DIGIT
month     = "0" %x31-39 / "1" %x30-32
day       = "0" %x31-39 / %x31-32 DIGIT / "3" %x30-31

time      = hour ":" minute [":" second]
hour      = %x30-31 DIGIT / "2" %x30-33
minute    = %x30-35 DIGIT
second    = %x30-35 DIGIT ["." 1*DIGIT]
zone      = "Z" / ("+" / "-") hour ":" minute
`,
    input: "1965-07-19T09:30Z",
  }),
  example("JSON, in ANTLR", {
    grammar: String.raw`grammar Json;

document : value EOF ;
value    : object | array | STRING | NUMBER | 'true' | 'false' | 'null' ;
object   : '{' (member (',' member)*)? '}' ;
member   : STRING ':' value ;
array    : '[' (value (',' value)*)? ']' ;

STRING : '"' (~["\\\u0000-\u001F] | ESCAPE)* '"' ;
NUMBER : '-'? ('0' | [1-9] [0-9]*) ('.' [0-9]+)? ([eE] [+-]? [0-9]+)? ;
SPACE  : [ \t\r\n]+ -> skip ;

fragment ESCAPE : '\\' (["\\/bfnrt] | 'u' HEX HEX HEX HEX) ;
fragment HEX    : [0-9a-fA-F] ;
`,
    input: '{\n  "name": "cky",\n  "forms": [2, "CNF"],\n  "exact": true\n}\n',
  }),
  example("Python", { grammar: python, input: pythonInput }),
];
