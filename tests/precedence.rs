//! Levels of precedence, against a shift-reduce parser.
