//! The counts of a set of words in an index, beside their law.
