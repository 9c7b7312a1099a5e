//! Compressed sparse rows: many short lists in one allocation.

use std::sync::Arc;

/// A list of items for each key from zero up, stored end to end.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Csr<T> {
    items: Vec<T>,
    /// Where each key's items begin, and then where the last key's end.
    starts: Vec<usize>,
}

impl<T> Csr<T> {
    /// Calls `append(key, items)` for each key in turn, to push that key's list onto `items`.
    /// `capacity` is an estimate of the number of items.
    pub fn from_fn(
        key_count: usize,
        capacity: usize,
        mut append: impl FnMut(usize, &mut Vec<T>),
    ) -> Self {
        let mut items = Vec::with_capacity(capacity);
        let mut starts = vec![0; key_count + 1];
        for key in 0..key_count {
            append(key, &mut items);
            starts[key + 1] = items.len();
        }
        items.shrink_to_fit();
        Self { items, starts }
    }

    /// Takes `(key, item)` pairs in any order, and keeps that order within each list.
    pub fn collect(key_count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        let mut starts = vec![0; key_count + 1];
        pairs.clone().for_each(|(key, _)| starts[key + 1] += 1);
        for key in 0..key_count {
            starts[key + 1] += starts[key];
        }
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
}

/// Larger pages make a clone cheaper, and the first change after a clone dearer.
const KEYS_PER_PAGE: usize = 32;

/// A [`Csr`] in copy-on-write pages: clones share each page until one of them changes it.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct PagedCsr<T> {
    pages: Vec<Arc<Csr<T>>>,
}

impl<T: Clone> PagedCsr<T> {
    /// As [`Csr::from_fn`].
    pub fn from_fn(
        key_count: usize,
        capacity: usize,
        mut append: impl FnMut(usize, &mut Vec<T>),
    ) -> Self {
        let pages = (0..key_count).step_by(KEYS_PER_PAGE).map(|first| {
            let keys = KEYS_PER_PAGE.min(key_count - first);
            let share = (capacity * keys).div_ceil(key_count);
            Csr::from_fn(keys, share, |key, items| append(first + key, items))
        });
        let pages = pages.map(Arc::new).collect();
        Self { pages }
    }

    pub fn of(&self, key: usize) -> &[T] {
        self.pages[key / KEYS_PER_PAGE].of(key % KEYS_PER_PAGE)
    }

    /// Every item, in order of its key.
    pub fn all(&self) -> impl Iterator<Item = &T> + Clone {
        self.pages.iter().flat_map(|page| &page.items)
    }

    pub fn set(&mut self, key: usize, list: Vec<T>) {
        let Csr { items, starts } = Arc::make_mut(&mut self.pages[key / KEYS_PER_PAGE]);
        let key = key % KEYS_PER_PAGE;
        let (old, new_length) = (starts[key]..starts[key + 1], list.len());
        for start in &mut starts[key + 1..] {
            *start = *start - old.len() + new_length;
        }
        items.splice(old, list);
    }
}
