//! Threads, the time limit, Ctrl-C and the progress bar of a search.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use shiftmatch::{Cancel, Options, Progress, Registrar, Stage, Tracker};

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
    stage: Option<Stage>,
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
        let options = options.cancel(&cancel_on_interrupt());
        let options = self.time_limit.into_iter().fold(options, Options::time_limit);
        watched(note, |latest| match latest {
            Some(latest) => search(options.progress(move |progress| latest.set(None, progress))),
            None => search(options),
        })
    }

    /// [`Self::supervise`] for a registration, whose bar names the stage.
    pub(crate) fn supervise_stages<T>(
        &self,
        registrar: Registrar,
        run: impl FnOnce(Registrar) -> T,
    ) -> T {
        let registrar = registrar.cancel(&cancel_on_interrupt());
        let registrar = self.time_limit.into_iter().fold(registrar, Registrar::time_limit);
        watched(None, |latest| match latest {
            Some(latest) => {
                run(registrar.progress(move |stage, progress| latest.set(Some(stage), progress)))
            }
            None => run(registrar),
        })
    }

    /// [`Self::supervise`] for a series, whose bar counts frames.
    pub(crate) fn supervise_frames<T>(
        &self,
        tracker: Tracker,
        run: impl FnOnce(Tracker) -> T,
    ) -> T {
        let tracker = tracker.cancel(&cancel_on_interrupt());
        let tracker = self.time_limit.into_iter().fold(tracker, Tracker::time_limit);
        watched(None, |latest| match latest {
            Some(latest) => run(tracker.progress(move |progress| latest.set(None, progress))),
            None => run(tracker),
        })
    }
}

/// Where a search leaves its progress for the bar.
#[derive(Clone, Default)]
struct Latest(Arc<Mutex<Seen>>);

impl Latest {
    fn set(&self, stage: Option<Stage>, progress: &Progress) {
        // A search never waits for the bar: another report soon follows.
        if let Ok(mut latest) = self.0.try_lock() {
            *latest = Seen { stage, progress: *progress, cost: progress.cost().or(latest.cost) };
        }
    }
}

/// Calls `work` with somewhere to report to, if there is a bar to draw or a note to give.
fn watched<T>(note: Option<Note>, work: impl FnOnce(Option<Latest>) -> T) -> T {
    let has_bar = io::stderr().is_terminal();
    if !has_bar && note.is_none() {
        return work(None);
    }
    let latest = &Latest::default();
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel();
        scope.spawn(move || watch(&latest.0, &ended, has_bar, note));
        work(Some(latest.clone()))
    })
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
    // As one of the pool, this thread need not wake another to search, whose caches would be cold.
    pool.use_current_thread().build_global().map_err(|error| refuse(error.to_string()))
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
        let Seen { stage, progress, cost } =
            latest.lock().map(|latest| *latest).unwrap_or_default();
        if let Some(text) =
            note.take_if(|_| bar.elapsed() >= NOTE_DELAY).and_then(|note| aside(|| note(cost)))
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
        bar.set_message(describe(stage, &progress));
        bar.tick();
        if !outlasts(BAR_REFRESH) {
            return bar.finish_and_clear();
        }
    }
}

/// Does `work` on a pool of its own. The search may hold the only thread of the main one, and then
/// waits for the watcher.
fn aside<T: Send>(work: impl FnOnce() -> Option<T> + Send) -> Option<T> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().ok()?.install(work)
}

fn describe(stage: Option<Stage>, progress: &Progress) -> String {
    let state = match (progress.cost(), progress.lower_bound()) {
        (Some(cost), Some(bound)) => format!("cost {cost:.3e}, bound {bound:.3e}"),
        (Some(cost), None) => format!("cost {cost:.3e}"),
        (None, _) => format!("{} steps", progress.steps()),
    };
    let stage = stage.map(|stage| format!("{stage}: ")).unwrap_or_default();
    format!("{stage}{state} (Ctrl-C stops)")
}
