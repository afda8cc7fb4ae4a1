//! The extremal inputs of the paper.
