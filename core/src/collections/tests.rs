//! Each is compared with a well-known counterpart, on all short lists.

use super::{Groups, Interner, SortedMap, sort};
use indexmap::IndexMap;
use std::collections::{BTreeMap, BTreeSet};

/// Every list of up to five numbers below five.
fn lists() -> impl Iterator<Item = Vec<usize>> {
    (0..=5).flat_map(|length| {
        let digits = move |code| (0..length).map(|place| code / 5_usize.pow(place) % 5).collect();
        (0..5_usize.pow(length)).map(digits)
    })
}

#[test]
fn sorting_is_stable() {
    for list in lists() {
        let mut ours: Vec<(usize, usize)> = list.into_iter().enumerate().collect();
        let mut expected = ours.clone();
        sort::by_key(&mut ours, |pair| pair.1);
        expected.sort_by_key(|pair| pair.1);
        assert_eq!(ours, expected);
    }
}

#[test]
fn distinct_items_are_those_of_a_set() {
    for list in lists() {
        assert_eq!(sort::distinct(list.clone()), Vec::from_iter(BTreeSet::from_iter(list)));
    }
}

#[test]
fn a_sorted_map_acts_as_a_tree() {
    for list in lists() {
        let (mut ours, mut expected) = (SortedMap::default(), BTreeMap::new());
        for (value, key) in list.into_iter().enumerate() {
            assert_eq!(ours.get(&key), expected.get(&key));
            if value % 2 == 0 {
                let known = expected.entry(key).or_insert(value);
                assert_eq!(ours.get_or_insert_with(key, || value), known);
            } else {
                ours.insert(key, value);
                expected.insert(key, value);
            }
        }
        assert_eq!(ours.into_entries(), Vec::from_iter(expected));
    }
}

#[test]
fn an_interner_numbers_each_list_once() {
    let mut interner = Interner::default();
    assert!(lists().all(|list| !interner.contains(&list) && interner.insert(&list)));
    for (number, list) in lists().enumerate() {
        assert!(interner.contains(&list) && !interner.insert(&list));
        assert_eq!((interner.intern(&list), interner.key(number)), (number, &list[..]));
    }
}

#[test]
fn groups_come_in_order_of_first_use() {
    for list in lists() {
        let (mut ours, mut expected) = (Groups::default(), IndexMap::<_, Vec<usize>>::new());
        for (member, key) in list.into_iter().enumerate() {
            ours.add(&[key], member);
            expected.entry([key]).or_default().push(member);
        }
        assert!(ours.iter().eq(expected.iter().map(|(key, members)| (&key[..], &members[..]))));
    }
}
