//! A filter language with keywords, comments and strings, parsed to a syntax tree that borrows
//! from the input.
//!
//! ```text
//! cargo run --example filter -- 'status = "open" and not notes'
//! ```

use std::env;
use std::process::ExitCode;

#[derive(Debug, PartialEq)]
enum Test<'a> {
    Or(Box<Self>, Box<Self>),
    And(Box<Self>, Box<Self>),
    Not(Box<Self>),
    Has(&'a str),
    Compare(&'a str, &'a str, Value<'a>),
}

#[derive(Debug, PartialEq)]
enum Value<'a> {
    /// As it is written between the quotes.
    Text(&'a str),
    Number(i64),
}

cky::parser! {
    struct Filter;
    #![skip(unicode::White_Space | '#' (!'\n')* | Comment)]
    #![ignore_case]

    #[left]  Test: Test<'input> -> a:Test "or" b:Test => { Test::Or(a.into(), b.into()) };
    #[left]  Test -> a:Test "and" b:Test => { Test::And(a.into(), b.into()) };
    #[right] Test -> "not" a:Test => { Test::Not(a.into()) };
             Test -> '(' Test ')'
                   | f:Field => { Test::Has(f) }
                   | f:Field op:("=" | "!=" | "<" | "<=" | ">" | ">=") v:Value => { Test::Compare(f, op, v) };
    Value: Value<'input> -> s:Text => { Value::Text(&s[1..s.len() - 1]) }
                          | n:Number =>? { n.parse().map(Value::Number).or(Err("this number is too large")) };

    #[token("a field")]  Field  -> (unicode::XID_Start | '_') unicode::XID_Continue*;
    #[token("a number")] Number -> '-'? ('0'..='9')+;
    #[token("a string")] Text   -> '"' (!('"' | '\\') | '\\' ('n' | '"' | '\\'))* '"';
    #[lazy] Comment -> "/*" _* "*/";
}

fn main() -> ExitCode {
    let arguments = env::args().skip(1).collect::<Vec<_>>().join(" ");
    let filter = if arguments.is_empty() { r#"status = "open" and not notes"# } else { &arguments };
    match Filter::parse(filter) {
        Ok(test) => {
            println!("{test:?}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            let (line, column) = error.line_column(filter);
            let line = filter.lines().nth(line - 1).unwrap_or_default();
            let marks = "^".repeat(filter[error.span()].chars().count().max(1));
            eprintln!("{line}\n{}{marks} {error}", " ".repeat(column - 1));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn keywords_are_whole_words_and_levels_hold() {
    let tree = |filter| format!("{:?}", Filter::parse(filter).unwrap());
    assert_eq!(
        tree(r#"status = "open" and not notes"#),
        r#"And(Compare("status", "=", Text("open")), Not(Has("notes")))"#
    );
    assert_eq!(
        tree("a OR /* and */ NOT b and c<=-3 # or d"),
        r#"Or(Has("a"), And(Not(Has("b")), Compare("c", "<=", Number(-3))))"#
    );
}

#[test]
fn errors_speak_in_tokens() {
    let error = |filter| Filter::parse(filter).unwrap_err().to_string();
    assert_eq!(
        error("a = 1 adn b"),
        r#"unexpected "adn" at byte 6; expected "or", "and" or end of input"#
    );
    assert_eq!(error("a < 99999999999999999999"), "this number is too large at byte 4");
    assert!(Filter::parse(r#"a = "open"#).unwrap_err().ended_early());
}
