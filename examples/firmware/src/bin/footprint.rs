//! Measures the scratch and the stack that a JSON validator takes. Its flash is what this program
//! loses with the feature `baseline`.

#![no_std]
#![no_main]

use core::hint::black_box;

use cortex_m_rt::entry;
use cortex_m_semihosting::{debug, hprintln};

static JSON: cky::Grammar = cky::include_grammar!("json.cky");

const MESSAGE: &[u8; 256] = br#"{"device": "pump-07", "time": 1766217600, "online": true, "error": null, "readings": [{"name": "flow", "value": 12.5, "unit": "l/min"}, {"name": "temp", "value": -3.25e+1, "unit": "\u00b0C"}], "limits": {"flow": [0, 40], "temp": [-40, 85]}, "note": "ok\n"}"#;

const PAINT: u32 = 0xC0DE_CAFE;
const PAINTED_WORDS: usize = 1024;

/// The words of scratch that were used, or the offset of the error.
#[inline(never)]
fn validate(input: &[u8], scratch: &mut [u64]) -> Result<usize, usize> {
    if cfg!(feature = "baseline") {
        return black_box(Ok(0));
    }
    let mut parser = JSON.parser_in(scratch);
    parser.validate(input).map(|()| parser.scratch_used()).map_err(|error| error.offset())
}

#[entry]
fn main() -> ! {
    let mut scratch = [0; 1024];
    let top: *mut u32;
    // SAFETY: it only reads the stack pointer.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) top) };
    for depth in 1..=PAINTED_WORDS {
        // SAFETY: this is RAM below the stack pointer, and no interrupt is enabled.
        unsafe { top.sub(depth).write_volatile(PAINT) };
    }
    let whole = validate(black_box(MESSAGE), &mut scratch);
    let cut = validate(black_box(&MESSAGE[..200]), &mut scratch);
    let mut depth = PAINTED_WORDS;
    // SAFETY: as above.
    while depth > 0 && unsafe { top.sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    hprintln!("scratch {}\nstack {}", 8 * whole.unwrap_or(0), 4 * depth);
    debug::exit(if whole.is_ok() && cut == Err(200) {
        debug::EXIT_SUCCESS
    } else {
        debug::EXIT_FAILURE
    });
    unreachable!()
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        debug::exit(debug::EXIT_FAILURE);
    }
}
