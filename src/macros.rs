//! The macros. They pass `$crate` on, which a procedural macro cannot name by itself.

/// Checks a context-free grammar and converts it to static tables, while compiling.
///
/// The macro is a constant expression of type [`Grammar`](crate::Grammar). Any grammar will do:
/// ambiguous, left-recursive, with empty rules or with cycles. Alternatives have no order and
/// repetition is not greedy.
///
/// ```
/// use cky::{Grammar, grammar};
///
/// static LIST: Grammar = grammar! {
///     #![accepts("[1,[20,3]]", "[]")]
///     #![rejects("[1,]")]
///     List   -> '[' (Item (',' Item)*)? ']';
///     Item   -> List | Number;
///     Number -> ('0'..='9'){1,9};
/// };
///
/// assert!(LIST.accepts("[[],7]"));
/// assert_eq!(LIST.validate("[1,]").unwrap_err().offset(), 3);
/// ```
///
/// # Rules
///
/// | Written | Means |
/// |---|---|
/// | `Name -> A B \| C;` | a rule; several with one head add alternatives |
/// | `List(X) -> …`, `List(Item)` | a rule with parameters, and its use |
/// | `Name`, `<any words>`, `<"any text">` | a nonterminal |
/// | `a`, `0` | that character, unless it heads a rule |
/// | `'x'`, `"text"`, `'a'..='z'` | a character, a sequence, a range |
/// | `b'x'`, `b"bytes"`, `0x80..=0xFF` | the same for bytes |
/// | `Token::Number(_)` | a token that matches the pattern |
/// | `_`, `!('"' \| '\\')` | any one symbol, any one but these |
/// | `ε`, or nothing | the empty string |
/// | `( )`, `?`, `*`, `+`, `{n}`, `{m,}`, `{m,n}` | grouping and repetition |
/// | `Item* % ','`, `Item+ % ','` | repetition with a separator between |
/// | `A - B` | what `A` matches and `B` does not; both must be regular |
/// | `&X`, `&!X` | takes nothing, and holds if the next symbol is an `X`, or is none |
/// | `unicode::XID_Start`, `unicode::Lu`, … | one character of that Unicode set |
/// | `[0.25]` after an alternative | its probability |
///
/// These go before a rule:
///
/// | Written | Means |
/// |---|---|
/// | `#[left]`, `#[right]`, `#[nonassoc]` | a level of precedence; later levels bind tighter |
/// | `#[token]`, `#[token("a number")]` | the rule is a token of the text, which errors call by that label |
/// | `#[label("an expression")]` | where the rule could begin, errors say so in place of its first symbols |
/// | `#[lazy]` | the rule stops at its shortest match, as in `"/*" _* "*/"` |
/// | `#[nested]` | each further opening in `"/*" _* "*/"` needs a closing of its own |
/// | `#[fenced]` | it ends at the first closing, which may repeat the opening: `n:('#'*) '"' _* '"' n` |
/// | `#[verbatim]` | under `#![contextual]`, nothing is skipped where this token can come next |
/// | `#[ignore_case]` | its letters match in either case |
/// | `#[ordered]` | where parses first differ in a choice of this head, the earlier alternative wins |
/// | `#[inline]`, `#[node("Name")]` | it makes no node in a tree, or one of that name |
///
/// # Attributes of the grammar
///
/// | Written | Means |
/// |---|---|
/// | `#![start(Name)]` | the start symbol; otherwise the first rule's head |
/// | `#![words]`, `#![bytes]`, `#![tokens(Type)]` | what input is made of; otherwise characters |
/// | `#![spans(\|token\| token.span.clone())]` | under `#![tokens]`, errors count bytes of the source |
/// | `#![skip(' ' \| Comment)]` | what may stand between tokens |
/// | `#![contextual]` | the lexer looks only for the tokens that can come next |
/// | `#![layout('(' ')')]` | lines make `layout::Newline`, `layout::Indent` and `layout::Dedent`, except in these brackets |
/// | `#![ignore_case]` | letters outside `#[token]` rules and `skip` match in either case |
/// | `#![ordered]` | every rule is `#[ordered]` |
/// | `#![unknown("<unk>")]` | the word that stands for all words that no rule names |
/// | `#![accepts("…")]`, `#![rejects("…")]` | examples that must hold, or the build fails |
/// | `#![regular]` | the build fails unless the grammar runs as a DFA, with no scratch |
/// | `#![deterministic]` | the build fails unless static tables decide every input, in linear time |
/// | `#![unambiguous(up_to = 8)]` | the build fails if a word that short has two parses |
/// | `#![unnormalized]` | any positive weights; otherwise each rule's must sum to 1 |
/// | `#![form(cnf)]`, `#![form(binary)]` | the normal form of the tables; no answer depends on it |
/// | `#![allow(unreachable, …)]` | silences a kind of warning |
///
/// # Probabilities
///
/// ```
/// static COINS: cky::Grammar = cky::grammar! {
///     #![words]
///     Tosses -> "tails" Tosses [0.5] | "heads" [0.5];
/// };
///
/// let probability = COINS.parser().inside("tails tails heads")?;
/// assert!((probability.value() - 0.125).abs() < 1e-12);
/// # Ok::<(), cky::Error>(())
/// ```
///
/// # Tokens and precedence
///
/// With `#![skip]` or a `#[token]`, the text is first cut into tokens, and the longest match wins.
/// The tokens are the `#[token]` rules and the literals outside them.
///
/// ```
/// static TEST: cky::Grammar = cky::grammar! {
///     #![skip(' ')]
///     #[left]  Test -> Test "and" Test;
///     #[right] Test -> "not" Test;
///              Test -> Field;
///     #[token("a field")] Field -> ('a'..='z')+;
/// };
///
/// let tree = TEST.parse("not notes and done")?.to_string();
/// assert_eq!(tree, "(Test (Test not (Test (Field notes))) and (Test (Field done)))");
/// # Ok::<(), cky::Error>(())
/// ```
///
/// # A lexer of your own
///
/// `#![tokens(T)]` is another thing than `#[token]`: the input is a slice of `T`, and terminals are
/// patterns.
///
/// ```
/// enum Token {
///     Number(u32),
///     Plus,
/// }
///
/// static SUM: cky::Grammar<Token> = cky::grammar! {
///     #![tokens(Token)]
///     Sum -> Token::Number(_) (Token::Plus Token::Number(1..=9))*;
/// };
///
/// assert!(SUM.accepts(&[Token::Number(40), Token::Plus, Token::Number(2)]));
/// ```
///
/// # Mistakes
///
/// A mistake in the grammar fails the build, at the token that is wrong:
///
/// ```compile_fail
/// // error: no rule defines `Itme`
/// //        help: did you mean `Item`?
/// static LIST: cky::Grammar = cky::grammar! { List -> Itme*; Item -> 'x'; };
/// ```
#[macro_export]
macro_rules! grammar {
    ($($rules:tt)*) => {
        $crate::__macros::grammar! { $crate $($rules)* }
    };
}

