//! The gaps between occurrences in an index, beside their law.
