//! What the code that `parser!` writes runs on. Not a stable interface.
