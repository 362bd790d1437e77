//! Grouping that keeps the order of the rows, so that reports follow the experiment file.

use std::collections::HashMap;
use std::hash::Hash;

/// `items` in groups of equal `key`. Groups and members keep the order in which they first appear,
/// and no group is empty.
pub(crate) fn group_by<T, K: Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut index_of_key = HashMap::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let index = *index_of_key.entry(key(&item)).or_insert(groups.len());
        if index == groups.len() {
            // Many groups stay at one member, and a first push would make room for four.
            groups.push(Vec::with_capacity(1));
        }
        groups[index].push(item);
    }
    groups
}
