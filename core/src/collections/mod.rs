//! Two shorthands for sorting, and the one collection that a measurement keeps hand-made.

mod interner;

pub use interner::Interner;

/// Each of `items` once, in order.
pub fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items.dedup();
    items
}

/// The positions in `items`, in order of their `key`.
pub fn order_by_key<T, K: Ord>(items: &[T], key: impl Fn(&T) -> K) -> Vec<usize> {
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.sort_by_key(|&index| key(&items[index]));
    order
}
