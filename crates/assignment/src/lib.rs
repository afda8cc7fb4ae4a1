//! Rectangular assignment for any ordered cost type, and Pareto-efficient matchings.

pub mod dense;
pub mod preference;
pub mod sparse;
