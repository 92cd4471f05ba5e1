//! Grammars with random tokens that overlap, tie and back up, against an oracle with a lexer of its own.
//! Half of them have tokens in context.

use cky::{Count, ErrorKind, Event, Grammar, Status, Tree};
use cky_oracle::{Child, Cut, Lexed, Token};
use fastrand::Rng;

use crate::case::{forms, seeds};

struct Case {
    lexed: Lexed,
    forms: [Grammar; 3],
    inputs: Vec<String>,
    random: Rng,
}

/// `count` grammars of each half, each with inputs of about these `lengths` in tokens.
fn cases(count: u64, lengths: &[usize]) -> impl Iterator<Item = Case> {
    seeds(2 * count).zip(0..).map(move |(mut random, index)| {
        let weighted = random.u8(..4) == 0;
        let make = if index < count { Lexed::random } else { Lexed::random_in_context };
        let lexed = make(&mut random, weighted);
        let inputs = lengths.iter().flat_map(|&length| lexed.texts(&mut random, length)).collect();
        Case { forms: forms(&lexed.to_string()), lexed, inputs, random }
    })
}

#[test]
fn verdicts_and_offsets() {
    let (mut members, mut ties, mut stuck) = (0, 0, 0);
    for Case { lexed, forms, inputs, .. } in cases(250, &[1, 2, 4, 8, 40]) {
        for input in &inputs {
            let (cut, verdict) = (lexed.cut(input), forms[0].validate(input));
            let offset = verdict.clone().map_err(|error| error.offset());
            assert_eq!(offset, lexed.verdict(&cut), "{input:?}: {verdict:?}\n{lexed}");
            for grammar in &forms {
                let mut buffer = vec![u64::MAX; grammar.scratch_len(input.chars().count())];
                assert_eq!(grammar.validate(input), verdict, "{input:?}\n{lexed}");
                assert_eq!(
                    grammar.parser_in(&mut buffer).validate(input),
                    verdict,
                    "{input:?}\n{lexed}"
                );
            }
            if let Err(error) = &verdict {
                assert!(
                    error.is_rejection() && input.get(error.span()).is_some(),
                    "{input:?}\n{lexed}"
                );
                assert!(error.ended_early() || error.offset() < input.len(), "{input:?}\n{lexed}");
                let token = cut.tokens.get(lexed.chart(&cut).viable());
                if let Some((span, _)) = token.filter(|_| !error.ended_early()) {
                    assert_eq!(error.span(), *span, "{input:?}\n{lexed}");
                }
            }
            members += usize::from(verdict.is_ok());
            ties += usize::from(verdict.is_ok() && cut.tokens.iter().any(|it| it.1.len() > 1));
            stuck += usize::from(offset.err().is_some_and(|offset| cut.stuck == Some(offset)));
        }
    }
    assert!(members > 1000 && ties > 40 && stuck > 500, "{members} {ties} {stuck}");
}

/// Checks that `tree` derives the tokens of `cut` by the rules as written.
fn derivation(lexed: &Lexed, cut: &Cut, tree: &Tree<'_, str>) {
    if lexed.layout.is_some() {
        // Its tokens have no leaves, so the children do not show the alternative.
        let leaves = tree
            .walk()
            .filter_map(|it| if let Event::Leaf(leaf) = it { Some(leaf.span()) } else { None });
        let spans = cut.tokens.iter().map(|it| it.0.clone()).filter(|it| !it.is_empty());
        return assert!(leaves.eq(spans), "{tree}\n{lexed}");
    }
    let index = |name: &str| name[1..].parse::<usize>().unwrap();
    // By open node: its name, its first token, and all that its children may be.
    let (mut open, mut taken) = (vec![("", 0, vec![Vec::new()])], 0);
    for event in tree.walk() {
        let children: Vec<Child> = match event {
            Event::Enter(node) => {
                open.push((node.name(), taken, vec![Vec::new()]));
                continue;
            }
            Event::Leaf(leaf) => {
                let (span, letters) = &cut.tokens[taken];
                assert_eq!(leaf.span(), *span, "{tree}\n{lexed}");
                taken += 1;
                let is_meant = |at: usize, token: &Token| match token {
                    Token::Literal(_) | Token::Layout(_) => open[open.len() - 1].0.starts_with('N'),
                    Token::Rule { .. } => open[open.len() - 1].0 == format!("T{at}"),
                };
                let meant = lexed.tokens.iter().enumerate().filter(|(at, it)| is_meant(*at, &it.1));
                meant
                    .map(|(_, it)| it.0)
                    .filter(|it| letters.contains(it))
                    .map(Child::Leaf)
                    .collect()
            }
            Event::Leave(node) => {
                let (name, first, ways) = open.pop().unwrap();
                let span = cut.tokens[first..taken].iter().map(|it| it.0.clone());
                let span = span.reduce(|a, b| a.start..b.end);
                assert!(
                    span.map_or(node.span().is_empty(), |it| it == node.span()),
                    "{tree:#?}\n{lexed}"
                );
                if name.starts_with('T') {
                    let letter = Child::Leaf(lexed.tokens[index(name)].0);
                    assert_eq!(ways, [[letter]], "{tree}\n{lexed}");
                    vec![letter]
                } else {
                    let written = &lexed.rules.rules[index(name)][node.alternative()];
                    assert!(
                        ways.iter().any(|way| !written.weights(way).is_empty()),
                        "{tree}\n{lexed}"
                    );
                    vec![Child::Rule(index(name))]
                }
            }
        };
        let ways = &mut open.last_mut().unwrap().2;
        *ways = ways
            .iter()
            .flat_map(|way| children.iter().map(|&it| [&way[..], &[it]].concat()))
            .collect();
    }
    assert_eq!(
        (taken, &open[0].2[..]),
        (cut.tokens.len(), &[vec![Child::Rule(0)]][..]),
        "{tree}\n{lexed}"
    );
}

