//! `cky chart`

use cky::workbench;

use crate::batch::{Batch, BatchArgs, Reply};
use crate::destination;
use crate::json::Object;
use crate::outcome::{Failure, Verdict};
use crate::output::{BAD, GOOD, Stream};
use crate::table::{self, Notation};

/// Show the whole CKY table of each input, accepted or not
#[derive(clap::Args)]
pub struct Chart {
    #[command(flatten)]
    batch: BatchArgs,

    /// How to write the table [default: from the extension of --output, or text]
    #[arg(long, value_name = "NOTATION", conflicts_with = "json", help_heading = "Table")]
    table: Option<Notation>,

    /// Show the helper symbols too, as `convert --form binary` names them
    #[arg(long, help_heading = "Table")]
    helpers: bool,
}

impl Chart {
    pub fn run(&self) -> Result<Verdict, Failure> {
        let (loaded, json) = (self.batch.grammar.load()?, self.batch.json);
        let notation = self.table.or_else(|| Notation::of(destination::path()?));
        let notation = notation.filter(|_| !json).unwrap_or(Notation::Text);
        let mut batch = Batch::new(&self.batch, &loaded)?;
        if notation == Notation::Svg && !batch.inputs.is_single() {
            return Err(Failure::with_help("an SVG file holds one table", "give one input"));
        }
        batch.rejections_aside = notation != Notation::Text;
        let limits = self.batch.limits.limits();
        batch.run(|_, input| {
            let table = match workbench::chart(&loaded, &input.text, self.helpers, limits) {
                Ok(table) => table,
                Err(error) => return Reply::refused(error, input, json),
            };
            let text = if json {
                Object::new().field("accept", table.accepted).and(&table::json(&table)).line()
            } else if notation == Notation::Text {
                let (style, verdict) =
                    if table.accepted { (GOOD, "accepted") } else { (BAD, "rejected") };
                let verdict = Stream::Stdout.paint(style, verdict);
                format!("{verdict}: {}\n{}", input.title(), notation.write(&table))
            } else {
                notation.write(&table)
            };
            Ok(Reply::result(table.accepted, text))
        })
    }
}
