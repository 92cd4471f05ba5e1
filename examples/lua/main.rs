//! Parses Lua 5.4 to a typed syntax tree with spans.
//!
//! ```text
//! cargo run --example lua -- file.lua …
//! cargo run --example lua -- --tree file.lua
//! ```
//!
//! With no file, it shows the tree of a sample. It reports every error, and goes on with the other
//! statements. What `luac` refuses for its meaning, such as a `break` outside a loop, is accepted.

#[cfg(test)]
mod collection;
mod grammar;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use bumpalo::Bump;
use grammar::Lua;

/// Blanks what Lua passes over at the start of a file: a byte order mark, and a line after `#`.
fn blank_heading(source: &mut [u8]) {
    let mut end = if source.starts_with("\u{FEFF}".as_bytes()) { 3 } else { 0 };
    if source.get(end) == Some(&b'#') {
        end = source.iter().position(|&byte| byte == b'\n').unwrap_or(source.len());
    }
    source[..end].fill(b' ');
}

/// The tree of `source`, or how many statements it has; and each error with its line.
fn report(name: &str, mut source: Vec<u8>, tree: bool) -> (Option<String>, Vec<String>) {
    blank_heading(&mut source);
    let arena = Bump::new();
    let (block, errors) = Lua::recover(&source, &arena);
    let text = block.map(|block| {
        if tree {
            format!("{block:#?}")
        } else {
            format!("{name}: {} statements at the top", block.stats.len())
        }
    });
    let (mut line, mut offset) = (1, 0);
    let errors = errors.iter().map(|error| {
        line += source[offset..error.offset()].split(|&byte| byte == b'\n').count() - 1;
        offset = error.offset();
        format!("{name}:{line}: {}", error.message())
    });
    (text, errors.collect())
}

fn main() -> ExitCode {
    let (flags, files): (Vec<_>, Vec<_>) = env::args_os().skip(1).partition(|it| it == "--tree");
    let sample = files.is_empty().then(|| report("sample", b"x = f(a):g() .. -2^n".into(), true));
    let reports = files.iter().map(|file| {
        let name = Path::new(file).display().to_string();
        match fs::read(file) {
            Ok(source) => report(&name, source, !flags.is_empty()),
            Err(error) => (None, vec![format!("{name}: {error}")]),
        }
    });
    let mut status = ExitCode::SUCCESS;
    for (text, errors) in reports.chain(sample) {
        for error in errors {
            eprintln!("{error}");
            status = ExitCode::FAILURE;
        }
        if text.is_some_and(|text| writeln!(io::stdout(), "{text}").is_err()) {
            break;
        }
    }
    status
}

#[cfg(test)]
mod tests {
    use super::grammar::tree::{Exp, ExpKind, StatKind};
    use super::{Bump, Lua};

    /// `source` with each operation in brackets.
    fn grouped(source: &str) -> String {
        fn show(exp: &Exp<'_>, source: &str) -> String {
            let text = String::from_utf8_lossy;
            match &exp.kind {
                ExpKind::Unary(sign, a) => format!("[{}{}]", text(sign), show(a, source)),
                ExpKind::Binary(sign, both) => {
                    format!("[{}{}{}]", show(&both[0], source), text(sign), show(&both[1], source))
                }
                _ => source[exp.span.clone()].to_owned(),
            }
        }
        let (source, arena) = (format!("return {source}"), Bump::new());
        let block = Lua::parse(&source, &arena).unwrap();
        let StatKind::Return(values) = &block.stats[0].kind else { panic!("{block:?}") };
        show(&values[0], &source)
    }

    #[test]
    fn operators_group_as_the_manual_says() {
        assert_eq!(grouped("-a ^ -b ^ c"), "[-[a^[-[b^c]]]]");
        assert_eq!(grouped("a .. b .. c + d - e"), "[a..[b..[[c+d]-e]]]");
        assert_eq!(grouped("a < b | c ~ d & e << f(g)"), "[a<[b|[c~[d&[e<<f(g)]]]]]");
    }

    #[test]
    fn a_call_takes_the_bracket() {
        for (source, statements) in
            [("x = f(a):g()", 1), ("f()\n(g)()", 1), ("f();(g)()", 3), ("x = 1 (g)()", 2)]
        {
            assert_eq!(
                Lua::parse(source, &Bump::new()).unwrap().stats.len(),
                statements,
                "{source}"
            );
        }
        assert_eq!(Lua::parse("x = f (g).y = 1", &Bump::new()).unwrap_err().offset(), 12);
    }

    #[test]
    fn errors_name_what_is_missing() {
        for (source, expected) in [
            ("x = 1 + )", "an expression"),
            ("if x then )", r#"a statement, "end", "else" or "elseif""#),
            ("while 1 )", r#"an operator or "do""#),
        ] {
            let error = Lua::parse(source, &Bump::new()).unwrap_err();
            assert_eq!(error.expected().to_string(), expected);
        }
    }

    #[test]
    fn every_error_is_reported_and_the_other_statements_are_kept() {
        let (source, arena) =
            ("a = 1\nfor = 1, 2 do end\nif a then f(a end\nc = '\\256'\n", Bump::new());
        let (block, errors) = Lua::recover(source, &arena);
        let kinds = block.unwrap().stats.iter().map(|it| format!("{:?}", it.kind));
        let kinds: Vec<_> = kinds.map(|it| it.split('(').next().unwrap().to_owned()).collect();
        assert_eq!(kinds, ["Assign", "Broken", "If", "Broken"]);
        assert_eq!(errors.iter().map(cky::Error::offset).collect::<Vec<_>>(), [10, 38, 46]);
    }

    #[test]
    fn literals_and_comments() {
        for source in
            ["x = [==[ ]] ]==] --[[\n]] y = 0x.8p-1 --[=x", r#"x = "\255\z  \u{7FFFFFFF}\\256""#]
        {
            assert!(Lua::parse(source, &Bump::new()).is_ok(), "{source}");
        }
        for source in ["x = 1..2", "x = 1y = 2", "--[[", r"x = '\256'", r"x = '\q'", "x = [=[ ]]"] {
            assert!(Lua::parse(source, &Bump::new()).is_err(), "{source}");
        }
    }
}
