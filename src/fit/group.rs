//! Grouping that keeps the order of the rows, so that reports follow the experiment file.

use std::hash::{BuildHasher, Hash, RandomState};

use hashbrown::HashTable;

/// `items` in groups of equal `key`. Groups and members keep the order in which they first appear,
/// and no group is empty.
pub(crate) fn group_by<T, K: Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    // There may be nearly as many groups as rows, so the table holds no keys, only indices.
    let mut table: HashTable<usize> = HashTable::new();
    let hasher = RandomState::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let own_key = key(&item);
        let hash = hasher.hash_one(&own_key);
        match table.find(hash, |&index| key(&groups[index][0]) == own_key) {
            Some(&index) => groups[index].push(item),
            None => {
                let hash_of = |&index: &usize| hasher.hash_one(key(&groups[index][0]));
                table.insert_unique(hash, groups.len(), hash_of);
                groups.push(vec![item]);
            }
        }
    }
    groups
}
