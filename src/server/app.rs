//! What every route shares.

use std::sync::Arc;

use super::compute::Slots;
use crate::catalog::Catalog;
use crate::config::Config;
use crate::error::{Result, refuse};
use crate::index::Index;

/// The state of the routers.
pub(crate) type App = Arc<Service>;

pub(crate) struct Service {
    pub(crate) config: Config,
    pub(crate) catalog: Arc<Catalog>,
    pub(super) slots: Slots,
}

impl Service {
    /// The index of this id. It is cheap, and stays valid if the index is replaced or deleted meanwhile.
    pub(crate) fn index(&self, id: &str) -> Result<Arc<Index>> {
        self.catalog.index(id)
    }

    /// Holds the words of a request against the limits on their number and length.
    pub(crate) fn check_words(&self, words: &[impl AsRef<[u8]>]) -> Result<()> {
        let (count, limit) = (words.len(), self.config.max_batch_words);
        if count > limit {
            refuse!(
                LimitExceeded,
                "{count} words are more than the limit of {limit}; send fewer, or raise the setting max_batch_words"
            );
        }
        let limit = self.config.max_word_length;
        match words.iter().map(|word| word.as_ref().len()).max() {
            Some(length) if length > limit => refuse!(
                LimitExceeded,
                "a word of {length} letters is longer than the limit of {limit}; raise the setting max_word_length"
            ),
            _ => Ok(()),
        }
    }
}
