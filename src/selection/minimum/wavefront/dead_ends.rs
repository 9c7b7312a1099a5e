//! Marked sets, each with a number of further leaders that is known to be too few to force the rest.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

/// Entries that share a hash value.
const BUCKET_SIZE: usize = 4;

/// A hash table that grows up to a limit, and then forgets the entries that were cheapest to find.
/// Sets are stored whole, so forgetting costs time, and a collision never costs a solution.
/// It is one flat array, so its memory is known exactly and is freed at once at the time limit.
pub(super) struct DeadEnds {
    /// Each entry is the number of leaders that failed, zero if unused, and then the set.
    words: Vec<usize>,
    entry_length: usize,
    /// A power of two.
    bucket_count: usize,
    used: usize,
    max_bytes: usize,
}

impl DeadEnds {
    pub fn new(words_per_set: usize, max_bytes: usize) -> Self {
        let entry_length = 1 + words_per_set;
        Self {
            words: vec![0; BUCKET_SIZE * entry_length],
            entry_length,
            bucket_count: 1,
            used: 0,
            max_bytes,
        }
    }

    /// Whether `set` is known to need more than `spare` leaders, which is at least one.
    pub fn contains(&self, set: &[usize], spare: usize) -> bool {
        let mut entries = self.words[self.bucket(set)].chunks_exact(self.entry_length);
        entries.any(|entry| entry[0] >= spare && holds_set(entry, set))
    }

    pub fn insert(&mut self, set: &[usize], spare: usize) {
        let is_crowded = 2 * self.used >= self.bucket_count * BUCKET_SIZE;
        if is_crowded && 2 * size_of_val(&self.words[..]) <= self.max_bytes {
            let doubled = vec![0; 2 * self.words.len()];
            let old = std::mem::replace(&mut self.words, doubled);
            (self.bucket_count, self.used) = (2 * self.bucket_count, 0);
            for entry in old.chunks_exact(self.entry_length).filter(|it| it[0] != 0) {
                self.store(&entry[1..], entry[0]);
            }
        }
        self.store(set, spare);
    }

    fn store(&mut self, set: &[usize], spare: usize) {
        let bucket = self.bucket(set);
        let entries = self.words[bucket].chunks_exact_mut(self.entry_length);
        if let Some(entry) = entries.min_by_key(|entry| (!holds_set(entry, set), entry[0])) {
            self.used += usize::from(entry[0] == 0);
            entry[0] = spare;
            entry[1..].copy_from_slice(set);
        }
    }

    fn bucket(&self, set: &[usize]) -> std::ops::Range<usize> {
        let index = FxBuildHasher.hash_one(set) as usize & (self.bucket_count - 1);
        let length = BUCKET_SIZE * self.entry_length;
        index * length..(index + 1) * length
    }
}

fn holds_set(entry: &[usize], set: &[usize]) -> bool {
    entry[1..].iter().eq(set)
}
