//! What an operator may change while the fleet runs.

use std::time::Duration;

use crate::analysis::Guarantee;
use crate::selection::{Options, Reduce};

/// How leaders are chosen, and how readily they are replaced.
#[derive(Debug, Clone, PartialEq)]
pub struct Settings {
    /// The algorithm, the guarantee and the reduction.
    pub options: Options,
    /// The silence after which a robot is dropped. Zero is never.
    pub robot_timeout: Duration,
    /// The longest wait after a change, to gather the reports that belong to it.
    pub settle_time: Duration,
    /// The wait from the first report to the first assignment. It is up to twice as long while a
    /// named neighbour has not reported.
    pub startup_wait: Duration,
    /// Start from the present leaders, rather than select from scratch each time.
    pub keep_leaders: bool,
    /// How long a leader must be redundant before it is demoted.
    pub demote_after: Duration,
    /// How many fewer leaders a selection from scratch must have, throughout `demote_after`, to be
    /// adopted.
    pub switch_margin: usize,
    /// The leader budget, which applies only under `strong`. Zero is none.
    pub max_leaders: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            options: Options::default().with_time_limit(Duration::from_secs(1)),
            robot_timeout: Duration::from_secs(3),
            settle_time: Duration::from_millis(50),
            startup_wait: Duration::from_millis(1500),
            keep_leaders: true,
            demote_after: Duration::from_secs(2),
            switch_margin: 2,
            max_leaders: 0,
        }
    }
}

impl Settings {
    /// Whether the leaders must be selected from scratch when these settings replace `earlier`.
    pub(super) fn needs_new_selection(&self, earlier: &Self) -> bool {
        let method = |settings: &Self| {
            let options = &settings.options;
            (options.algorithm, options.guarantee, options.reduce)
        };
        method(self) != method(earlier) || (earlier.keep_leaders && !self.keep_leaders)
    }

    pub(super) fn budget(&self) -> Option<usize> {
        let applies = self.max_leaders > 0 && self.options.guarantee == Guarantee::Strong;
        applies.then_some(self.max_leaders)
    }

    pub(super) fn demotes(&self) -> bool {
        self.keep_leaders && self.options.reduce != Reduce::None
    }
}
