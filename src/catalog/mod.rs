//! Which indexes, collections and jobs exist.
#![allow(dead_code)]

mod id;
mod priority;

use std::sync::Arc;

pub(crate) use id::check_id;
pub(crate) use priority::yield_to_queries;

use crate::error::{Result, refuse};
use crate::index::Index;

pub(crate) struct Catalog {}

impl Catalog {
    pub(crate) fn index(&self, id: &str) -> Result<Arc<Index>> {
        refuse!(NotFound, "there is no index {id}")
    }

    /// The ids of the indexes in a collection, in its order. It may block, so call it off the async threads.
    pub(crate) fn collection(&self, id: &str) -> Result<Vec<String>> {
        refuse!(NotFound, "there is no collection {id}")
    }
}
