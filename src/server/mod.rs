//! The HTTP service.
#![allow(dead_code)]

mod app;
mod compute;
mod dashboard;
mod extract;
mod problem;
mod routes;
