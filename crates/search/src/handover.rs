//! What one search on an input leaves for the next.

use std::any::Any;
use std::sync::{Mutex, PoisonError};

/// Holds one value, whose type depends on the dimension.
#[derive(Debug, Default)]
pub(crate) struct Handover(Mutex<Option<Box<dyn Any + Send>>>);

impl Handover {
    pub(crate) fn leave(&self, value: impl Any + Send) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(Box::new(value));
    }

    pub(crate) fn take<T: Any>(&self) -> Option<T> {
        let value = self.0.lock().unwrap_or_else(PoisonError::into_inner).take()?;
        value.downcast().ok().map(|value| *value)
    }
}
