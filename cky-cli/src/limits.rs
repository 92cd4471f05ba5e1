//! The arguments that bound what one input may cost.

use cky::Limits;
use clap::Args;

/// The largest input, where the memory limit is not given.
const INPUT_BYTES: u64 = 1 << 30;

#[derive(Args)]
#[allow(clippy::struct_field_names, reason = "they are the names of the flags")]
pub struct LimitArgs {
    /// The most memory for one input, such as 500MB [default: 3GiB]
    #[arg(long, value_name = "SIZE", value_parser = size, help_heading = "Limits")]
    max_memory: Option<u64>,

    /// The most steps for one input, each about a nanosecond [default: 1e10]
    #[arg(long, value_name = "STEPS", value_parser = steps, help_heading = "Limits")]
    max_work: Option<u64>,

    /// The most steps for each symbol read so far; 1000 is ample for a data format [default: any]
    #[arg(long, value_name = "STEPS", value_parser = steps, help_heading = "Limits")]
    max_work_per_symbol: Option<u64>,
}

fn size(text: &str) -> Result<u64, &'static str> {
    parse_size::parse_size(text).map_err(|_| "write a size such as 65536, 500MB or 2GiB")
}

fn steps(text: &str) -> Result<u64, &'static str> {
    parse_size::parse_size(text).map_err(|_| "write a number such as 1000000, 5e9 or 20G")
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let memory = self.max_memory.map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX));
        let limits = memory.into_iter().fold(Limits::new(), Limits::memory);
        let limits = self.max_work_per_symbol.into_iter().fold(limits, Limits::work_per_symbol);
        self.max_work.into_iter().fold(limits, Limits::work)
    }

    /// The most bytes that are read as one input, so that an endless one ends in an error.
    pub fn input_bytes(&self) -> u64 {
        self.max_memory.map_or(INPUT_BYTES, |memory| memory.max(INPUT_BYTES))
    }
}
