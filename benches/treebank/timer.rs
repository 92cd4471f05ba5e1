//! Loads the grammar that its argument names. For each line that it is given, it answers with the
//! seconds that `best` took, and the logarithm of the probability that it found.

use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("name a grammar")?;
    let grammar = cky::compile::Loader::new().file(path)?.into_grammar();
    let mut parser = grammar.parser();
    for sentence in std::io::stdin().lines() {
        let (sentence, began) = (sentence?, Instant::now());
        let ln = parser.best(&sentence)?.probability().ln();
        println!("{} {ln}", began.elapsed().as_secs_f64());
    }
    Ok(())
}
