//! A command console: Tab completes a word, and Enter turns the line into a `Command`.

#![no_std]
#![no_main]

use cortex_m_rt::entry;
use cortex_m_semihosting::{debug, hprint, hprintln};

#[derive(Debug)]
#[allow(dead_code)] // A real device would act on these, and not just print them.
enum Command<'a> {
    Led { index: i32, on: bool },
    Level(i32),
    Name(&'a str),
    Reboot,
}

cky::parser! {
    struct Console;
    #![skip(' ')]
    #![deterministic]
    #![max_depth(4)]

    Command: Command<'input>
        -> "set" "led" index:Number on:Switch => { Command::Led { index, on } }
         | "set" "level" level:Sum => { Command::Level(level) }
         | "set" "name" name:Name => { Command::Name(name) }
         | "reboot" => { Command::Reboot };
    Switch: bool -> "on" => { true } | "off" => { false };

    #[left] Sum: i32 -> a:Sum '+' b:Sum =>? { a.checked_add(b).ok_or("this is too large") };
    #[left] Sum -> a:Sum '*' b:Sum =>? { a.checked_mul(b).ok_or("this is too large") };
            Sum -> Number | '(' Sum ')';

    #[token("a number")] Number: i32 -> ('0'..='9')+ =>? { text.parse().or(Err("this is too large")) };
    #[token("a name")] Name -> ('a'..='z')+;
}

/// The longest line, in bytes.
const LINE: usize = 40;

/// Stands for a UART.
const LINES: [&str; 9] = [
    "set le\t",
    "set led 2 o\t",
    "set led 2 on",
    "set level 2 + 3 * (4 + 1)",
    "set name pump",
    "set led on",
    "set level 1 + 65536 * 65536",
    "set level 1+(2+(3+(4+5)))",
    "reboot",
];

fn answer(scratch: &mut [u64], line: &str) -> Result<(), cky::Error> {
    if let Some(typed) = line.strip_suffix('\t') {
        let completion = Console::GRAMMAR.parser_in(scratch).complete(typed)?;
        hprint!("  from byte {}:", completion.span().start);
        completion.words().for_each(|word| hprint!(" {}", word));
        hprintln!();
    } else {
        hprintln!("  {:?}", Console::parse_in(scratch, line)?);
    }
    Ok(())
}

#[entry]
fn main() -> ! {
    // For a deterministic grammar this is linear in the length of the line.
    let mut scratch = [0; Console::GRAMMAR.parse_scratch_len(LINE)];
    for line in LINES {
        hprintln!("> {}", line.trim_end());
        if let Err(error) = answer(&mut scratch, line) {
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
