//! `rusty_lr` in GLR mode, on the unambiguous workloads. It keeps every parse apart, so on the
//! others it takes exponential time.

use cky_workloads::Workload;

use super::Engine;

mod arith {
    rusty_lr::lr1! {
        %glr;
        %tokentype u8;
        %start E;
        E: E b'+' T | T;
        T: T b'*' F | F;
        F: b'(' E b')' | N;
        N: N D | D;
        D: [b'0'-b'9'];
    }
}

mod json {
    rusty_lr::lr1! {
        %glr;
        %tokentype u8;
        %start Element;
        Element: Ws Value Ws;
        Value: Object | Array | Str | Number | b"true" | b"false" | b"null";
        Object: b'{' Ws b'}' | b'{' Members b'}';
        Members: Member | Members b',' Member;
        Member: Ws Str Ws b':' Element;
        Array: b'[' Ws b']' | b'[' Elements b']';
        Elements: Element | Elements b',' Element;
        Str: b'"' Chars b'"';
        Chars: | Chars Char;
        Char: [b' ' b'!' b'#'-b'[' b']'-b'\x7f']
            | b'\\' [b'"' b'\\' b'/' b'b' b'f' b'n' b'r' b't']
            | b'\\' b'u' Hex Hex Hex Hex;
        Hex: [b'0'-b'9' b'a'-b'f' b'A'-b'F'];
        Number: Int Frac Exp | b'-' Int Frac Exp;
        Int: b'0' | [b'1'-b'9'] | [b'1'-b'9'] Digits;
        Digits: [b'0'-b'9'] | Digits [b'0'-b'9'];
        Frac: | b'.' Digits;
        Exp: | [b'e' b'E'] Digits | [b'e' b'E'] [b'+' b'-'] Digits;
        Ws: | Ws [b' ' b'\t' b'\n' b'\r'];
    }
}

mod palindrome {
    rusty_lr::lr1! {
        %glr;
        %tokentype u8;
        %start P;
        P: b'0' P b'0' | b'1' P b'1' | b'0' | b'1' | ;
    }
}

pub fn rusty_lr(workload: &Workload) -> Vec<Engine> {
    macro_rules! engine {
        ($context:ty) => {
            vec![Box::new(|input| {
                let mut context = <$context>::with_default_userdata();
                input.bytes().all(|byte| context.feed(byte).is_ok()) && context.can_accept()
            })]
        };
    }
    match workload.name {
        "arith" => engine!(arith::EContext),
        "json" => engine!(json::ElementContext),
        "palindrome" => engine!(palindrome::PContext),
        _ => Vec::new(),
    }
}
