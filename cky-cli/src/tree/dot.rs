//! Trees in the language of Graphviz.

use std::fmt::Write;

use super::{Figure, Label};

/// One graph, with a cluster for each figure.
pub fn dot(figures: &[Figure<'_>]) -> String {
    let mut dot = String::from(
        "digraph parse {\n  graph [ordering=out, pencolor=transparent];\n  \
        node [shape=plaintext];\n  edge [arrowhead=none];\n",
    );
    for (tree, figure) in figures.iter().enumerate() {
        _ = writeln!(dot, "  subgraph cluster{tree} {{\n    label={};", quote(&figure.caption));
        for (at, node) in figure.nodes.iter().enumerate() {
            let shape = if matches!(node.label, Label::Symbol(_)) { ", shape=box" } else { "" };
            _ = writeln!(dot, "    t{tree}n{at} [label={}{shape}];", quote(&node.label.drawn()));
            if let Some(parent) = node.parent {
                _ = writeln!(dot, "    t{tree}n{parent} -> t{tree}n{at};");
            }
        }
        dot += "  }\n";
    }
    dot + "}\n"
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quote(label: &str) -> String {
    format!("\"{}\"", label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
