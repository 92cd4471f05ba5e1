//! A table for a document, in Markdown or LaTeX. The best parse is in bold.

use std::fmt::Write;

use super::{Cell, Grid, Line};

/// Markdown needs a header, which numbers the columns.
pub(super) fn markdown(grid: &Grid) -> String {
    let line = |line: &Line| {
        let stars = if line.in_best_parse { "**" } else { "" };
        format!("{stars}{}{stars}", escape_markdown(&line.text))
    };
    let row = |label: &str, mut cells: Vec<String>| {
        cells.resize(grid.symbols.len(), String::new());
        cells.iter().fold(format!("| {label} |"), |row, cell| row + " " + cell + " |") + "\n"
    };
    let columns = grid.symbols.len();
    let mut text = row("length", (1..=columns).map(|start| start.to_string()).collect());
    text += &row("--:", vec![":-:".to_owned(); columns]);
    for (length, cells) in grid.numbered() {
        let cell = |cell: &Cell| cell.iter().map(line).collect::<Vec<_>>().join("<br>");
        text += &row(&length.to_string(), cells.iter().map(cell).collect());
    }
    text + &row("", grid.symbols.iter().map(|symbol| escape_markdown(symbol)).collect()) + "\n"
}

/// Renderers find addresses even in escaped text, so whatever may be one is written as code.
fn escape_markdown(text: &str) -> String {
    let is_host = |(at, _): (usize, &str)| text[at + 1..].starts_with(char::is_alphabetic);
    let has = |mark: &str| text.len() > mark.len() && text.contains(mark);
    if has("@") || has("://") || has("www.") || text.match_indices('.').any(is_host) {
        let ticks = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let (fence, pad) = ("`".repeat(ticks + 1), if ticks > 0 { " " } else { "" });
        return format!("{fence}{pad}{}{pad}{fence}", text.replace('|', r"\|"));
    }
    let marked = |c| [r"\`*_[]<>|&~$#!:@".contains(c).then_some('\\'), Some(c)];
    text.chars().flat_map(marked).flatten().collect()
}

pub(super) fn latex(grid: &Grid) -> String {
    let line = |line: &Line| {
        let bold = if line.in_best_parse { r"\textbf" } else { "" };
        format!("{bold}{{{}}}", escape_latex(&line.text))
    };
    let cell = |cell: &Cell| match &cell.iter().map(line).collect::<Vec<_>>()[..] {
        lines @ ([] | [_]) => lines.concat(),
        lines => format!(r"\begin{{tabular}}{{@{{}}c@{{}}}}{}\end{{tabular}}", lines.join(r"\\")),
    };
    let mut text = format!("\\begin{{tabular}}{{r|{}}}\n", "c|".repeat(grid.symbols.len()));
    for (length, row) in grid.numbered() {
        let cells: Vec<String> = row.iter().map(cell).collect();
        _ = writeln!(text, r"\cline{{2-{}}} {length} & {} \\", row.len() + 1, cells.join(" & "));
    }
    if !grid.symbols.is_empty() {
        _ = write!(text, r"\cline{{2-{}}} \multicolumn{{1}}{{r}}{{}}", grid.symbols.len() + 1);
        for symbol in &grid.symbols {
            _ = write!(text, r" & \multicolumn{{1}}{{c}}{{\texttt{{{}}}}}", escape_latex(symbol));
        }
        text.push('\n');
    }
    text + "\\end{tabular}\n"
}

fn escape_latex(text: &str) -> String {
    let escape = |c| match c {
        '{' | '}' | '$' | '&' | '#' | '_' | '%' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        '␣' => r"\textvisiblespace{}".to_owned(),
        // Each of these joins the next character in a ligature.
        '-' | '`' | '\'' | '!' | '?' => format!("{c}{{}}"),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
