//! The recognizer and parser behind the `cky` crate.

#![no_std]
