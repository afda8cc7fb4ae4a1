//! The subdivision of all translations by their optimal matching, and the searches that walk it.

mod engine;
mod exhaustive;
mod lazy;
mod matching;
mod shape;
mod slab;
mod whole;

pub use engine::{DEFAULT_REGION_LIMIT, MAX_DIAGRAM_PATTERN};
pub use exhaustive::exhaustive;
pub use lazy::{Border, LazyDiagram, LineProfile, LocalRegion, Piece};
pub use matching::Matching;
pub use shape::EdgeShape;
#[doc(inline)]
pub use shiftmatch_search::slab::Downhill;
pub use slab::slab;
pub use whole::{Counts, Diagram, Edge, Location, Region, Vertex};
