//! What a model says of words, with no index.

pub mod counts;