/// Checks that the pieces of `tree` are the tokens of `cut`, and what it skips.
fn pieces(lexed: &Lexed, cut: &Cut, input: &str, tree: &Tree<'_, str>) {
    let mut tokens = cut.tokens.iter().filter(|it| !it.0.is_empty());
    let (mut skipped, mut end) = (cut.skipped.iter(), 0);
    for piece in tree.pieces() {
        assert_eq!(
            std::mem::replace(&mut end, piece.span().end),
            piece.span().start,
            "{input:?}\n{lexed}"
        );
        if piece.is_skipped() {
            assert_eq!(skipped.next(), Some(&piece.span()), "{input:?}\n{lexed}");
            continue;
        }
        let (span, letters) = tokens.next().unwrap();
        let is_meant = |(at, (letter, token)): (usize, &(char, Token))| {
            let name = matches!(token, Token::Rule { .. }).then(|| format!("T{at}"));
            letters.contains(letter) && piece.name() == name.as_deref()
        };
        assert!(
            piece.span() == *span && lexed.tokens.iter().enumerate().any(is_meant),
            "{input:?}\n{lexed}"
        );
    }
    assert_eq!((end, tokens.count()), (input.len(), 0), "{input:?}\n{lexed}");
}

#[test]
fn trees_counts_and_weights() {
    let (mut sole, mut several) = (0, 0);
    for Case { lexed, forms, inputs, .. } in cases(250, &[1, 2, 4, 8]) {
        for input in &inputs {
            let cut = lexed.cut(input);
            if cut.tokens.len() > 12 {
                continue;
            }
            let Some(forest) = lexed.chart(&cut).forest().filter(|_| cut.stuck.is_none()) else {
                for grammar in &forms {
                    assert_eq!(
                        grammar.parse(input).err(),
                        forms[0].validate(input).err(),
                        "{input:?}\n{lexed}"
                    );
                }
                continue;
            };
            let count = match forest.count().unwrap() {
                cky_oracle::Count::Exact(count) => Count::Exact(count),
                cky_oracle::Count::Overflow => Count::Overflow,
                cky_oracle::Count::Infinite => Count::Infinite,
            };
            *if count == Count::Exact(1) { &mut sole } else { &mut several } += 1;
            let weights =
                forms[0].is_weighted().then(|| (forest.inside(), forest.ranked(1).unwrap()[0]));
            for grammar in &forms {
                let mut buffer =
                    vec![u64::MAX; grammar.parse_scratch_len(input.chars().count()).min(1 << 20)];
                let mut parser = grammar.parser_in(&mut buffer);
                assert_eq!(parser.count(input), Ok(count), "{input:?}\n{lexed}");
                let best = parser.best(input).unwrap();
                derivation(&lexed, &cut, &best);
                pieces(&lexed, &cut, input, &best);
                match parser.parse(input) {
                    Ok(tree) => {
                        assert!(
                            count == Count::Exact(1) || weights.is_some(),
                            "{input:?}\n{lexed}"
                        );
                        derivation(&lexed, &cut, &tree);
                    }
                    Err(error) => {
                        let is_right =
                            error.kind() == ErrorKind::Ambiguous && count != Count::Exact(1);
                        assert!(is_right, "{input:?}: {error}\n{lexed}");
                    }
                }
                if let Some((sum, best)) = weights {
                    let found = parser.inside(input).unwrap().ln();
                    assert!(
                        sum.is_none_or(|sum| (found - sum.ln()).abs() < 1e-6),
                        "{input:?}\n{lexed}"
                    );
                    let found = parser.best(input).unwrap().probability().ln();
                    assert!((found - best).abs() < 1e-9, "{input:?}\n{lexed}");
                }
            }
            for tree in forms[0].parser().parses(input).unwrap().take(3) {
                derivation(&lexed, &cut, &tree.unwrap());
            }
        }
    }
    assert!(sole > 300 && several > 300, "{sole} {several}");
}

