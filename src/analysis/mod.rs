//! An index held against a model.

pub mod scan;
pub mod waiting;
pub mod word_sets;
