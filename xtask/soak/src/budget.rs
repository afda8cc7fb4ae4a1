//! A limit on the work of a search, which is the same on every machine.

use shiftmatch::{Cancel, Options};

/// `options` for a search that is stopped after about this many `boxes`.
pub(crate) fn limited(options: Options, boxes: u64) -> Options {
    let switch = Cancel::new();
    options.cancel(&switch).progress(move |progress| {
        if progress.steps() > boxes {
            switch.cancel();
        }
    })
}