#[test]
fn streams_cut_anywhere() {
    let mut complete = 0;
    for Case { lexed, forms, inputs, mut random } in cases(200, &[1, 3, 8]) {
        for (input, grammar) in
            inputs.iter().flat_map(|input| forms[..2].iter().map(move |it| (input, it)))
        {
            let verdict = grammar.validate(input);
            let mut buffer = vec![u64::MAX; grammar.scratch_len(input.chars().count())];
            let mut parser =
                if random.bool() { grammar.parser() } else { grammar.parser_in(&mut buffer) };
            let (mut stream, mut fed, longest) =
                (parser.stream(), 0, [1, 5, 40][random.usize(..3)]);
            while fed < input.len() {
                // A piece may be empty, and may end inside a character.
                let end = input.len().min(fed + random.usize(..=longest));
                let outcome = stream.feed(&input.as_bytes()[fed..end]);
                fed = end;
                let status = stream.status();
                let is_open = outcome.is_ok() && status != Status::Rejected;
                assert!(is_open || verdict.is_err(), "{input:?} to {fed}\n{lexed}");
                let is_word = input.get(..fed).is_some_and(|prefix| lexed.accepts(prefix));
                assert_eq!(status == Status::Complete, is_word, "{input:?} to {fed}\n{lexed}");
                complete += usize::from(is_word);
            }
            assert_eq!(stream.finish(), verdict, "{input:?}\n{lexed}");
        }
    }
    assert!(complete > 2000, "{complete}");
}

#[test]
fn the_longest_prefix_ends_at_a_token() {
    let mut proper = 0;
    for Case { lexed, forms, inputs, .. } in cases(100, &[2, 8]) {
        for input in inputs.iter().filter(|_| lexed.layout.is_none()) {
            let cut = lexed.cut(input);
            let chart = lexed.chart(&cut);
            let tokens = (0..=chart.viable()).rfind(|&count| chart.after(count).end);
            let truth = tokens.map(|count| cut.tokens[..count].last().map_or(0, |it| it.0.end));
            for grammar in &forms {
                assert_eq!(grammar.parser().prefix(input).ok(), truth, "{input:?}\n{lexed}");
            }
            proper +=
                usize::from(tokens.is_some_and(|count| 0 < count && count < cut.tokens.len()));
        }
    }
    assert!(proper > 100, "{proper}");
}

#[test]
fn under_layout_the_longest_prefix_is_a_word() {
    let mut proper = 0;
    for Case { lexed, forms, inputs, .. } in cases(150, &[4, 12]) {
        for input in inputs.iter().filter(|_| lexed.layout.is_some()) {
            let cut = lexed.cut(input);
            let is_word = |count: &usize| {
                let (mut tokens, end) =
                    (cut.tokens[..*count].to_vec(), cut.tokens[*count - 1].0.end);
                let [open, closed, indents, dedents] = ['o', 'c', 'i', 'd']
                    .map(|letter| tokens.iter().filter(|it| it.1 == [letter]).count());
                let last = ['n'].into_iter().chain(vec!['d'; indents - dedents]);
                tokens.extend(last.map(|letter| (end..end, vec![letter])));
                open == closed && lexed.chart(&Cut { tokens, ..cut.clone() }).accepts()
            };
            let ends = (1..=cut.tokens.len()).filter(|&it| !cut.tokens[it - 1].0.is_empty());
            let truth = ends.rev().find(is_word).map_or(0, |it| cut.tokens[it - 1].0.end);
            for grammar in &forms {
                assert_eq!(grammar.parser().prefix(input), Ok(truth), "{input:?}\n{lexed}");
            }
            proper += usize::from(truth > 0 && !lexed.accepts(input));
        }
    }
    assert!(proper > 20, "{proper}");
}

#[test]
fn every_beginning_of_a_word_is_completed_as_it_goes_on() {
    let mut offered = 0;
    for Case { lexed, forms, inputs, .. } in cases(150, &[2, 4, 8]) {
        for input in inputs.iter().filter(|input| lexed.accepts(input)) {
            let cut = lexed.cut(input);
            for (end, _) in input.char_indices() {
                let [first, others @ ..] = forms.each_ref().map(|grammar| {
                    let completion = grammar.parser().complete(&input[..end]);
                    let completion =
                        completion.unwrap_or_else(|e| panic!("{input:?} to {end}: {e}\n{lexed}"));
                    (completion.span(), completion.words().map(String::from).collect::<Vec<_>>())
                });
                assert!(others.iter().all(|it| *it == first), "{input:?} to {end}\n{lexed}");
                let typed =
                    cut.tokens.iter().find(|it| it.0.start == first.0.start && it.0.end > end);
                let Some((_, letters)) = typed.filter(|it| it.1.len() == 1) else { continue };
                if let Some((_, Token::Literal(word))) =
                    lexed.tokens.iter().find(|it| it.0 == letters[0])
                {
                    assert!(first.1.contains(word), "{input:?} to {end}: {first:?}\n{lexed}");
                    offered += 1;
                }
            }
        }
    }
    assert!(offered > 500, "{offered}");
}
