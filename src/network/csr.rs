//! Compressed sparse rows: many short lists in one allocation.

/// A list of items for each key from zero up, stored end to end.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Csr<T> {
    items: Vec<T>,
    /// Where each key's items begin, and then where the last key's end.
    starts: Vec<usize>,
}

impl<T> Csr<T> {
    /// Takes items that are already in order of their key.
    pub fn from_sorted(key_count: usize, items: Vec<T>, key: impl Fn(&T) -> usize) -> Self {
        let starts = starts(key_count, items.iter().map(key));
        Self { items, starts }
    }

    /// Takes the list of each key in turn.
    pub fn from_rows(rows: impl Iterator<Item = impl IntoIterator<Item = T>>) -> Self {
        let (mut items, mut starts) = (Vec::new(), vec![0]);
        for row in rows {
            items.extend(row);
            starts.push(items.len());
        }
        Self { items, starts }
    }

    /// Takes `(key, item)` pairs in any order, and keeps that order within each list.
    pub fn collect(key_count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        let starts = starts(key_count, pairs.clone().map(|(key, _)| key));
        let mut next_slot = starts.clone();
        let mut items = vec![T::default(); starts[key_count]];
        for (key, item) in pairs {
            items[next_slot[key]] = item;
            next_slot[key] += 1;
        }
        Self { items, starts }
    }

    pub fn of(&self, key: usize) -> &[T] {
        &self.items[self.starts[key]..self.starts[key + 1]]
    }

    pub fn all(&self) -> &[T] {
        &self.items
    }
}

fn starts(key_count: usize, keys: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut starts = vec![0; key_count + 1];
    for key in keys {
        starts[key + 1] += 1;
    }
    for key in 0..key_count {
        starts[key + 1] += starts[key];
    }
    starts
}
