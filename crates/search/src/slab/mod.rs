//! Slab bookkeeping.
