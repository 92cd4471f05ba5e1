//! A crate of its own that depends on this one, built by Cargo as a user's would be: without `std`
//! and with the dependency under another name.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const MANIFEST: &str = r#"
[package]
name = "consumer"
edition = "2021"

[workspace]

[profile.dev]
debug = false

[dependencies.renamed]
package = "cky"
default-features = false
"#;

const LIBRARY: &str = r#"
#![no_std]
#![deny(warnings)]

// A second handler would be an error if anything linked `std`.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

pub static INLINE: renamed::Grammar = renamed::grammar! {
    #![words]
    S -> NP VP [0.5] | VP [0.25] | S "and" S [0.25];
    NP -> "fish" [0.5] | "people" [0.25] | NP NP [0.125] | [0.125];
    VP -> "fish" NP [0.5] | "swim" [0.25] | S [0.25];
};

pub static FILE: renamed::Grammar =
    renamed::include_grammar!("grammar.abnf", start = "greeting", accepts("hello you"));

pub fn valid(input: &str) -> bool {
    INLINE.parser_in(&mut [0; INLINE.scratch_len(8)]).accepts(input)
}

renamed::parser! {
    pub struct Count;
    All: usize -> run:(Dot*) => { run.len() };
    Dot -> '.';
}
"#;

const GRAMMAR: &str = "greeting = \"hello\" SP name\nname = 1*ALPHA\nunused = \"x\"\n";

struct Consumer(PathBuf);

impl Consumer {
    fn new() -> Self {
        let this = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumer"));
        let root = env!("CARGO_MANIFEST_DIR");
        fs::create_dir_all(this.0.join("src")).unwrap();
        this.write("Cargo.toml", &format!("{MANIFEST}path = '{root}'\n"));
        // The same versions as here, which need no download.
        fs::copy(Path::new(root).join("Cargo.lock"), this.0.join("Cargo.lock")).unwrap();
        this
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.join(name), text).unwrap();
    }

    /// What Cargo prints: its standard output if it succeeds, and otherwise its errors.
    fn cargo(&self, arguments: &str) -> Result<String, String> {
        let output = Command::new(env!("CARGO"))
            .args(["--quiet", "--offline", "--color=never"])
            .args(arguments.split(' '))
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", self.0.join("target"))
            // Lets this one crate print its expansion on a stable compiler.
            .env("RUSTC_BOOTSTRAP", "consumer")
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }

    /// Checks that the build fails with one error, which holds `message`.
    #[track_caller]
    fn fails_with(&self, message: &str) {
        let errors = self.cargo("check").unwrap_err();
        let unindented: Vec<&str> = errors.lines().map(str::trim_start).collect();
        assert!(unindented.join("\n").contains(message), "{errors}");
        assert!(errors.contains("due to 1 previous error"), "{errors}");
    }
}

#[test]
fn a_users_crate() {
    let consumer = Consumer::new();
    consumer.write("src/lib.rs", LIBRARY);
    consumer.write("grammar.abnf", GRAMMAR);
    consumer.cargo("check").unwrap_or_else(|errors| panic!("{errors}"));

    // Editing only the file builds the crate again.
    consumer.write("grammar.abnf", &GRAMMAR.replace("hello", "goodbye"));
    consumer.fails_with("the grammar rejects this example: unexpected 'h' at byte 0");
    consumer.write("grammar.abnf", &GRAMMAR.replace("1*ALPHA", "1*letter"));
    consumer.fails_with(
        "no rule defines `letter`\nat grammar.abnf:2:10\n| name = 1*letter\n|          ^",
    );

    consumer.write("grammar.abnf", GRAMMAR);
    consumer.write("src/lib.rs", &LIBRARY.replace("\"greeting\"", "\"greting\""));
    consumer
        .fails_with("start symbol `greting`\nhelp: did you mean `greeting`?\n--> src/lib.rs:19:55");

    consumer.write("src/lib.rs", &LIBRARY.replace("(Dot*)", "Dot*"));
    consumer.fails_with("is a `Vec`, which needs an allocator");

    consumer.write("src/lib.rs", LIBRARY);
    let expand = || consumer.cargo("rustc --profile=check -- -Zunpretty=expanded").unwrap();
    let first = expand();
    assert!(first.contains("swim") && !first.contains("grammar!"), "{first}");
    assert!(first == expand(), "two builds expand differently");
}
