//! Every metric and method through the facade, against independent answers.

mod brute;
mod conformance;
mod control;
mod convergence;
mod optimum;
mod precision;
mod rates;
mod refusals;
mod runners_up;
mod snapshots;
mod trust;
mod worlds;
