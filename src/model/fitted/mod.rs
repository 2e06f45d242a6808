//! Models fitted on the counts of a sequence.
