//! The exact diagram engine.
