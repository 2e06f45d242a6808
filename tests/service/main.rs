//! The server and the command line as a user meets them.

#[path = "../support/mod.rs"]
pub mod support;
