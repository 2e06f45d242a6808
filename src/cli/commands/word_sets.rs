//! Generating functions, moments and distributions.

mod rows;

use crate::Control;
use crate::analysis::word_sets;
use crate::cli::output::Output;
use crate::cli::word_set_input::{WordSet, WordSetInput, warn};
use crate::error::Result;
use crate::words::counts::{self, DistributionRequest, GeneratingFunctionRequest, MomentsRequest};

const GF_EXAMPLES: &str = "Examples:
  oddmer gf aab aa --alphabet ab --weights symbolic
  oddmer gf HTH --letters H=1/3,T=2/3 --series 6 --languages
  oddmer gf GATC ATCG --index genome.fa --model m1 --json";
const MOMENTS_EXAMPLES: &str = "Examples:
  oddmer moments GATC GANTC --length 3e9
  oddmer moments aab aa --letters a=1/3,b=2/3 --length 9 --mixed 2,1 --exact
  oddmer moments GATC CCWGG --index genome.fa --model m2";
const DISTRIBUTION_EXAMPLES: &str = "Examples:
  oddmer distribution GCTGG CCAGC --length 48502 --observed 210 --max-count 0
  oddmer distribution HH HT --alphabet HT --length 6 --joint --exact
  oddmer distribution GCTGGTGG --index genome.fa --model m2 --strand both";

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// The generating function of texts by their length and their occurrences of some words
    #[command(after_help = GF_EXAMPLES)]
    Gf {
        #[command(flatten)]
        request: GeneratingFunctionRequest,
        /// Write the functions in LaTeX
        #[arg(long)]
        latex: bool,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        input: WordSetInput,
    },
    /// The means and covariances of some words' counts
    #[command(after_help = MOMENTS_EXAMPLES)]
    Moments {
        #[command(flatten)]
        request: MomentsRequest,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        input: WordSetInput,
    },
    /// The exact law of some words' total count, and its p-values
    #[command(after_help = DISTRIBUTION_EXAMPLES)]
    Distribution {
        #[command(flatten)]
        request: DistributionRequest,
        #[command(flatten)]
        output: Output,
        #[command(flatten)]
        input: WordSetInput,
    },
}

impl Command {
    pub(crate) fn run(self) -> Result<()> {
        let control = &Control::default();
        match self {
            Command::Gf { request, latex, output, input } => {
                let WordSet { words, names, model, index } = input.load()?;
                let mut request = GeneratingFunctionRequest { words, model, ..request };
                if !output.json {
                    let GeneratingFunctionRequest {
                        correlations, right_extensions, cluster_function, languages, ..
                    } = &mut request;
                    for part in [correlations, right_extensions, cluster_function, languages] {
                        part.get_or_insert(false);
                    }
                }
                let mut reply = match &index {
                    Some(index) => word_sets::generating_function(index, &request, control)?,
                    None => counts::generating_function(&request, control)?,
                };
                reply.names = names;
                warn(&reply.warnings);
                let header = &["quantity", "word", "with", "value"];
                output.print_by_word(&reply, (&reply.words, &reply.names), header, |table| {
                    rows::function(table, &reply, latex)
                })
            }
            Command::Moments { request, output, input } => {
                let WordSet { words, names, model, index } = input.load()?;
                let request = MomentsRequest { words, model, ..request };
                let mut reply = match &index {
                    Some(index) => word_sets::moments(index, &request, control)?,
                    None => counts::moments(&request, control)?,
                };
                reply.names = names;
                warn(&reply.warnings);
                let header = &["quantity", "word", "with", "value", "exact"][..4 + usize::from(request.exact)];
                output.print_by_word(&reply, (&reply.words, &reply.names), header, |table| {
                    rows::moments(table, &request, &reply)
                })
            }
            Command::Distribution { request, output, input } => {
                let WordSet { words, names, model, index } = input.load()?;
                let request = DistributionRequest { words, model, ..request };
                let mut reply = match &index {
                    Some(index) => word_sets::distribution(index, &request, control)?,
                    None => counts::distribution(&request, control)?,
                };
                reply.names = names;
                warn(&reply.warnings);
                let header = &["quantity", "count", "value", "exact"][..3 + usize::from(request.exact)];
                output.print(&reply, header, |table| rows::distribution(table, &reply))
            }
        }
    }
}
