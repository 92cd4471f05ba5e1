//! Checks each line of a script as its bytes arrive, and settles an ambiguous one by its most
//! probable parse.

#![no_std]
#![no_main]

use cky::{Error, Grammar, Parser, grammar};
use cortex_m_rt::entry;
use cortex_m_semihosting::{debug, hprintln};

/// In `repeat 2 on 1;off 1`, is the `off` repeated? The weights say that it probably is not.
static COMMANDS: Grammar = grammar! {
    Script  -> Script ';' Command [0.3] | Command [0.7];
    Command -> "on " Digit [0.4]
             | "off " Digit [0.4]
             | "repeat " Digit ' ' Body [0.1]
             | '{' Script '}' [0.1];
    Body    -> Body ';' Command [0.1] | Command [0.9];
    Digit   -> '0'..='9' [1];
};

/// Stands for a UART.
const LINES: [&str; 4] = ["on 1", "repeat 2 on 1;off 1", "{on 1;{off x}}", "repeat 3 {on 2"];

fn check(parser: &mut Parser<'_>, line: &str) -> Result<(), Error> {
    let mut stream = parser.stream();
    for byte in line.bytes() {
        stream.feed(&[byte])?;
    }
    stream.finish()
}

fn answer(parser: &mut Parser<'_>, line: &str) -> Result<(), Error> {
    check(parser, line)?;
    let count = parser.count(line)?;
    let tree = parser.best(line)?;
    hprintln!("  parses: {}, the best with probability {}", count, tree.probability());
    for part in tree.root().children() {
        hprintln!("  {}: {}", part.name(), part.text());
    }
    Ok(())
}

#[entry]
fn main() -> ! {
    let mut scratch = [0; 1024];
    let mut parser = COMMANDS.parser_in(&mut scratch);
    for line in LINES {
        hprintln!("> {}", line);
        if let Err(error) = answer(&mut parser, line) {
            hprintln!("  {}", error);
        }
    }
    debug::exit(debug::EXIT_SUCCESS);
    unreachable!()
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo<'_>) -> ! {
    hprintln!("{}", info);
    loop {
        debug::exit(debug::EXIT_FAILURE);
    }
}
