//! Chooses a problem for two sets, and has its optimum proved.
//!
//! `explore` looks for alignments by the heuristics of `plan`. A `finding` keeps only the freedoms
//! that its pairs demand. `problem` states a cap and narrow ranges around the best, and `prove`
//! solves that problem exactly. `others` then looks at what lies outside it.

mod cap;
mod catalogue;
mod explore;
mod finding;
mod limits;
mod others;
mod plan;
mod problem;
mod prove;
mod registrar;
mod registration;
mod stage;
mod uncertainty;

pub(crate) use limits::{Given, Limits};
pub use problem::Problem;
pub use registrar::{Registrar, register};
pub use registration::Registration;
pub use stage::Stage;
pub use uncertainty::Uncertainty;
