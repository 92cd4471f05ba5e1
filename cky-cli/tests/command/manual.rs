//! What the manual shows is what the command prints. A page's grammar is the block of text that
//! follows its name.

use std::fs;
use std::path::Path;

use crate::Desk;

fn check(page: &str, grammar: &str) -> Desk {
    let text = fs::read_to_string(docs().join(page)).unwrap();
    let (_, rest) = text.split_once(&format!("`{grammar}`:\n\n```text\n")).unwrap();
    let desk = Desk::new("").with(grammar, rest.split_once("```").unwrap().0);
    let blocks = text.split("```console\n").skip(1).map(|block| block.split_once("```").unwrap().0);
    let mut count = 0;
    for example in blocks.flat_map(|block| block.split("$ cky ").skip(1)) {
        let (line, shown) = example.split_once('\n').unwrap();
        // These print times, print last digits that depend on the platform, and need a shell.
        if line.starts_with("compare") || line.starts_with("train") || line.contains(" > ") {
            continue;
        }
        let parts = line.split('\'').zip([false, true].into_iter().cycle());
        let split = |(part, quoted): (_, bool)| {
            if quoted { vec![part] } else { str::split_whitespace(part).collect() }
        };
        let run = desk.run(&parts.flat_map(split).collect::<Vec<_>>());
        assert!(
            [run.out.clone() + &run.err, run.err + &run.out].contains(&shown.into()),
            "{line}\n{}",
            run.out
        );
        count += 1;
    }
    assert!(count > 5, "{count}");
    desk
}

fn docs() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs"))
}

#[test]
fn the_page_on_the_command() {
    check("command.md", "sum.txt");
}

#[test]
fn the_page_on_the_workbench() {
    let desk = check("workbench.md", "owls.pcfg");
    for picture in ["chart.svg", "trees.svg"] {
        assert_eq!(
            fs::read(desk.0.path().join(picture)).unwrap(),
            fs::read(docs().join(picture)).unwrap()
        );
    }
}
