//! The search for anomalous words.
