#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cky_fuzz::load(
    bytes,
    Some(cky::compile::Format::Antlr)
));
