//! ANTLR's grammars: small ones of our own, and, where the environment names them, the collection
//! `antlr/grammars-v4` and ANTLR itself.

mod collection;
