//! The links that the robots are told to use, so that the fleet meets a leader budget.

use std::collections::BTreeMap;

/// The selector's latest plan. It stays in force until another comes, however long that takes,
/// because the selector's proof counts on the robots ignoring the same links.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// The selector run that made it. Empty before the first plan.
    pub run_id: String,
    /// Rises within a run.
    pub revision: u64,
    /// The only neighbours whose states each robot uses. One with no list uses all that it hears.
    pub lists: BTreeMap<String, Vec<String>>,
}

impl Plan {
    /// Whether `listener` uses its link from `speaker`.
    pub fn uses(&self, speaker: &str, listener: &str) -> bool {
        let list = self.lists.get(listener);
        list.is_none_or(|list| list.iter().any(|id| id == speaker))
    }

    /// Takes `plan`, unless it is an earlier one of the same run. Returns whether it is new.
    pub fn update(&mut self, plan: Self) -> bool {
        let is_late = plan.run_id == self.run_id && plan.revision < self.revision;
        let is_new = !is_late && plan != *self;
        if is_new {
            *self = plan;
        }
        is_new
    }
}
