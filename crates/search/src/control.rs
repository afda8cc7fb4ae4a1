//! Time limits, cancellation and progress.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::Options;

/// A switch that stops searches from another thread or a signal handler. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every search that holds this switch, now or later, to return what it has.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a running search has come. A method leaves out what it cannot know.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Progress {
    steps: u64,
    fraction: Option<f64>,
    cost: Option<f64>,
    lower_bound: Option<f64>,
}

impl Progress {
    #[doc(hidden)]
    pub fn new(
        steps: u64,
        fraction: Option<f64>,
        cost: Option<f64>,
        lower_bound: Option<f64>,
    ) -> Self {
        Self { steps, fraction, cost, lower_bound }
    }

    /// The boxes, regions, decisions or iterations done so far.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// An estimate of the share of the work that is done, from 0 to 1.
    pub fn fraction(&self) -> Option<f64> {
        self.fraction
    }

    /// The lowest cost found so far.
    pub fn cost(&self) -> Option<f64> {
        self.cost
    }

    /// A cost that no translation goes below.
    pub fn lower_bound(&self) -> Option<f64> {
        self.lower_bound
    }
}

pub(crate) type Listener = Arc<dyn Fn(&Progress) + Send + Sync>;

/// The clock, cancel switch and progress listener of one running search.
pub struct Monitor {
    began: Instant,
    deadline: Option<Instant>,
    cancel: Option<Cancel>,
    listener: Option<Listener>,
}

impl Monitor {
    /// Starts the clock.
    pub fn start(options: &Options) -> Self {
        let began = Instant::now();
        Self {
            began,
            deadline: options.time_limit.and_then(|limit| began.checked_add(limit)),
            cancel: options.cancel.clone(),
            listener: options.listener.clone(),
        }
    }

    /// Whether the search should return what it has. Once true, it stays true.
    pub fn should_stop(&self) -> bool {
        self.cancel.as_ref().is_some_and(Cancel::is_cancelled)
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Tells the listener, if there is one.
    pub fn report(&self, progress: impl FnOnce() -> Progress) {
        if let Some(listener) = &self.listener {
            listener(&progress());
        }
    }

    /// The time since [`Monitor::start`].
    pub fn elapsed(&self) -> Duration {
        self.began.elapsed()
    }
}

impl std::fmt::Debug for Monitor {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Monitor").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}
