//! Renders a template. Its text, its code and the strings in that code need no modes: the lexer asks the parser.
//!
//! ```text
//! cargo run --example template
//! cargo run --example template -- 'Dear {{ "{title} {name}" }},' title=Dr name=Who
//! ```
//!
//! A name with no value is the empty text, which is false.

use std::collections::HashMap;
use std::env;
use std::process::ExitCode;

cky::parser! {
    struct Template;
    #![args(values: &HashMap<&str, &str>)]
    #![contextual]
    #![skip(' ' | '\t' | '\r' | '\n')]

    Page: String -> parts:Part* => { parts.concat() };
    Part: String
        -> Text => { text.to_owned() }
         | Comment => { String::new() }
         | "{{" Value "}}"
         | "{%" "if" test:Value "%}" yes:Page no:("{%" "else" "%}" Page)? "{%" "endif" "%}"
           => { if test.is_empty() { no.unwrap_or_default() } else { yes } };

    #[label("a value")]
    Value: String -> Name => { values.get(text).copied().unwrap_or_default().to_owned() }
                   | '"' pieces:Piece* '"' => { pieces.concat() };
    Piece: String -> Letters => { text.to_owned() } | Escape => { text[1..].to_owned() } | '{' Value '}';

    #[token("a name")] Name -> unicode::XID_Start unicode::XID_Continue*;
    #[token("a comment")] #[nested] Comment -> "{#" _* "#}";

    // Where one of these can come, white space is not skipped and `if` is no keyword.
    #[token("text")] #[verbatim] Text -> (!'{')+ | '{';
    #[token("text")] #[verbatim] Letters -> (!('"' | '{' | '\\'))+;
    #[token("an escape")] Escape -> '\\' _;
}

const SAMPLES: [&str; 2] = [
    "Hello {{ name }}{% if admin %}!{% endif %}",
    r#"{{ "You are {name}, and {"admin is \"{admin}\""}." }}{# a string in a string #}"#,
];

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (templates, mut values) = match arguments.first() {
        Some(template) => (vec![template.as_str()], HashMap::new()),
        None => (SAMPLES.to_vec(), HashMap::from([("name", "Ada"), ("admin", "yes")])),
    };
    for argument in arguments.iter().skip(1) {
        let Some((name, value)) = argument.split_once('=') else {
            eprintln!("{argument:?} gives no value: write name=value");
            return ExitCode::FAILURE;
        };
        values.insert(name, value);
    }
    for template in templates {
        match Template::parse(template, &values) {
            Ok(page) => println!("{page}"),
            Err(error) => {
                let (line, column) = error.line_column(template);
                eprintln!("{line}:{column}: {}", error.message());
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn renders_text_code_and_strings() {
    let values = HashMap::from([("name", "Ada"), ("admin", "yes")]);
    for (template, page) in [
        (SAMPLES[0], "Hello Ada!"),
        (SAMPLES[1], r#"You are Ada, and admin is "yes"."#),
        ("if {% if guest %} a {% else %} { b }} {% endif %} endif", "if  { b }}  endif"),
        (r#"{{" if {name}"}}{# a {# b #} {{ #}."#, " if Ada."),
    ] {
        assert_eq!(Template::parse(template, &values).as_deref(), Ok(page));
    }
    for (template, message) in [
        ("a {{ }}", r#"unexpected "}}" at byte 5; expected a value"#),
        ("a {# b", "unexpected end of input at byte 6, in a comment that starts at byte 2"),
    ] {
        assert_eq!(Template::parse(template, &values).unwrap_err().to_string(), message);
    }
}
