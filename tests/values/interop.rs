//! A parser behind `FromStr`, and so behind serde and clap.

use std::str::FromStr;

use clap::Parser;
use serde::Deserialize;

#[derive(Clone, Debug, Deserialize, PartialEq)]
#[serde(try_from = "String")]
struct Seconds(u64);

cky::parser! {
    struct Duration;
    Total: Seconds -> parts:Part+ => { Seconds(parts.iter().sum()) };
    Part: u64 -> n:Number 'h' => { n * 3600 } | n:Number 'm' => { n * 60 } | Number 's';
    Number: u64 -> ('0'..='9')+ =>? { text.parse::<u32>().map(u64::from).or(Err("this is too long")) };
}

impl FromStr for Seconds {
    type Err = cky::Error;

    fn from_str(text: &str) -> Result<Self, cky::Error> {
        Duration::parse(text)
    }
}

impl TryFrom<String> for Seconds {
    type Error = cky::Error;

    fn try_from(text: String) -> Result<Self, cky::Error> {
        text.parse()
    }
}

#[derive(Debug, Deserialize, Parser)]
struct Settings {
    #[arg(long)]
    timeout: Seconds,
}

const MISTAKE: &str = "unexpected 'd' at byte 1; expected '0'..='9', 'h', 'm' or 's'";

#[test]
fn from_str_gives_an_error_that_can_be_boxed_and_sent() {
    fn read(text: &str) -> Result<Seconds, Box<dyn std::error::Error + Send + Sync>> {
        Ok(text.parse()?)
    }
    assert_eq!(read("1h30m").unwrap(), Seconds(5400));
    assert_eq!(read("1d").unwrap_err().to_string(), MISTAKE);
}

#[test]
fn serde_reads_a_field() {
    let read =
        |timeout| serde_json::from_value::<Settings>(serde_json::json!({ "timeout": timeout }));
    assert_eq!(read("2m5s").unwrap().timeout, Seconds(125));
    assert_eq!(read("1d").unwrap_err().to_string(), MISTAKE);
    assert_eq!(read("1s9999999999h").unwrap_err().to_string(), "this is too long at byte 2");
}

#[test]
fn clap_reads_a_flag() {
    let read = |timeout| Settings::try_parse_from(["run", "--timeout", timeout]);
    assert_eq!(read("2m5s").unwrap().timeout, Seconds(125));
    assert!(read("1d").unwrap_err().to_string().contains(MISTAKE));
}
