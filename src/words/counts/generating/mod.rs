//! The generating function of texts by length and occurrences.

mod clusters;
mod languages;
mod members;
mod reply;
mod request;
mod weights;

use clusters::Clusters;
use members::Members;
pub use reply::{GeneratingFunction, Languages, RationalFunction, Term};
pub use request::{GeneratingFunctionRequest, Method, Weights};
use weights::LetterWeights;

use super::CountQuery;
use crate::Control;
use crate::control::Budget;
use crate::error::{Code, Result, refuse};
use crate::model::Model;
use crate::numeric::Fraction;
use crate::numeric::polynomial::{Graph, Notation};
use crate::pattern::AhoCorasick;
use crate::words::chain::PatternChain;

const MAX_WORDS: usize = 100;
const MAX_SERIES: usize = 10_000;
/// A part that was not asked for is included for up to this many plain words, if it takes no more steps than this.
const DEFAULT_PART_WORDS: usize = 8;
const DEFAULT_PART_STEPS: f64 = 2e8;

/// The generating function of the request's words under its model.
///
/// ```
/// use oddmer::words::counts::{GeneratingFunctionRequest, Weights, generating_function};
/// let mut request = GeneratingFunctionRequest::new(["HH"]);
/// request.model = Some(r#"{"alphabet": "HT"}"#.parse()?);
/// request.weights = Weights::Count;
/// let reply = generating_function(&request, &Default::default())?;
/// assert_eq!(reply.function.text, "(1 + z - z*x1)/(1 - z - z*x1 - z**2 + z**2*x1)");
/// # Ok::<(), oddmer::Error>(())
/// ```
pub fn generating_function(request: &GeneratingFunctionRequest, control: &Control) -> Result<GeneratingFunction> {
    let model = Model::from_choice(request.model.as_ref())?;
    CountQuery::new(&model, &request.words, request.strand)?.generating_function(request, control)
}

/// The words and their weights, ready to be made into a graph by either method.
struct GraphBuilder<'a> {
    words: usize,
    weights: LetterWeights<'a>,
    automaton: AhoCorasick,
    chain: PatternChain<Fraction>,
    /// An error if there are too many. It is returned only by the parts that need the plain words.
    members: Result<Members>,
}

impl CountQuery<'_> {
    pub(crate) fn generating_function(
        &self,
        request: &GeneratingFunctionRequest,
        control: &Control,
    ) -> Result<GeneratingFunction> {
        let words = self.set.len();
        if words > MAX_WORDS {
            refuse!(
                LimitExceeded,
                "a generating function takes up to {MAX_WORDS} words, not {words}; moments take more"
            );
        }
        if let Some(last) = request.series.filter(|&last| last > MAX_SERIES) {
            refuse!(LimitExceeded, "series is {last}, and the limit is {MAX_SERIES}");
        }
        let budget = |subject| Budget::new(control, subject, "use fewer or shorter words, or simpler weights");
        let main = &mut budget("the generating function");
        let uniform = Model::uniform(self.model.letters().clone());
        let model = if request.weights == Weights::Probability { self.model } else { &uniform };
        let (weights, automaton) =
            (LetterWeights::new(model, request.weights, self), LetterWeights::automaton(self, main)?);
        let chain = weights.chain(&automaton, main)?;
        let builder = GraphBuilder { words, weights, automaton, chain, members: Members::new(&self.set) };

        let method = match request.method {
            Some(method) => method,
            None => builder.cheaper_method(main)?,
        };
        let (graph, source, sinks) = builder.graph(method, main)?;
        let series_budget = &mut Budget::new(control, "the series", "ask for a shorter series, or use fewer words");
        let series = request.series.map(|last| graph.series(source, &sinks, last, series_budget)).transpose()?;
        let series = series.map(|series| builder.weights.restore(series));
        let function = builder.weights.function(graph.function(source, &sinks, main)?, "x", words);

        let letters = model.letters();
        let correlations = builder.part(request.correlations, budget("the correlation sets"), |members, budget| {
            members.sets(false, letters, budget)
        })?;
        let right_extensions =
            builder.part(request.right_extensions, budget("the right extensions"), |members, budget| {
                members.sets(true, letters, budget)
            })?;
        let cluster_function =
            builder.part(request.cluster_function, budget("the cluster function"), |_, budget| {
                builder.cluster_function(budget)
            })?;
        let languages = builder.part(request.languages, budget("the languages"), |members, budget| {
            languages::languages(members, &builder.weights, budget)
        })?;
        let indexed = correlations.is_some() || right_extensions.is_some() || languages.is_some();
        Ok(GeneratingFunction {
            words: self.set.labels(),
            names: None,
            strand: self.strand,
            method,
            weights: request.weights,
            series_text: series.as_ref().map(|series| Notation::Text.polynomial(series, &function.variables)),
            series: series.as_ref().map(Term::list),
            function,
            members: builder.members.as_ref().ok().filter(|_| indexed).map(|members| members.spell(letters)),
            correlations,
            right_extensions,
            cluster_function,
            languages,
            observed: None,
            warnings: model.warnings().to_vec(),
        })
    }
}

