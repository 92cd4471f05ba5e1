//! Every message of the macros, as the compiler shows it. After changing one, run this test with
//! `TRYBUILD=overwrite` and read the difference.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

#[test]
fn the_readme_quotes_one() {
    let quoted = include_str!("../README.md").split("```text\n").nth(1).unwrap();
    let lines: Vec<_> = quoted.lines().take_while(|line| *line != "```").collect();
    assert!(
        lines.len() > 3 && lines.iter().all(|line| include_str!("ui/rules.stderr").contains(line))
    );
}
