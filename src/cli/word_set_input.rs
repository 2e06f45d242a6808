//! The words, model and index that `gf`, `moments`, `distribution` and `wait` all take.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::input::{GenomeFlags, IndexingFlags};
use super::output::note;
use crate::error::{Code, Error, Result, refuse};
use crate::index::Index;
use crate::model::{Model, ModelChoice, ModelDocument, Table};
use crate::numeric::Number;
use crate::pattern::{ListedWord, WordList, split_list};
use crate::sequence::{Alphabet, read_text};

#[derive(Clone, Debug, clap::Args)]
pub(crate) struct WordSetInput {
    /// Words or patterns, such as GAATTC, GANTC or 'CC[AT]GG'; commas may part them
    #[arg(value_name = "WORD", required_unless_present = "words_file")]
    words: Vec<String>,
    /// More words: one a line, a table with names, or FASTA; - is standard input
    #[arg(long, value_name = "FILE")]
    words_file: Option<PathBuf>,
    /// An index or a sequence file, to fit the model on and to compare with
    #[arg(long, value_name = "FILE", help_heading = "Model")]
    index: Option<PathBuf>,
    #[command(flatten)]
    genome: GenomeFlags,
    /// A model as JSON or a file of it; with --index also m0, uniform, m1, m2, … [default: uniform DNA, or m0]
    #[arg(long, help_heading = "Model", conflicts_with_all = ["letters", "meme"])]
    model: Option<String>,
    /// dna, protein, or equally likely letters such as HT; with --index, the alphabet of a sequence file
    #[arg(long, help_heading = "Model")]
    alphabet: Option<String>,
    /// Independent letters with their probabilities, such as a=1/3,b=2/3
    #[arg(long, value_name = "LETTER=P,…", value_delimiter = ',', value_parser = letter, help_heading = "Model", conflicts_with = "meme")]
    letters: Vec<(String, Number)>,
    /// A MEME background file
    #[arg(long, value_name = "FILE", help_heading = "Model")]
    meme: Option<PathBuf>,
    /// The Markov order to take from the MEME file [default: its highest]
    #[arg(long, requires = "meme", help_heading = "Model")]
    order: Option<usize>,
}

/// What the flags give, with every file read.
pub(crate) struct WordSet {
    pub(crate) words: Vec<String>,
    /// If some words have names: the name of each.
    pub(crate) names: Option<Vec<Option<String>>>,
    pub(crate) model: Option<ModelChoice>,
    pub(crate) index: Option<Index>,
}

fn letter(entry: &str) -> Result<(String, Number)> {
    match entry.rsplit_once('=') {
        // In `a=1/2, b=1/2` the space is trimmed, but a space alone is a letter.
        Some((letter, chance)) => {
            Ok((if letter.len() > 1 { letter.trim() } else { letter }.to_owned(), chance.parse()?))
        }
        None => refuse!(InvalidParameter, "write each letter with its probability, such as a=1/3,b=2/3"),
    }
}

/// Reads `--model`. What is neither JSON nor alphanumeric is taken for a path, so a misspelt path is reported as one.
fn model(value: &str) -> Result<ModelChoice> {
    if value.trim_start().starts_with('{') || value.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return value.parse();
    }
    let text = model_file(Path::new(value))?;
    if text.lines().any(|line| line.trim_start().starts_with('{')) {
        let document = serde_json::from_str(&text).map(ModelChoice::Document);
        return document.map_err(|error| Error::new(Code::InvalidModel, format!("{value}: {error}")));
    }
    Ok(ModelChoice::Document(ModelDocument { meme: Some(text), ..ModelDocument::default() }))
}

fn model_file(path: &Path) -> Result<String> {
    let text = read_text(path)?;
    if text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with('#')) {
        refuse!(
            InvalidModel,
            "{}: the file is empty; it should hold a model as JSON, or a MEME background",
            path.display()
        );
    }
    Ok(text)
}

impl WordSetInput {
    pub(crate) fn load(self) -> Result<WordSet> {
        if self.index.is_none() && self.genome != GenomeFlags::default() {
            refuse!(InvalidParameter, "--mask, --topology, --regions, --feature and --upstream need --index");
        }
        let (of_model, of_index) = if self.index.is_some() { (None, self.alphabet) } else { (self.alphabet, None) };
        let document = ModelDocument {
            alphabet: of_model,
            letters: (!self.letters.is_empty()).then(|| Table::from_iter(self.letters)),
            meme: self.meme.as_deref().map(model_file).transpose()?,
            order: self.order,
            ..ModelDocument::default()
        };
        let model = match self.model {
            Some(_) if document.alphabet.is_some() => refuse!(InvalidParameter, "give either --model or --alphabet"),
            Some(value) => Some(model(&value)?),
            None => (document != ModelDocument::default()).then_some(ModelChoice::Document(document)),
        };
        let alphabet = of_index.map(|name| Alphabet::from_str(&name, true)).transpose();
        let Ok(alphabet) = alphabet else {
            refuse!(InvalidParameter, "with --index, --alphabet is dna, protein or text");
        };
        let index = self
            .index
            .map(|path| IndexingFlags { alphabet, genome: self.genome, ..IndexingFlags::default() }.open(&path))
            .transpose()?;

        let words = all_words(self.words, self.words_file.as_deref(), model.as_ref(), index.as_ref())?;
        let (names, words): (Vec<_>, _) = words.into_iter().unzip();
        Ok(WordSet { words, names: names.iter().any(Option::is_some).then_some(names), model, index })
    }
}

/// The `given` words, split at their commas unless those are letters, and then the words of `file`, each after its name.
fn all_words(
    given: Vec<String>,
    file: Option<&Path>,
    model: Option<&ModelChoice>,
    index: Option<&Index>,
) -> Result<Vec<(Option<String>, String)>> {
    let unnamed = |words: Vec<String>| words.into_iter().map(|word| (None, word)).collect::<Vec<_>>();
    if file.is_none() && !given.iter().any(|word| word.contains(',')) {
        return Ok(unnamed(given));
    }
    let letters = match index {
        Some(index) => index.letters().clone(),
        None => Model::from_choice(model)?.letters().clone(),
    };
    let literal = index.is_some() && letters.alphabet() == Alphabet::Text;
    let mut words = given;
    if !literal && letters.number(b',').is_none() {
        let parts = words.iter().flat_map(|list| split_list(list.as_bytes()));
        words = parts.map(|word| String::from_utf8_lossy(word).into_owned()).collect();
    }
    let mut words = unnamed(words);
    let Some(path) = file else { return Ok(words) };
    let list = WordList::open_as(path, &letters, literal)?;
    warn(list.warnings());
    for listed in list {
        let ListedWord { named, line } = listed?;
        let detail = || format!("{}, line {line}: the word is not UTF-8", path.display());
        words.push((named.name, String::from_utf8(named.word).map_err(|_| Error::new(Code::InvalidWord, detail()))?));
    }
    Ok(words)
}

/// Prints a reply's warnings on standard error.
pub(crate) fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
}
