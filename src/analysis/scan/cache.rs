//! The starts of recent lists, so that turning a page does not scan again.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::listing::{KEPT, Listing};
use super::plan::Plan;
use super::ranking::Best;
use super::request::ScanRequest;
use crate::{Control, Index, Result};

/// Each list takes about a megabyte.
const LISTS: usize = 32;

struct Entry {
    /// The index and any background. A weak pointer keeps its address from being reused, so an index that replaces
    /// one of these never matches.
    indexes: Vec<Weak<Index>>,
    plan: Plan,
    start: Arc<Best>,
}

/// The most recently used first.
pub(crate) struct Cache(Mutex<VecDeque<Entry>>);

impl Cache {
    pub(crate) const fn new() -> Self {
        Self(Mutex::new(VecDeque::new()))
    }

    fn entries(&self) -> MutexGuard<'_, VecDeque<Entry>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn listing<'a>(
        &self,
        index: &'a Arc<Index>,
        background: Option<&'a Arc<Index>>,
        request: &'a ScanRequest,
        control: &'a Control,
    ) -> Result<Listing<'a>> {
        let mut listing = Listing::new(index, background.map(Arc::as_ref), request, control)?;
        let indexes: Vec<_> = [index].into_iter().chain(background).map(Arc::downgrade).collect();
        let plan = listing.plan.clone();
        let same = |entry: &Entry| {
            entry.plan == plan && entry.indexes.iter().map(Weak::as_ptr).eq(indexes.iter().map(Weak::as_ptr))
        };
        let known = self.entries().iter().find(|entry| same(entry)).map(|entry| entry.start.clone());
        let start = match known {
            Some(start) => start,
            None if listing.end() <= KEPT => listing.rank(KEPT, None)?,
            None => return Ok(listing),
        };
        listing.start = Some(start.clone());

        let mut entries = self.entries();
        entries.retain(|entry| !same(entry) && entry.indexes.iter().all(|index| index.strong_count() > 0));
        entries.truncate(LISTS - 1);
        entries.push_front(Entry { indexes, plan, start });
        Ok(listing)
    }
}
