//! What the compiler says where a grammar leaves a choice open, and that doing as it says settles that.

use cky::compile::{Format, Loader};
use cky_grammar::diagnostic::Diagnostic;

/// The warning that `parser!` would give.
fn warning(text: &str) -> Option<Diagnostic> {
    let (model, _) = cky_grammar::syntax::read(text);
    cky_tables::program::ambiguity(&model, &cky_tables::compile(&model).unwrap())
}

/// Checks the input that is shown, and for each line of advice that the grammar as it would be `edited`
/// gives the reading that was promised.
#[track_caller]
fn check(text: &str, input: &str, edited: &[(&str, String)]) {
    let Diagnostic { message, help, .. } = warning(text).unwrap();
    assert!(message.starts_with(&format!("{input:?} has two readings")), "{message}");
    let help = help.unwrap();
    assert_eq!(
        help.lines().map(str::trim).collect::<Vec<_>>(),
        edited.iter().map(|it| it.0).collect::<Vec<_>>()
    );
    for (advice, edited) in edited {
        let loaded = Loader::new().format(Format::Cky).text(edited).unwrap();
        assert!(loaded.warnings().is_empty(), "{edited}");
        let tree = loaded.grammar().parse(input).unwrap().to_string();
        let reading =
            message.lines().nth(1 + usize::from(advice.starts_with("for the second"))).unwrap();
        let bare = |text: &str| {
            text.replace(['"', '\\', '(', ')'], "").replace("-LRB-", "").replace("-RRB-", "")
        };
        assert!(bare(reading).contains(&bare(&tree)), "{tree} is not {reading}");
    }
}

#[test]
fn levels() {
    let marked = |mark| format!("E -> '1'; #[{mark}] E -> E '-' E;");
    check(
        "E -> E '-' E | '1';",
        "1-1-1",
        &[
            ("for the first, write `#[left] E -> E '-' E`", marked("left")),
            ("for the second, write `#[right] E -> E '-' E`", marked("right")),
        ],
    );
    let (sum, minus) = ("#[left] E -> E '+' E;", "#[right] E -> '-' E;");
    check(
        &format!("{sum} E -> '-' E | '1';"),
        "-1+1",
        &[
            (
                "for the first, write `#[right] E -> '-' E` after the other levels",
                format!("{sum} {minus} E -> '1';"),
            ),
            (
                "for the second, write `#[right] E -> '-' E` before the other levels",
                format!("{minus} {sum} E -> '1';"),
            ),
        ],
    );
}

#[test]
fn a_rule_is_not_told_to_get_the_mark_that_it_has() {
    let help = warning("#[right] S -> i S; S -> i S e S | x;").unwrap().help.unwrap();
    assert!(help.contains("`#[right] S -> 'i' S 'e' S` after the other levels"), "{help}");
    assert!(!help.contains("`#[right] S -> 'i' S`"), "{help}");
}

#[test]
fn look_ahead() {
    let rules = |guard| {
        format!("#[left] E -> E '-' E; #[right] E -> '-' E; #[left] E -> E {guard} E; E -> '1';")
    };
    check(&rules(""), "1-1", &[("for the first, write `E -> E &!'-' E`", rules("&!'-'"))]);
    assert!(warning(&rules("&!'-'")).is_none());
}

/// The rules of Lua that have a part in its ambiguity.
const CALLS: &str = "#![skip(' ')]
    Block -> Stat*;
    Stat -> Var '=' Exp | Call @1 | \"do\" Block \"end\";
    #[left] Exp -> Exp '+' Exp;
    #[left] Exp -> Exp '*' Exp;
    Exp -> \"nil\" | Prefix @2;
    Prefix -> Var | Call | '(' Exp ')';
    Var -> Name | Prefix '.' Name;
    Call -> Prefix '(' Exp* % ',' ')';
    #[token] Name -> ('a'..='z')+;";

#[test]
fn a_call_takes_the_bracket() {
    let rules = |first, second| CALLS.replace("@1", first).replace("@2", second);
    let guard = "&!'('";
    for (text, edit) in
        [(rules("", guard), "`Stat -> Call &!'('`"), (rules(guard, ""), "`Exp -> Prefix &!'('`")]
    {
        let Diagnostic { message, help, .. } = warning(&text).unwrap();
        assert!(help.as_ref().unwrap().contains(edit), "{message}\n{help:?}");
    }
    assert!(warning(&rules(guard, guard)).is_none());
    assert_eq!(Loader::new().text(&rules(guard, guard)).unwrap().deterministic(), Ok(()));
}

#[test]
fn a_conflict_is_shown_where_it_is_met_and_blamed_on_its_own_rule() {
    let text =
        r#"#![skip(' ')] S -> ("while" E "do" | "set" E | '(' ')')*; E -> 'a' | 'a' '(' ')';"#;
    let reason = Loader::new().text(text).unwrap().deterministic().unwrap_err();
    assert!(reason.starts_with(r#"after "set a", with "(" next"#), "{reason}");

    let text = "#![deterministic] S -> Fine | Faulty; Fine -> x a+ y; Faulty -> z a+ a+;";
    let (model, _) = cky_grammar::syntax::read(text);
    let error = cky_tables::compile(&model).unwrap_err().remove(0);
    assert_eq!(&text[error.span.start..error.span.end], "Faulty", "{error:?}");
    assert!(!error.message.contains("Fine"), "{error:?}");
}

#[test]
fn wrong_uses_of_look_ahead_and_order() {
    for (text, said) in [
        (r#"S -> a &"bc" _ _;"#, "look-ahead sees one symbol"),
        ("S -> a &S;", "look-ahead sees one symbol"),
        ("S -> a &(b?);", "look-ahead sees one symbol"),
        ("S -> a &;", "what to look for"),
        ("S -> a !&b;", "write `&!X`"),
        ("S -> (a &b) - c;", "cannot stand inside a difference"),
        ("#[lazy] S -> _* A; A -> a &!b;", "cannot stand inside a difference"),
        ("S -> &a b | c;", "never holds"),
        ("#![ordered] S -> a [0.5] | b [0.5];", "cannot have weights"),
        ("S -> T; #[token] #[ordered] T -> a | a b;", "no parses to order"),
        (r#"#![words] #![unknown("x", a &b)] S -> "x";"#, "cannot look ahead"),
    ] {
        let found = match Loader::new().format(Format::Cky).text(text) {
            Ok(loaded) => format!("{:?}", loaded.warnings()),
            Err(error) => format!("{:?}", error.diagnostics()),
        };
        assert!(found.contains(said), "{text}: {found}");
    }
    let loaded = Loader::new().text("#![skip(' ')] S -> \"ab\" &!_ | \"ab\" &_ \"cd\";").unwrap();
    assert!(loaded.grammar().accepts("ab ") && loaded.grammar().accepts("ab cd"));
}

#[test]
fn order() {
    let rules = |mark, sides| format!("{mark} S -> {sides}; Cast -> x '-' x; Sum -> x ('-' x)*;");
    check(
        &rules("", "Cast | Sum"),
        "x-x",
        &[
            ("for the first, mark `S` `#[ordered]`", rules("#[ordered]", "Cast | Sum")),
            (
                "for the second, mark `S` `#[ordered]`, and put `S -> Sum` before `S -> Cast`",
                rules("#[ordered]", "Sum | Cast"),
            ),
        ],
    );
    assert!(warning(&rules("#[ordered]", "Cast | Sum")).is_none());
}
