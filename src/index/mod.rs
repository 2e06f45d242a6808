//! The annotated suffix tree: building it, and walking it in its file.

mod build;
mod file;
mod format;
mod mapping;
mod node;
mod places;
mod prefetch;
mod search;
mod summary;
#[cfg(test)]
mod tests;

pub use build::BuildOptions;
pub(crate) use build::{free_memory, memory_need};
pub use file::Index;
#[cfg(any(test, fuzzing))]
pub(crate) use format::reseal;
pub(crate) use format::{Annotation, MAGIC};
pub(crate) use node::Node;
pub(crate) use prefetch::prefetch;
pub use summary::Summary;
