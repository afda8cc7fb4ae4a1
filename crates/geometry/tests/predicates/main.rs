//! Exact arithmetic, the predicates on it, and half-plane intersection.

mod convex;
mod exact;
mod signs;
