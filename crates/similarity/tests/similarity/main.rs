//! The searches against known answers and brute force.

mod brute;
mod conformance;
mod extremes;
mod random;
