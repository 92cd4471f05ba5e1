//! Any context-free grammar as a validator or a probabilistic parser.

#![no_std]
