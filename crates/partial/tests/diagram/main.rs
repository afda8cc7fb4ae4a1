//! The diagram, its local queries and the searches on it, against exact brute force.

mod checker;
mod claims;
mod inputs;
mod known;
mod local;
mod oracle;
mod refusals;
mod searches;
mod structure;
