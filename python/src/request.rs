//! Keyword arguments as the library's requests. They come as JSON, so that they are read as the server reads them.

use oddmer::Code;
use oddmer::analysis::ReportOptions;
use oddmer::model::{ModelName, VarianceKind};
use oddmer::words::Strand;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::handle::Handle;

pub(crate) fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    let refusal = |detail: String| Error::new(Code::InvalidParameter, detail);
    // By way of a value, so that an error names the argument and no line and column.
    let value: serde_json::Value = serde_json::from_str(json).map_err(|error| refusal(error.to_string()))?;
    let plainly = |detail: String| match detail.rsplit_once(", expected ") {
        Some((cause, "u8")) => format!("{cause}, expected a small whole number that is not negative"),
        Some((cause, "u32" | "u64" | "usize")) => format!("{cause}, expected a whole number that is not negative"),
        _ => detail,
    };
    serde_path_to_error::deserialize(value).map_err(|error| refusal(plainly(error.to_string())))
}

/// Which occurrences of a word count.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(default)]
pub(crate) struct Matching {
    pub(crate) strand: Strand,
    pub(crate) mismatches: u8,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Page {
    limit: Option<u64>,
    offset: u64,
}

impl Page {
    pub(crate) fn range(self) -> std::ops::Range<u64> {
        self.offset..self.offset.saturating_add(self.limit.unwrap_or(u64::MAX))
    }
}

/// [`ReportOptions`] that own their background.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Model {
    model: Option<ModelName>,
    variance: Option<VarianceKind>,
    strand: Strand,
    mismatches: u8,
    phase: Option<u8>,
    prefixes: bool,
    #[serde(skip)]
    background: Option<Handle>,
}

/// The JSON of a [`Model`], and its background.
pub(crate) type ModelArgument = (String, Option<Handle>);

impl Model {
    pub(crate) fn new((json, background): ModelArgument) -> Result<Self> {
        Ok(Self { background, ..parse(&json)? })
    }

    pub(crate) fn options(&self) -> ReportOptions<'_> {
        let mut options = ReportOptions::default();
        options.model = self.model;
        options.variance = self.variance;
        options.strand = self.strand;
        options.mismatches = self.mismatches;
        options.phase = self.phase;
        options.prefixes = self.prefixes;
        options.background = self.background.as_deref();
        options
    }
}
