//! Assignment over a matrix or a function of costs.
