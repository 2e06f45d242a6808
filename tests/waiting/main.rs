//! Waiting times through the server and the command line.

mod command;
mod gaps;
mod routes;
#[path = "../support/mod.rs"]
pub mod support;
