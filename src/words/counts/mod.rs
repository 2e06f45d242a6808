//! How often a set of words occurs in random text: generating functions, moments and distributions.
