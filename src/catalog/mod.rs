//! Which indexes, collections and jobs exist.
