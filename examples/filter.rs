//! A filter language with keywords, comments and strings.

static FILTER: cky::Grammar = cky::grammar! {
    #![skip(' ')]
    Test -> Field+ % "and";
    #[token("a field")] Field -> ('a'..='z')+;
};

fn main() -> Result<(), cky::Error> {
    FILTER.validate(&std::env::args().nth(1).unwrap_or_default())
}
