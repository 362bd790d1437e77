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

/// Numbers the groups. There may be nearly as many as rows, so it holds no keys, only half of each
/// hash. That also lets one compiled copy serve every kind of key.
#[derive(Default)]
struct Index(HashTable<Entry>);

struct Entry {
    half_hash: u32,
    group: u32,
}

impl Entry {
    /// The table uses both the lowest and the highest bits.
    fn hash(&self) -> u64 {
        u64::from(self.half_hash) << 32 | u64::from(self.half_hash)
    }
}

impl Index {
    /// The group with this hash that `is_own`. If there is none, the next number goes to a new one.
    #[inline(never)]
    fn find_or_add(&mut self, hash: u64, is_own: &dyn Fn(usize) -> bool) -> Option<usize> {
        let new = Entry {
            half_hash: hash as u32,
            group: self.0.len().try_into().expect("there are not so many rows"),
        };
        if let Some(old) = self.0.find(new.hash(), |old| is_own(old.group as usize)) {
            return Some(old.group as usize);
        }
        self.0.insert_unique(new.hash(), new, Entry::hash);
        None
    }
}
