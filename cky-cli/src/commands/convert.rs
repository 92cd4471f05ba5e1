//! `cky convert`

use std::fmt::Write;

use cky::compile::Form;
use cky::workbench::{self, Conversion};

use crate::grammar::GrammarArgs;
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{self, BAD, GOOD, STRONG, Stream};

/// Print the grammar in a normal form, with the same language and inside probabilities
#[derive(clap::Args)]
#[command(mut_arg("form", |arg| arg.help("The normal form [default: cnf]")))]
pub struct Convert {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Show the grammar after each step, and what changed
    #[arg(long)]
    steps: bool,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Convert {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let loaded = self.grammar.load()?;
        let form = self.grammar.form.unwrap_or(Form::Cnf);
        let record =
            |grammar: &str| Object::new().field("form", form.to_string()).field("grammar", grammar);
        let text = if self.steps {
            let conversion = workbench::convert_in_steps(&loaded, form)?;
            let last = conversion.steps.last().map_or("", |step| &step.grammar);
            if self.json {
                record(last).and(&fields(&conversion, form)).line()
            } else {
                show(&conversion, form)
            }
        } else {
            let grammar = workbench::convert(&loaded, form)?;
            if self.json { record(&grammar).line() } else { grammar }
        };
        output::print(&text).map(|()| Verdict::Accepted)
    }
}

fn fields(conversion: &Conversion, form: Form) -> Object {
    let steps = conversion.steps.iter().map(|step| {
        let record = Object::new().field("title", step.title).field("grammar", &step.grammar);
        record.field("added", &step.added).field("removed", &step.removed)
    });
    let fields = Object::new().list("steps", steps);
    if form == Form::Cnf {
        return fields;
    }
    fields.field("nullable", &conversion.nullable).field("unit_relation", &conversion.unit_relation)
}

fn show(conversion: &Conversion, form: Form) -> String {
    let (mut text, stream) = (String::new(), Stream::Stdout);
    for (step, number) in conversion.steps.iter().zip(1..) {
        let is_idle = number > 1 && step.added.is_empty() && step.removed.is_empty();
        let (gap, idle) =
            (if number > 1 { "\n" } else { "" }, if is_idle { ": no change" } else { "" });
        _ = writeln!(
            text,
            "{gap}{}{idle}",
            stream.paint(STRONG, format!("{number}. {}", step.title))
        );
        for (style, sign, lines) in [(BAD, '-', &step.removed), (GOOD, '+', &step.added)] {
            for line in lines {
                _ = writeln!(text, "{}", stream.paint(style, format!("{sign} {line}")));
            }
        }
        if !is_idle {
            text.extend(step.grammar.lines().flat_map(|line| ["    ", line, "\n"]));
        }
    }
    if form != Form::Cnf {
        let name = |name: &String| cky_draw::visible::visible(name);
        let nullable: Vec<_> = conversion.nullable.iter().map(name).collect();
        let pair = |(head, body): &(String, String)| format!("({}, {})", name(head), name(body));
        let units: Vec<_> = conversion.unit_relation.iter().map(pair).collect();
        _ = writeln!(text, "\nnullable       {{{}}}", nullable.join(", "));
        _ = writeln!(text, "unit relation  {{{}}}", units.join(", "));
    }
    text
}
