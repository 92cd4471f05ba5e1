//! Inputs on which a naive lexer with a context takes quadratic time.

use cky::{Grammar, grammar};

/// A grammar, and an input for it of about any length.
#[derive(Clone, Copy, Debug)]
pub struct Hostile {
    /// What the input is made of.
    pub name: &'static str,
    /// Its grammar.
    pub grammar: &'static Grammar,
    /// Makes it.
    pub input: fn(usize) -> String,
    /// Whether it is a word of the language.
    pub is_word: bool,
}

static ENCLOSED: Grammar = grammar! {
    #![allow(lexing)]
    #![skip(' ' | Comment)]
    S -> (Long | Tagged | '[' | '=' | '/' | '*')*;
    #[nested] Comment -> "/*" _* "*/";
    #[token] #[fenced] Long -> '[' level:('='*) '[' _* ']' level ']';
    #[token] #[fenced] Tagged -> '$' tag:(('a'..='z')+) ' ' _* tag;
};

/// After a name, `/` divides, and `<` compares.
static ASKING: Grammar = grammar! {
    #![contextual]
    #![skip(' ')]
    Sum -> Term+ % ('+' | '/' | '<');
    Term -> Name | Pattern | Tag | '"' (Text | '{' Sum '}')* '"' | '{' Sum '}';
    #[token] Name -> ('a'..='z')+;
    #[token] Pattern -> '/' (!'\n')* '\n';
    #[token] #[nested] Tag -> '<' _* '>';
    #[token] #[verbatim] Text -> (!('"' | '{'))+;
};

/// As that, but a token that the parser never wants there runs on to the very end, and matches.
static GREEDY: Grammar = grammar! {
    #![contextual]
    #![skip(' ')]
    Sum -> (Name | Rest)+ % '/';
    #[token] Name -> ('a'..='z')+;
    #[token] Rest -> '/' _*;
};

static LINES: Grammar = grammar! {
    #![layout]
    Block -> (x layout::Newline (layout::Indent Block layout::Dedent)?)+;
};

fn fill(part: &str, len: usize) -> String {
    part.repeat(len / part.len())
}

/// Lines of these `depths`.
fn lines(depths: impl Iterator<Item = usize>) -> String {
    depths.map(|depth| " ".repeat(depth) + "x\n").collect()
}

/// All of them.
pub const HOSTILE: [Hostile; 10] = {
    const fn word(
        name: &'static str,
        grammar: &'static Grammar,
        input: fn(usize) -> String,
    ) -> Hostile {
        Hostile { name, grammar, input, is_word: true }
    }
    [
        Hostile { is_word: false, ..word("unclosed comments", &ENCLOSED, |len| fill("/* ", len)) },
        Hostile { is_word: false, ..word("unclosed fences", &ENCLOSED, |len| fill("[=[ ", len)) },
        word("an opening that never ends", &ENCLOSED, |len| format!("[{}", fill("=", len))),
        word("closings one short", &ENCLOSED, |len| {
            let level = fill("=", len.isqrt());
            format!("[={level}[{}]={level}]", fill(&format!("]{level}"), len))
        }),
        word("closings that overlap", &ENCLOSED, |len| {
            format!("${}b {}b", fill("a", len / 4), fill("a", len - len / 4))
        }),
        word("code with no quote", &ASKING, |len| fill("{a} + ", len) + "b"),
        word("openings that are not wanted", &ASKING, |len| fill("a < a / ", len) + "b"),
        word("long tokens that are not wanted", &GREEDY, |len| fill("a / ", len) + "b"),
        word("ever deeper lines", &LINES, |len| lines(0..(2 * len).isqrt())),
        word("a deep line among short ones", &LINES, |len| {
            lines([0, len / 2].into_iter().chain([0, 1].into_iter().cycle().take(len / 5)))
        }),
    ]
};
