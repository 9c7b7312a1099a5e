//! Lists that copies of a network share until one of the copies changes them.

use std::sync::Arc;

/// A clone touches each page, and the first change to a page touches each of its rows.
const ROWS_PER_PAGE: usize = 32;

/// A list of items for each key from zero up. A clone copies no list, and [`Self::set`] leaves
/// every clone as it was.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct SharedRows<T> {
    pages: Vec<Arc<[Arc<[T]>]>>,
}

impl<T> SharedRows<T> {
    /// Calls `row` for each key in ascending order.
    pub fn from_fn(key_count: usize, mut row: impl FnMut(usize) -> Arc<[T]>) -> Self {
        let page = |first: usize| {
            (first..key_count.min(first + ROWS_PER_PAGE))
                .map(&mut row)
                .collect()
        };
        Self {
            pages: (0..key_count).step_by(ROWS_PER_PAGE).map(page).collect(),
        }
    }

    /// Takes items that are already in order of their key.
    pub fn from_sorted(key_count: usize, items: Vec<T>, key_of: impl Fn(&T) -> usize) -> Self {
        let mut items = items.into_iter();
        Self::from_fn(key_count, |key| {
            let rest = items.as_slice().iter();
            match rest.take_while(|item| key_of(item) == key).count() {
                0 => Arc::default(),
                count => (0..count)
                    .map(|_| items.next().expect("counted above"))
                    .collect(),
            }
        })
    }

    pub fn of(&self, key: usize) -> &[T] {
        &self.pages[key / ROWS_PER_PAGE][key % ROWS_PER_PAGE]
    }

    /// Every item, in order of its key.
    pub fn all(&self) -> impl Iterator<Item = &T> + Clone {
        let rows = self.pages.iter().flat_map(|page| page.iter());
        rows.flat_map(|row| row.iter())
    }

    pub fn set(&mut self, key: usize, row: Vec<T>) {
        Arc::make_mut(&mut self.pages[key / ROWS_PER_PAGE])[key % ROWS_PER_PAGE] = row.into();
    }
}
