//! Tail probabilities of the laws that counts follow, in logarithms.
