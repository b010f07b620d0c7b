//! Work on every core with the `threads` feature, and in turn without it.

#[cfg(feature = "threads")]
pub(crate) use rayon::join;
#[cfg(feature = "threads")]
use rayon::prelude::*;

/// What `work` makes of each item, in the items' order.
pub(crate) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Send + Sync) -> Vec<R> {
    #[cfg(feature = "threads")]
    let items = items.par_iter();
    #[cfg(not(feature = "threads"))]
    let items = items.iter();
    items.map(work).collect()
}

#[cfg(not(feature = "threads"))]
pub(crate) fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
    (first(), second())
}
