//! The server and the command line as a user meets them.

#[path = "../support/mod.rs"]
pub mod support;

mod access;
mod batches;
mod collections;
mod commands;
mod durability;
#[cfg(feature = "failpoints")]
mod fail_points;
mod folder;
mod formats;
mod jobs;
mod limits;
mod load;
mod operations;
mod samples;
mod settings;
mod uploads;
