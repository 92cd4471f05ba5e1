//! Every message of the macros, as the compiler shows it. After changing one, run this test with
//! `TRYBUILD=overwrite` and read the difference.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
