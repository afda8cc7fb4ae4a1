//! Threads, the time limit, Ctrl-C and the progress bar of a search.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use shiftmatch::{Cancel, Options, Progress};

use crate::failure::Failure;
use crate::{output, values};

const MAX_THREADS: usize = 1024;

/// A run that is over sooner than this shows no bar.
const BAR_DELAY: Duration = Duration::from_millis(500);
const BAR_REFRESH: Duration = Duration::from_millis(100);
const BAR_STEPS: f64 = 1000.0;

const NOTE_DELAY: Duration = Duration::from_secs(2);

/// Wrappers such as `timeout` deliver one interrupt twice, to the process and to its group.
const SAME_INTERRUPT: Duration = Duration::from_millis(100);

/// What to tell a user who is kept waiting, given the lowest cost so far.
pub(crate) type Note<'a> = &'a (dyn Fn(Option<f64>) -> Option<String> + Sync);

/// The latest report of a search, and the latest cost in any.
#[derive(Clone, Copy, Default)]
struct Seen {
    progress: Progress,
    cost: Option<f64>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Resources")]
pub(crate) struct ControlArgs {
    /// Stop searching after this many seconds, as Ctrl-C does
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, allow_hyphen_values = true)]
    time_limit: Option<Duration>,

    /// Use this many threads [default: one for each core]
    #[arg(long, value_name = "N", value_parser = values::count, allow_hyphen_values = true)]
    threads: Option<usize>,
}

impl ControlArgs {
    /// Sizes the thread pool. This comes before reading, which uses the pool too.
    pub(crate) fn start_threads(&self) -> Result<(), Failure> {
        start_pool(self.threads)
    }

    /// Calls `search` with `options` plus the time limit, Ctrl-C and a progress bar.
    ///
    /// Until this is called there is nothing to print, so Ctrl-C ends the process as usual.
    pub(crate) fn supervise<T>(&self, options: Options, search: impl FnOnce(Options) -> T) -> T {
        self.supervise_with(options, None, search)
    }

    /// [`Self::supervise`], with a `note` for a search that takes long.
    pub(crate) fn supervise_with<T>(
        &self,
        options: Options,
        note: Option<Note>,
        search: impl FnOnce(Options) -> T,
    ) -> T {
        let mut options = options.cancel(&cancel_on_interrupt());
        if let Some(limit) = self.time_limit {
            options = options.time_limit(limit);
        }
        let has_bar = io::stderr().is_terminal();
        if !has_bar && note.is_none() {
            return search(options);
        }
        let latest = Arc::new(Mutex::new(Seen::default()));
        let shared = Arc::clone(&latest);
        let options = options.progress(move |progress| {
            // A search never waits for the bar: another report soon follows.
            if let Ok(mut latest) = shared.try_lock() {
                *latest = Seen { progress: *progress, cost: progress.cost().or(latest.cost) };
            }
        });
        thread::scope(|scope| {
            let (_running, ended) = mpsc::channel();
            scope.spawn(move || watch(&latest, &ended, has_bar, note));
            search(options)
        })
    }
}

/// Left to itself, rayon would start the pool on first use, and panic if it could not.
pub(crate) fn start_pool(threads: Option<usize>) -> Result<(), Failure> {
    if threads.is_some_and(|threads| threads > MAX_THREADS) {
        return Err(Failure::Usage(format!("--threads must be at most {MAX_THREADS}")));
    }
    let threads = threads.or_else(|| std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok());
    let refuse = |cause: String| {
        let count = threads.filter(|&count| count > 0).map_or("the".into(), |n| n.to_string());
        Failure::Input(format!("cannot start {count} threads: {cause}"))
    };
    if threads.is_some_and(|threads| threads > MAX_THREADS) {
        return Err(refuse(format!("RAYON_NUM_THREADS must be at most {MAX_THREADS}")));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0));
    pool.build_global().map_err(|error| refuse(error.to_string()))
}

/// A switch that the first Ctrl-C throws. The second ends the process.
fn cancel_on_interrupt() -> Cancel {
    let cancel = Cancel::new();
    let switch = cancel.clone();
    let mut first = None;
    // Without a handler Ctrl-C keeps its usual meaning, which is no reason to refuse the search.
    let _ = ctrlc::set_handler(move || {
        switch.cancel();
        if first.get_or_insert_with(Instant::now).elapsed() > SAME_INTERRUPT {
            std::process::exit(130);
        }
    });
    cancel
}

/// Draws the latest progress, and gives the note when it is due, until the sender of `ended` is
/// dropped.
fn watch(latest: &Mutex<Seen>, ended: &Receiver<()>, has_bar: bool, mut note: Option<Note>) {
    let outlasts = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !outlasts(BAR_DELAY) {
        return;
    }
    let bar = if has_bar { ProgressBar::new(BAR_STEPS as u64) } else { ProgressBar::hidden() };
    let bar = bar.with_elapsed(BAR_DELAY);
    loop {
        let Seen { progress, cost } = latest.lock().map(|latest| *latest).unwrap_or_default();
        if let Some(text) =
            note.take_if(|_| bar.elapsed() >= NOTE_DELAY).and_then(|note| note(cost))
        {
            bar.suspend(|| output::tell(&text));
        }
        let template = match progress.fraction() {
            Some(_) => "{elapsed} [{bar:20}] {wide_msg}",
            None => "{elapsed} {spinner} {wide_msg}",
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("=> "));
        }
        bar.set_position((progress.fraction().unwrap_or(0.0) * BAR_STEPS) as u64);
        bar.set_message(describe(&progress));
        bar.tick();
        if !outlasts(BAR_REFRESH) {
            return bar.finish_and_clear();
        }
    }
}

fn describe(progress: &Progress) -> String {
    let state = match (progress.cost(), progress.lower_bound()) {
        (Some(cost), Some(bound)) => format!("cost {cost:.3e}, bound {bound:.3e}"),
        (Some(cost), None) => format!("cost {cost:.3e}"),
        (None, _) => format!("{} steps", progress.steps()),
    };
    state + " (Ctrl-C stops)"
}
