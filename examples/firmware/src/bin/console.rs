//! A command console: Tab completes a word, and Enter carries the line out on a `Device`.

#![no_std]
#![no_main]

use cortex_m_rt::entry;
use cortex_m_semihosting::{debug, hprint, hprintln};

#[derive(Debug, Default)]
struct Device<'a> {
    leds: [bool; 3],
    level: i32,
    name: &'a str,
}

enum Problem {
    Syntax(cky::Error),
    NoLed(i32),
    TooLarge(usize),
}

impl From<cky::Error> for Problem {
    fn from(error: cky::Error) -> Self {
        Self::Syntax(error)
    }
}

cky::parser! {
    struct Console;
    #[start(Sum)] struct Calculator;
    #![args(device: &mut Device<'input>)]
    #![error(Problem)]
    #![skip(' ')]
    #![deterministic]
    #![max_depth(4)]

    Command: ()
        -> led:Set("led", (index:Number on:Switch)) =>? {
               let (index, on) = led;
               device.leds.get_mut(index as usize).map(|led| *led = on).ok_or(Problem::NoLed(index))
           }
         | level:Set("level", Sum) => { device.level = level }
         | name:Set("name", Name) => { device.name = name }
         | "reboot" => { *device = Device::default() };
    Set(Key, Value): Value -> "set" Key Value;
    Switch: bool -> "on" => { true } | "off" => { false };

    #[label("a sum")]
    #[left] Sum: i32 -> a:Sum '+' b:Sum =>? { a.checked_add(b).ok_or(Problem::TooLarge(span.start)) };
    #[left] Sum -> a:Sum '*' b:Sum =>? { a.checked_mul(b).ok_or(Problem::TooLarge(span.start)) };
            Sum -> Number | '(' Sum ')' | "level" => { device.level };

    #[token("a number")]
    Number: i32 -> ('0'..='9')+ =>? { text.parse().or(Err(Problem::TooLarge(span.start))) };
    #[token("a name")] Name -> ('a'..='z')+;
}

/// The longest line, in bytes.
const LINE: usize = 40;

/// Stands for a UART.
const LINES: [&str; 12] = [
    "set le\t",
    "set led 2 o\t",
    "set led 2 on",
    "set level 2 + 3 * (4 + 1)",
    "=level * 2",
    "set name pump",
    "set led 3 on",
    "set level +",
    "set led on",
    "set level 1 + 65536 * 65536",
    "set level 1+(2+(3+(4+5)))",
    "reboot",
];

fn answer<'a>(scratch: &mut [u64], line: &'a str, device: &mut Device<'a>) -> Result<(), Problem> {
    if let Some(typed) = line.strip_suffix('\t') {
        let completion = Console::GRAMMAR.parser_in(scratch).complete(typed)?;
        hprint!("  from byte {}:", completion.span().start);
        completion.words().for_each(|word| hprint!(" {}", word));
        hprintln!();
    } else if let Some(sum) = line.strip_prefix('=') {
        hprintln!("  {}", Calculator::parse_in(scratch, sum, device)?);
    } else {
        Console::parse_in(scratch, line, device)?;
        hprintln!("  {:?}", device);
    }
    Ok(())
}

#[entry]
fn main() -> ! {
    // For a deterministic grammar this is linear in the length of the line.
    let mut scratch = [0; Console::GRAMMAR.parse_scratch_len(LINE)];
    let mut device = Device::default();
    for line in LINES {
        hprintln!("> {}", line.trim_end());
        match answer(&mut scratch, line, &mut device) {
            Ok(()) => {}
            Err(Problem::Syntax(error)) => hprintln!("  {}", error),
            Err(Problem::NoLed(index)) => hprintln!("  there is no led {}", index),
            Err(Problem::TooLarge(at)) => hprintln!("  this is too large at byte {}", at),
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
