//! A parser in the caller's buffer never allocates, whatever it is asked and however that ends.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Write;

use cky::{Count, ErrorKind, Grammar, Status, grammar};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system allocator unchanged, and counting does not allocate.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

static SUM: Grammar = grammar! {
    Sum -> Sum '+' Sum [0.3] | '(' Sum ')' [0.1] | Unit [0.6];
    Unit -> Unit [0.1] | x [0.9];
};

#[test]
fn a_parser_on_the_heap_is_seen_to_allocate() {
    assert!(allocations(|| assert!(SUM.parser().best("x+x").is_ok())) > 0);
}

#[test]
fn a_parser_in_a_buffer_never_allocates() {
    let mut scratch = vec![0; SUM.parse_scratch_len(9)];
    let long = format!("{}x{}", "(".repeat(5000), ")".repeat(5000));
    let mut large = vec![0; 1 << 18];
    let mut text = [0; 256];
    let mut out = &mut text[..];
    let count = allocations(|| {
        let mut parser = SUM.parser_in(&mut scratch);
        assert!(parser.accepts("x+(x+x)+x"));
        assert_eq!(parser.count("x+x+x"), Ok(Count::Infinite));
        assert!(parser.inside("x+x+x").unwrap().ln() < 0.0);
        writeln!(out, "{}", parser.best("x+x").unwrap()).unwrap();
        writeln!(out, "{}", parser.validate("x+)").unwrap_err()).unwrap();

        let mut stream = parser.stream();
        stream.feed("(x").unwrap();
        assert_eq!(stream.status(), Status::Incomplete);
        writeln!(out, "{}", stream.expected()).unwrap();
        assert!(stream.finish().unwrap_err().ended_early());

        assert!(SUM.parser_in(&mut large).accepts(&long));
        let error = SUM.parser_in(&mut [0; 40]).validate(&long).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BufferFull);
    });
    assert_eq!(count, 0);
    let expected = "(Sum (Sum (Unit x)) + (Sum (Unit x)))\n\
                    unexpected ')' at byte 2; expected '(' or 'x'\n\
                    ')' or '+'\n";
    assert_eq!(str::from_utf8(&text).unwrap().trim_end_matches('\0'), expected);
}

#[test]
fn a_regular_grammar_needs_no_buffer_at_all() {
    static DATE: Grammar = grammar! { Date -> D{4} '-' D{2} '-' D{2}; D -> '0'..='9' };
    assert_eq!(DATE.scratch_len(usize::MAX), 0);
    assert_eq!(allocations(|| assert!(DATE.parser_in(&mut []).accepts("2024-02-29"))), 0);
}

#[test]
fn tokens_in_context_never_allocate() {
    static LINES: Grammar = grammar! {
        #![contextual]
        #![layout]
        #![skip(' ' | Comment)]
        Block -> ((Raw | '"' (Text | '{' x '}')* '"') layout::Newline (layout::Indent Block layout::Dedent)?)+;
        #[token] #[fenced] Raw -> r hashes:('#'*) '"' _* '"' hashes;
        #[token] #[verbatim] Text -> (!('"' | '{'))+;
        #[nested] Comment -> "/*" _* "*/";
    };
    let input = format!("r#\"a\"\"#\n{}\" b{{ x /* /* */ */ }}\"\n\"\"", " ".repeat(100));
    let mut scratch = [0; 256];
    let count = allocations(|| {
        let mut parser = LINES.parser_in(&mut scratch);
        assert_eq!(parser.parse(&input).unwrap().root().children().count(), 2);
        assert_eq!(parser.complete("\"{").unwrap().words().next(), Some("x"));
        let mut stream = parser.stream();
        input.as_bytes().chunks(1).for_each(|piece| stream.feed(piece).unwrap());
        assert_eq!(stream.status(), Status::Complete);
    });
    assert_eq!(count, 0);
}

#[test]
fn values_in_a_buffer_never_allocate() {
    cky::parser! {
        struct Product;
        #[start(Pair)] struct Both;
        #![args(digits: &mut u8)]
        #![skip(' ')]
        #[left] E: u8 -> a:E '*' b:E =>? { a.checked_mul(b).ok_or("this is too large") };
        E -> '(' E ')' | digit:('0'..='9') => { *digits += 1; digit.as_bytes()[0] - b'0' };
        #[label("a pair")] Pair: (u8, u8) -> Two(E);
        Two(X): (X, X) -> (a:X ',' b:X);
    }
    let count = allocations(|| {
        let parse =
            |input| Product::parse_in(&mut [0; 512], input, &mut 0).map_err(|error| error.kind());
        assert_eq!(parse("2 * (3 * 4)"), Ok(24));
        assert_eq!(parse("9 * 9 * 9"), Err(ErrorKind::Invalid));
        assert_eq!(parse("2 * * 3"), Err(ErrorKind::Unexpected));

        let (mut scratch, mut digits, mut text) = ([0; 512], 0, [0; 32]);
        assert_eq!((Both::parse_in(&mut scratch, "2*3, 4", &mut digits), digits), (Ok((6, 4)), 3));
        let error = Both::parse_in(&mut scratch, "", &mut digits).unwrap_err();
        write!(&mut text[..], "{}", error.expected()).unwrap();
        assert!(text.starts_with(b"a pair\0"));
        let grammar = Both::GRAMMAR;
        assert_eq!(grammar.parser_in(&mut scratch).parse("1, 2").unwrap().pieces().count(), 4);
    });
    assert_eq!(count, 0);
}
