//! Two names for one value, which the macro takes for two variants, and an entry that is ambiguous.

const MINUS: Option<char> = Some('-');

static SIGN: cky::Grammar<Option<char>> = cky::grammar! {
    #![tokens(Option<char>)]
    #![deterministic]
    S -> self::MINUS S | Some(_);
};

cky::parser! {
    struct Digit;
    #[start(Sum)] struct Open;
    Digit: u8 -> '1' => { 1 };
    Sum: u8 -> a:Sum '-' b:Sum => { a - b } | Digit;
}

fn main() {
    let _ = &SIGN;
}
