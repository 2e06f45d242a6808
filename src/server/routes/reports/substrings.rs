//! The reports of words in one index.

use std::path::Path;
use std::sync::Arc;

use axum::extract::State;
use axum::response::Response;
use serde::Deserialize;

use super::fast_path::{answer, have_few_letters};
use crate::Control;
use crate::analysis::{ReportOptions, WordReport, WordReports};
use crate::error::{Result, refuse};
use crate::index::Index;
use crate::model_params::ModelParams;
use crate::pattern::{ListEntry, NamedWord};
use crate::server::app::App;
use crate::server::extract::{Id, JsonBody, Query, Word};

/// The most prefixes in one reply, which is about 500 bytes each.
const MAX_PREFIXES: usize = 500_000;

#[derive(Deserialize, utoipa::IntoParams)]
#[into_params(parameter_in = Query)]
struct PrefixParams {
    /// Adds the report of every prefix.
    prefixes: Option<bool>,
}

/// A list of words.
#[derive(Deserialize, utoipa::ToSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct WordList {
    /// Words or patterns, each with or without a name.
    #[schema(example = json!(["GANTC", "CGGN{11}CCG", {"name": "EcoRI", "word": "G^AATTC"}]))]
    words: Vec<ListEntry>,
}

impl WordList {
    pub(super) fn into_words(self) -> Vec<NamedWord> {
        self.words.into_iter().map(NamedWord::from).collect()
    }
}

/// [`ReportOptions`] that own their background, so that they can move to another thread.
pub(super) struct OwnedOptions {
    options: ReportOptions<'static>,
    background: Option<Arc<Index>>,
}

impl OwnedOptions {
    pub(super) fn new(app: &App, params: ModelParams) -> Result<OwnedOptions> {
        let background = app.background(params.background.as_deref().and_then(Path::to_str))?;
        Ok(OwnedOptions { options: params.options(None), background })
    }

    fn with_prefixes(app: &App, mut query: Query, words: &[impl AsRef<[u8]>]) -> Result<OwnedOptions> {
        let prefixes = query.take::<PrefixParams>(&["prefixes"])?.prefixes.unwrap_or_default();
        let letters: usize = words.iter().map(|word| word.as_ref().len()).sum();
        if prefixes && letters > MAX_PREFIXES {
            refuse!(
                LimitExceeded,
                "the words have {letters} prefixes, and a reply holds at most {MAX_PREFIXES}; send fewer letters"
            );
        }
        let mut options = OwnedOptions::new(app, query.parse()?)?;
        options.options.prefixes = prefixes;
        Ok(options)
    }

    pub(super) fn get(&self) -> ReportOptions<'_> {
        ReportOptions { background: self.background.as_deref(), ..self.options }
    }

    fn is_light(&self, index: &Index, words: &[impl AsRef<[u8]>]) -> bool {
        !self.get().needs_known_chain() && self.options.mismatches == 0 && have_few_letters(index, words)
    }
}

/// Report on a word
///
/// Counts the word and holds the count against a model. An absent word has the count 0. In DNA and protein the word may
/// be a pattern, such as `GANTC`, `CGGN{11}CCG`, `CC[AT]GG` or `N-{P}-[ST]`.
#[utoipa::path(
    get, path = "/index/{id}/substring/{word}", operation_id = "report_word", tag = "Words",
    params(("id" = String, Path, example = "lambda"), ("word" = String, Path, example = "GAATTC"), ModelParams, PrefixParams),
    responses((status = 200, description = "The word's report", body = WordReport))
)]
pub(super) async fn one(State(app): State<App>, Id(id): Id, Word(word): Word, query: Query) -> Result<Response> {
    let (index, options) = (app.index(&id)?, OwnedOptions::with_prefixes(&app, query, &[&word])?);
    let light = options.is_light(&index, &[&word]);
    answer(&app, light, move |control| index.report(&word, &options.get(), control)).await
}

/// Report on many words
///
/// The model is fitted once for all of them. One bad word fails the request, and the error gives its number.
#[utoipa::path(
    post, path = "/index/{id}/substring", operation_id = "report_words", tag = "Words",
    params(("id" = String, Path, example = "lambda"), ModelParams, PrefixParams), request_body = WordList,
    responses((status = 200, description = "A report for each word, in order", body = WordReports))
)]
pub(super) async fn many(
    State(app): State<App>,
    Id(id): Id,
    query: Query,
    JsonBody(list): JsonBody<WordList>,
) -> Result<Response> {
    let words = list.into_words();
    app.check_words(&words)?;
    let (index, options) = (app.index(&id)?, OwnedOptions::with_prefixes(&app, query, &words)?);
    let light = options.is_light(&index, &words);
    let work = move |control: &Control| {
        let mut results = index.reports(&words, &options.get(), control)?;
        results.iter_mut().zip(&words).for_each(|(report, word)| report.name.clone_from(&word.name));
        Ok(WordReports { results })
    };
    answer(&app, light, work).await
}
