//! The name of a rule is checked while compiling.

static LIST: cky::Grammar = cky::grammar! { List -> Item*; Item -> x };
const ITEM: cky::Rule = LIST.rule("Itme");

fn main() {
    let _ = ITEM;
}
