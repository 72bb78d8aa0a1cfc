//! Stable sorts that share one compiled copy of the algorithm.

use std::cmp::Ordering;

pub fn ascending<T: Ord>(items: &mut [T]) {
    rearrange(items, order(items.len(), &|left, right| items[left].cmp(&items[right])));
}

pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let compare = |left: usize, right: usize| key(&items[left]).cmp(&key(&items[right]));
    rearrange(items, order(items.len(), &compare));
}

/// Each of `items` once, in order.
pub fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    ascending(&mut items);
    let mut kept = 0;
    for index in 0..items.len() {
        if kept == 0 || items[index] != items[kept - 1] {
            items.swap(kept, index);
            kept += 1;
        }
    }
    items.truncate(kept);
    items
}

/// The numbers below `count`, sorted by `compare`.
pub fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&left, &right| compare(left, right));
    order
}

fn rearrange<T>(items: &mut [T], mut order: Vec<usize>) {
    follow_cycles(&mut order, &mut |left, right| items.swap(left, right));
}

/// Makes the swaps that bring the item at `order[place]` to each `place`.
fn follow_cycles(order: &mut [usize], swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        while order[place] != start {
            let source = order[place];
            swap(place, source);
            order[place] = place;
            place = source;
        }
        order[place] = place;
    }
}
