//! Preference lists and Pareto-efficient matchings.
