//! The regex crate, anchored, on the one workload that is regular as written.

use cky_workloads::Workload;
use regex::bytes::RegexBuilder;

use super::Engine;

pub fn regex(workload: &Workload) -> Vec<Engine> {
    if workload.name != "uri" {
        return Vec::new();
    }
    let chars = |more: &str| format!(r"(?:[a-zA-Z0-9._~!$&'()*+,;=\-{more}]|%[0-9a-fA-F]{{2}})");
    let (name, user, path, query) = (chars(""), chars(":"), chars(":@"), chars(":@/?"));
    let octet = "(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    let (ipv4, h16) = (format!(r"{octet}(?:\.{octet}){{3}}"), "[0-9a-fA-F]{1,4}");
    let groups = |count: usize| format!("(?:{h16}:){{{count}}}(?:{h16}:{h16}|{ipv4})");
    let mut ipv6 = format!("{}|::{}", groups(6), groups(5));
    for before in 0..7 {
        let after = match before {
            0..5 => groups(4 - before),
            5 => h16.to_owned(),
            _ => String::new(),
        };
        ipv6 += &format!("|(?:(?:{h16}:){{0,{before}}}{h16})?::{after}");
    }
    let future = r"[vV][0-9a-fA-F]+\.[a-zA-Z0-9._~!$&'()*+,;=:\-]+";
    let authority = format!(r"(?:{user}*@)?(?:\[(?:{ipv6}|{future})\]|{ipv4}|{name}*)(?::[0-9]*)?");
    let segments = format!("(?:/{path}*)*");
    let pattern = format!(
        r"^[a-zA-Z][a-zA-Z0-9+.\-]*:(?://{authority}{segments}|/?(?:{path}+{segments})?)(?:\?{query}*)?(?:#{query}*)?$"
    );
    let regex = RegexBuilder::new(&pattern).unicode(false).build().expect("a valid pattern");
    vec![Box::new(move |input| regex.is_match(input.as_bytes()))]
}
