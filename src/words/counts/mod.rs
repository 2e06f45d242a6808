//! How often a set of words occurs in random text: generating functions, moments and distributions.

mod denominators;
mod distribution;
mod generating;
mod marked;
mod mixing;
mod moments;
mod product;
mod question;
#[cfg(test)]
mod tests;

pub use distribution::{
    Distribution, DistributionMethod, DistributionRequest, ExactDistribution, ExactOutcome, Outcome, distribution,
};
pub use generating::{
    GeneratingFunction, GeneratingFunctionRequest, Languages, Method, RationalFunction, Term, Weights,
    generating_function,
};
pub(crate) use moments::Answer;
pub use moments::{ExactLimits, ExactMoments, JointTest, MomentValues, Moments, MomentsRequest, moments};
pub(crate) use question::Question;
