//! Random text: independent letters and Markov chains.

mod windows;

pub(crate) use windows::Windows;
