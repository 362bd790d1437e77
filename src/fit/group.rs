//! Grouping that keeps the order of the rows, so that reports follow the experiment file.

use std::hash::{BuildHasher, Hash, RandomState};

use hashbrown::HashTable;

/// `items` in groups of equal `key`. Groups and members keep the order in which they first appear,
/// and no group is empty.
pub(crate) fn group_by<T, K: Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let (mut index, hasher) = (Index::default(), RandomState::new());
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let own_key = key(&item);
        let is_own = |group: usize| key(&groups[group][0]) == own_key;
        match index.find_or_add(hasher.hash_one(&own_key), &is_own) {
            Some(group) => groups[group].push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}

/// Numbers the groups. There may be nearly as many as rows, so it holds their hashes but no keys.
/// That also lets one compiled copy serve every kind of key.
#[derive(Default)]
struct Index {
    table: HashTable<usize>,
    hashes: Vec<u64>,
}

impl Index {
    /// The group with this hash that `is_own`. If there is none, the next number goes to a new one.
    #[inline(never)]
    fn find_or_add(&mut self, hash: u64, is_own: &dyn Fn(usize) -> bool) -> Option<usize> {
        let found = self.table.find(hash, |&group| is_own(group)).copied();
        if found.is_none() {
            let hash_of = |&group: &usize| self.hashes[group];
            self.table.insert_unique(hash, self.hashes.len(), hash_of);
            self.hashes.push(hash);
        }
        found
    }
}
