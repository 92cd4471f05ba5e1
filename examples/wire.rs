//! Validates a binary wire format as its bytes arrive, in a fixed buffer and with no allocation.
//!
//! The format is the part of CBOR (RFC 8949) that a sensor might send: integers, floats, short
//! ASCII keys, and arrays and maps that end in a break byte.
//!
//! ```text
//! cargo run --example wire
//! ```

use cky::{Error, Grammar, Status, grammar};

static MESSAGE: Grammar = grammar! {
    #![bytes]
    #![accepts(b"\x9F\x01\x18\xFF\xFF")]
    #![rejects(b"\xBF\x61t\xFF")]

    Item     -> Unsigned | Negative | Float | Simple | Array | Map;
    Unsigned -> 0x00..=0x17 | 0x18 _ | 0x19 _{2} | 0x1A _{4};
    Negative -> 0x20..=0x37 | 0x38 _ | 0x39 _{2} | 0x3A _{4};
    Float    -> 0xF9 _{2} | 0xFA _{4};
    Simple   -> 0xF4..=0xF6;
    Array    -> 0x9F Item* 0xFF;
    Map      -> 0xBF (Key Item)* 0xFF;
    Key      -> 0x61 Letter | 0x62 Letter{2} | 0x63 Letter{3} | 0x64 Letter{4};
    Letter   -> b'a'..=b'z';
};

/// Scratch grows with the nesting of a message and not with its length, so 2 KB go a long way.
const SCRATCH: usize = 256;

fn receive(packets: &[&[u8]]) -> Result<(), Error> {
    let mut scratch = [0; SCRATCH];
    let mut parser = MESSAGE.parser_in(&mut scratch);
    let mut stream = parser.stream();
    for packet in packets {
        print!("  {packet:02X?}: ");
        stream.feed(packet)?;
        println!(
            "{}",
            if stream.status() == Status::Complete { "complete" } else { "more to come" }
        );
    }
    stream.finish()
}

fn main() {
    // {"id": 255, "temp": [21, -3]}, and then the same with a byte lost on the way.
    let whole: [&[u8]; 3] = [b"\xBF\x62id\x18", b"\xFF\x64temp", b"\x9F\x15\x22\xFF\xFF"];
    let damaged: [&[u8]; 3] = [b"\xBF\x62id\x18", b"\xFF\x64tmp", b"\x9F\x15\x22\xFF\xFF"];
    for packets in [whole, damaged] {
        println!("receiving");
        if let Err(error) = receive(&packets) {
            println!("{error}");
        }
    }
}
