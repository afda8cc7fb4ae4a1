//! Runs work on Rust's threads, while the calling thread serves Ctrl-C and the progress callback.
//!
//! Nothing here may use rayon's global pool, whose threads a forked child would wait for in vain.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, process};

use pyo3::exceptions::{PyRuntimeError, PyStopIteration, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use shiftmatch::{Cancel, Options, Progress, Stage};

use crate::failure::Outcome;
use crate::fields;
use crate::keywords::Keywords;

/// How often the calling thread looks for a signal and for progress.
const POLL: Duration = Duration::from_millis(50);

const MAX_THREADS: usize = 1024;

/// How many pools are kept for later calls.
const MAX_IDLE: usize = 16;

/// Each running call has a pool to itself, so that a short one never waits behind a long one.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

struct Pool {
    /// `None` only while it is dropped.
    threads: Option<ThreadPool>,
    wanted: Option<usize>,
    process: u32,
}

impl Pool {
    /// Only a thread that is attached to Python takes the lock, so no fork finds it held.
    fn idle(_: Python) -> MutexGuard<'static, Vec<Self>> {
        IDLE.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(py: Python, wanted: Option<usize>) -> PyResult<Self> {
        if wanted.is_some_and(|count| count > MAX_THREADS) {
            return Err(PyValueError::new_err(format!("threads must be at most {MAX_THREADS}")));
        }
        let (mut idle, process) = (Self::idle(py), process::id());
        idle.retain(|pool| pool.process == process);
        if let Some(place) = idle.iter().rposition(|pool| pool.wanted == wanted) {
            return Ok(idle.remove(place));
        }
        match ThreadPoolBuilder::new().num_threads(wanted.unwrap_or(0)).build() {
            Ok(threads) => Ok(Self { threads: Some(threads), wanted, process }),
            Err(error) => Err(PyRuntimeError::new_err(format!("cannot start threads: {error}"))),
        }
    }

    fn put_back(self, py: Python) {
        let mut idle = Self::idle(py);
        if idle.len() == MAX_IDLE {
            idle.remove(0);
        }
        idle.push(self);
    }
}

impl Drop for Pool {
    /// In a forked child the threads are gone, and one of them may have held a lock of the pool.
    fn drop(&mut self) {
        if self.process != process::id() {
            mem::forget(self.threads.take());
        }
    }
}

/// The latest news of a search.
#[derive(Clone, Copy)]
pub(crate) struct Report {
    pub(crate) stage: Option<Stage>,
    pub(crate) progress: Progress,
}

/// Where work leaves its progress for the calling thread.
#[derive(Clone, Default)]
pub(crate) struct Mailbox(Arc<Mutex<Option<Report>>>);

impl Mailbox {
    pub(crate) fn post(&self, report: Report) {
        // A search never waits for the callback: another report soon follows.
        if let Ok(mut latest) = self.0.try_lock() {
            *latest = Some(report);
        }
    }

    fn take(&self) -> Option<Report> {
        self.0.lock().ok()?.take()
    }
}

/// What work has to obey.
#[derive(Clone)]
pub(crate) struct Control {
    pub(crate) cancel: Cancel,
    pub(crate) time_limit: Option<Duration>,
    /// There is none without a callback.
    pub(crate) mailbox: Option<Mailbox>,
}

impl Control {
    pub(crate) fn over(self, options: Options) -> Options {
        let options = options.cancel(&self.cancel);
        let options = self.time_limit.into_iter().fold(options, Options::time_limit);
        let Some(mailbox) = self.mailbox else { return options };
        options.progress(move |&progress| mailbox.post(Report { stage: None, progress }))
    }
}

/// Runs `work` as the keywords `threads`, `time_limit` and `progress` say.
///
/// An exception from a signal handler or from the callback is raised at once. The work is cancelled
/// and left to end by itself, since some of it, such as reading a pipe, cannot be stopped.
pub(crate) fn run<T: Send + 'static>(
    py: Python,
    keywords: &Keywords,
    work: impl FnOnce(Control) -> Outcome<T> + Send + 'static,
) -> PyResult<T> {
    let callback = keywords.object("progress");
    let control = Control {
        cancel: Cancel::new(),
        time_limit: keywords.get("time_limit")?,
        mailbox: callback.map(|_| Mailbox::default()),
    };
    let pool = Pool::take(py, keywords.get("threads")?)?;
    let (sender, mut receiver) = mpsc::sync_channel(1);
    let theirs = control.clone();
    if let Some(threads) = &pool.threads {
        threads.spawn(move || {
            // Nobody listens after an interrupt.
            let _ = sender.send(panic::catch_unwind(AssertUnwindSafe(|| work(theirs))));
        });
    }
    loop {
        let receiver = &mut receiver;
        let received = py.detach(move || receiver.recv_timeout(POLL));
        let served = py.check_signals().and_then(|()| tell(callback, &control));
        served.inspect_err(|_| control.cancel.cancel())?;
        match received {
            Ok(outcome) => {
                pool.put_back(py);
                return Ok(outcome.unwrap_or_else(|cause| panic::resume_unwind(cause))?);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(error) => return Err(PyRuntimeError::new_err(error.to_string())),
        }
    }
}

/// Passes any new report to the callback, which stops the search by raising `StopIteration`.
fn tell(callback: Option<&Bound<PyAny>>, control: &Control) -> PyResult<()> {
    let report = control.mailbox.as_ref().filter(|_| !control.cancel.is_cancelled());
    let Some((callback, report)) = callback.zip(report.and_then(Mailbox::take)) else {
        return Ok(());
    };
    match callback.call1((fields::progress(callback.py(), &report)?,)) {
        Err(error) if error.is_instance_of::<PyStopIteration>(callback.py()) => {
            control.cancel.cancel();
            Ok(())
        }
        other => other.map(drop),
    }
}
