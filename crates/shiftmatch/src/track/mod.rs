//! Registers a series of frames.
//!
//! `series` takes frames in batches, chains their results and has `bridge` fill the gaps. `step`
//! registers one frame, as a `view` of its points or its sites, from a `seed` and with the `habits`
//! of earlier frames. It leaves the proof and the verdict to a [`Registrar`](crate::Registrar), and
//! has `defects` doubt a frame that stands still.

mod blocks;
mod bridge;
mod defects;
mod frame;
mod habits;
mod seed;
mod series;
mod step;
mod tracker;
mod view;

pub use blocks::{Block, split_frames};
pub use frame::Frame;
pub use series::Series;
pub use tracker::{Tracker, track};