/// Like [`grammar!`], for a grammar in a file: the macro's own syntax, ABNF, BNF, EBNF, GBNF,
/// NLTK's notation or a textbook's.
///
/// The path is relative to the directory of the calling crate's `Cargo.toml`, and editing the file
/// rebuilds the crate. Errors give the file's line and column.
///
/// ```
/// use cky::{Grammar, include_grammar};
///
/// static TIME: Grammar =
///     include_grammar!("tests/grammars/clock.abnf", start = "time", regular, accepts("23:59"));
///
/// assert!(TIME.accepts("07:30:15"));
/// assert!(!TIME.accepts("7:30"));
/// ```
///
/// # Options
///
/// Any attribute of [`grammar!`] may follow the path, without its `#![…]`, and so may these:
///
/// | Written | Means |
/// |---|---|
/// | `format = "abnf"` | the notation; otherwise it follows from the extension and the content |
/// | `epsilon = "$"` | how a textbook's grammar spells the empty word |
/// | `encoding = "gbk"` | the code page of files that are not Unicode; it needs the feature `encoding` |
/// | `assume_predicates` | the semantic predicates of an ANTLR grammar are taken as true |
/// | `token(A, B)` | these rules are tokens, as if marked `#[token]`; it goes with `skip(…)` |
/// | `import("other.abnf")` | a file in which to look up the names that this one leaves undefined |
/// | `chars` | input is characters, even if the grammar looks like one of words |
///
/// Rules that the start symbol never reaches are no cause for a warning here.
#[macro_export]
macro_rules! include_grammar {
    ($($arguments:tt)*) => {
        $crate::__macros::include_grammar! { $crate $($arguments)* }
    };
}

