//! Which indexes, collections and jobs exist.
//!
//! They live in a `store`, a data folder that one server owns, or in a `folder` of index files that any number of
//! servers read. Either way the `shelf` keeps the mappings. All but [`Catalog::index`] may wait for the disk.

mod folder;
mod id;
mod priority;
mod shelf;
mod store;

use std::sync::Arc;

use folder::Folder;
pub(crate) use id::check_id;
pub(crate) use priority::yield_to_queries;
use shelf::Shelf;
pub(crate) use store::{Arrival, Job, Order, Reading, Replace, Status, Store};

use crate::config::Config;
use crate::error::{Result, refuse};
use crate::index::Index;

pub(crate) struct Catalog {
    shelf: Arc<Shelf>,
    home: Home,
}

enum Home {
    Store(Arc<Store>),
    Folder(Folder),
}

/// A stretch of a list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) offset: i64,
    pub(crate) limit: i64,
}

/// The items in a [`Window`], and the length of the whole list.
pub(crate) struct Page<T> {
    pub(crate) total: u64,
    pub(crate) items: Vec<T>,
}

impl Catalog {
    /// Opens the index folder if one is set. Otherwise it locks the data folder, recovers it and starts its builders.
    pub(crate) fn open(config: &Config) -> Result<Self> {
        let shelf = Arc::new(Shelf::new(config.max_open_indexes));
        let home = match &config.index_folder {
            Some(path) => Home::Folder(Folder::open(path)?),
            None => Home::Store(Store::open(config, shelf.clone())?),
        };
        Ok(Self { shelf, home })
    }

    /// What can be changed. An index folder has none.
    pub(crate) fn store(&self) -> Result<&Arc<Store>> {
        match &self.home {
            Home::Store(store) => Ok(store),
            Home::Folder(_) => refuse!(
                Forbidden,
                "this server is read-only, as the setting index_folder is on; change the files in that folder instead"
            ),
        }
    }

    pub(crate) fn index(&self, id: &str) -> Result<Arc<Index>> {
        self.shelf.get(id, || {
            check_id(id)?;
            match &self.home {
                Home::Store(store) => store.locate(id),
                Home::Folder(folder) => folder.locate(id),
            }
        })
    }

    /// How many index files are kept mapped.
    pub(crate) fn mapped(&self) -> usize {
        self.shelf.len()
    }

    /// The ids of the indexes, in the order of their bytes.
    pub(crate) fn indexes(&self, window: Window) -> Result<Page<String>> {
        match &self.home {
            Home::Store(store) => store.indexes(window),
            Home::Folder(folder) => folder.indexes(window),
        }
    }

    /// The id and size of each collection.
    pub(crate) fn collections(&self, window: Window) -> Result<Page<(String, u64)>> {
        match &self.home {
            Home::Store(store) => store.collections(window),
            Home::Folder(folder) => folder.collections(window),
        }
    }

    /// The ids of the indexes in a collection, in its order.
    pub(crate) fn collection(&self, id: &str) -> Result<Vec<String>> {
        check_id(id)?;
        match &self.home {
            Home::Store(store) => store.collection(id),
            Home::Folder(folder) => folder.collection(id),
        }
    }
}