impl GraphBuilder<'_> {
    fn clusters(&self) -> Result<Clusters<'_>> {
        if self.weights.model.order() > 0 {
            refuse!(
                InvalidParameter,
                "clusters need independent letters, and the model has order {}; use method=automaton, without cluster_function",
                self.weights.model.order()
            );
        }
        let members = self.members.as_ref().map_err(Clone::clone)?;
        Ok(Clusters { members, automaton: &self.automaton, weights: &self.weights })
    }

    /// Both methods find the same terms, so the one with fewer arcs wins.
    fn cheaper_method(&self, budget: &mut Budget) -> Result<Method> {
        Ok(match self.clusters() {
            Ok(clusters)
                if clusters.members.len() <= self.chain.len()
                    && clusters.count_extensions(budget)? + 2 * clusters.members.len() <= self.chain.edges.len() =>
            {
                Method::Clusters
            }
            _ => Method::Automaton,
        })
    }

    /// The graph of all texts, with the node where they start and those where they end.
    fn graph(&self, method: Method, budget: &mut Budget) -> Result<(Graph, usize, Vec<usize>)> {
        let Self { weights, automaton, chain, .. } = self;
        if method == Method::Clusters {
            let clusters = self.clusters()?;
            let outside = clusters.members.len();
            let mut graph = weights.graph(outside + 1, self.words, chain, budget)?;
            clusters.add_clusters(&mut graph, budget)?;
            clusters.add_text(&mut graph);
            return Ok((graph, outside, vec![outside]));
        }
        let (mut graph, mut bytes) = (weights.graph(chain.len(), self.words, chain, budget)?, 0);
        for from in 0..chain.len() {
            for edge in chain.edges(from) {
                let mut weight = weights.letter(edge.label, chain.chance(edge));
                weight
                    .powers
                    .extend(automaton.ends(chain.node(edge.to as usize)).map(|word| (weights.symbols() + word, 1)));
                bytes += 200 + 16 * weight.powers.len();
                graph.add(from, edge.to as usize, 1, weight);
            }
            budget.memory(bytes as f64)?;
        }
        Ok((graph, 0, (0..chain.len()).collect()))
    }

    fn cluster_function(&self, budget: &mut Budget) -> Result<RationalFunction> {
        let clusters = self.clusters()?;
        let (outside, symbols) = (clusters.members.len(), self.weights.symbols());
        let mut graph = self.weights.graph(outside + 1, self.words, &self.chain, budget)?;
        clusters.add_clusters(&mut graph, budget)?;
        graph.shift(symbols..symbols + self.words);
        let ratio = graph.function(outside, &(0..outside).collect::<Vec<_>>(), budget)?;
        Ok(self.weights.function(ratio, "t", self.words))
    }

    /// An optional part of the reply. One that was not asked for is left out if it is undefined or too costly.
    fn part<T>(
        &self,
        wanted: Option<bool>,
        mut budget: Budget,
        work: impl FnOnce(&Members, &mut Budget) -> Result<T>,
    ) -> Result<Option<T>> {
        match (wanted, &self.members) {
            (Some(true), Err(error)) => Err(error.clone()),
            (Some(true), Ok(members)) => work(members, &mut budget).map(Some),
            (None, Ok(members)) if members.len() <= DEFAULT_PART_WORDS => {
                match work(members, &mut budget.at_most(DEFAULT_PART_STEPS)) {
                    Err(error) if matches!(error.code(), Code::Canceled | Code::DeadlineExceeded) => Err(error),
                    result => Ok(result.ok()),
                }
            }
            _ => Ok(None),
        }
    }
}