/// Declares a parser that returns your own types.
///
/// It takes a unit struct and then the syntax of [`grammar!`], with types, names and actions.
///
/// ```
/// cky::parser! {
///     /// Arithmetic on floats.
///     pub struct Calc;
///     #![skip(' ')]
///
///     #[left]  Expr: f64 -> a:Expr '+' b:Expr => { a + b } | a:Expr '-' b:Expr => { a - b };
///     #[left]  Expr -> a:Expr '*' b:Expr => { a * b };
///     #[right] Expr -> '-' a:Expr => { -a };
///              Expr -> Number | '(' Expr ')'
///                    | "sum" '(' all:(Expr* % ',') ')' => { all.iter().sum() };
///     #[token("a number")]
///     Number: f64 -> ('0'..='9')+ =>? { text.parse().map_err(|_| "this is no number") };
/// }
///
/// assert_eq!(Calc::parse("1 + 2 * sum(3, -4)"), Ok(-1.0));
/// assert_eq!(Calc::parse("1 + * 2").unwrap_err().offset(), 4);
/// ```
///
/// | Written | Means |
/// |---|---|
/// | `Name: Type ->` | the rule's type, given once; it may borrow the input as `'input` |
/// | `name:item` | binds the item's value: a typed rule's, or else its text |
/// | `name:item?`, `name:item*`, `name:item+ % ','` | an `Option`, a `Vec` |
/// | `name:( … )` | the value of the group's one typed item, or else its text |
/// | `name:(a:A ',' b:B)` | a tuple of the values that the group names |
/// | `List(X): Vec<X> ->` | in a type, a parameter is the type of its argument's value |
/// | `Token::Number(n)` | under `#![tokens(T)]`, binds the variables of the pattern |
/// | `=> { … }` | the alternative's value; `text` and `span` are its own |
/// | `=>? { … }` | a `Result<_, &'static str>`; an `Err` becomes an [`Invalid`](crate::ErrorKind::Invalid) error |
/// | no action | the value of the alternative's one typed item |
/// | `#![args(names: &mut Interner, arena: &'arena Arena)]` | the functions take these last, and actions see them; types may name their lifetimes |
/// | `#![error(E)]` | the functions and `=>?` fail with an `E`, which is `From<cky::Error>` |
/// | `#[start(Rule)] struct Other;` | another entry, with the same functions and the same tables |
/// | `#![max_depth(64)]` | how many values `parse_in` has room for at a time |
///
/// Each struct gets these, with its own visibility:
///
/// | Item | Gives |
/// |---|---|
/// | `parse(input)` | the value of the only parse, or with weights of the best |
/// | `parse_in(&mut scratch, input)` | the same with no allocator |
/// | `value(&tree)` | the value of any [`Tree`](crate::Tree) of the grammar |
/// | `GRAMMAR` | the [`Grammar`](crate::Grammar), for everything else |
///
/// Actions run once each, bottom up, after the whole input has been parsed. An input with several
/// parses gives an [`Ambiguous`](crate::ErrorKind::Ambiguous) error, and the macro warns if a quick
/// search finds one.
#[macro_export]
macro_rules! parser {
    ($($rules:tt)*) => {
        $crate::__parser! { $crate $($rules)* }
    };
}
