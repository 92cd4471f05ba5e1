//! The notations of textbooks and courses, and plain BNF.
//!
//! Nothing marks which of them a file uses, and the same text means different things in different
//! ones, so each question is settled by looking at the whole file:
//! `lines -> rules of tokens -> terminators -> weights -> symbols`. Where the answer is in doubt, a
//! warning says which was taken.

mod doubts;
mod draft;
mod header;
mod lines;
mod punctuation;
mod shorthand;
mod style;
mod symbols;
mod tokens;
mod weights;

use crate::build::builder::Builder;
use crate::build::empty;
use crate::build::parsed::Parsed;
use crate::options::Options;
use crate::scan::literal;
use cky_grammar::model::{Spanned, Strictness, Unit};
use style::Style;

pub(crate) fn read(text: &str, options: &Options) -> Parsed {
    let mut builder = Builder::default();
    let lines::Sheet { mut rules, header, batch } = lines::read(text, &mut builder);
    punctuation::strip_terminators(&mut rules, &header, &mut builder);
    punctuation::split_at_slashes(&mut rules, options, &mut builder);
    weights::extract(text, &mut rules, &mut builder);
    shorthand::expand(text, &mut rules);
    let style = Style::of(&rules, &header, options);
    symbols::emit(&rules, &style, options, &mut builder);
    doubts::raise(text, &rules, &style, &mut builder);

    let mut parsed = builder.finish(Strictness::File);
    let Parsed { model, diagnostics, sentences, .. } = &mut parsed;
    sentences.extend(batch.into_iter().map(|sentence| {
        if literal::is_empty_word(sentence, options) { "" } else { sentence }.to_owned()
    }));
    model.unit = if style.words { Unit::Words } else { Unit::Chars };
    model.start =
        header.start.map(|Spanned { value, span }| Spanned { value: symbols::name(value), span });
    diagnostics.extend(empty::doubts(text, model, style.declared));
    parsed
}
