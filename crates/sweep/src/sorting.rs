//! One stable sort for all types. The library's is compiled anew for each, which makes a tenth of this crate's code.

use std::cmp::Ordering;

pub(crate) fn sort_by<T>(items: &mut Vec<T>, compare: impl Fn(&T, &T) -> Ordering) {
    let order = order(items.len(), &|a, b| compare(&items[a], &items[b]));
    let mut unsorted: Vec<_> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|index| unsorted[index].take()));
}

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

#[inline(never)]
fn order(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices: Vec<_> = (0..length).collect();
    indices.sort_by(|&a, &b| compare(a, b));
    indices
}

#[test]
fn equal_keys_keep_their_order() {
    let mut words = vec!["ccc", "bb", "a", "aa", "d"];
    sort_by_key(&mut words, |word| word.len());
    assert_eq!(words, ["a", "d", "bb", "aa", "ccc"]);
}
