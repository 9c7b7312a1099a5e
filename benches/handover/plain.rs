//! `keep_leaders` done the obvious way, to measure the selector's own choices against.

use std::collections::HashMap;
use std::time::Duration;

use leader_selection::fleet::Settings;
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::{extend, needless, select};

#[derive(Default)]
pub struct Plain {
    settings: Settings,
    leaders: Vec<RobotIndex>,
    needless_since: HashMap<RobotIndex, Duration>,
    saving_since: Option<Duration>,
}

impl Plain {
    pub fn answer(&mut self, network: &Network, now: Duration) -> &[RobotIndex] {
        let (options, wait) = (&self.settings.options, self.settings.demote_after);
        self.leaders = extend(network, options, &self.leaders, &())
            .unwrap()
            .robots();

        let since = &mut self.needless_since;
        self.leaders
            .sort_by_key(|leader| *since.get(leader).unwrap_or(&now));
        let found = needless(network, options.guarantee, &self.leaders, &()).unwrap();
        *since = found
            .into_iter()
            .map(|leader| (leader, *since.get(&leader).unwrap_or(&now)))
            .collect();
        self.leaders
            .retain(|leader| since.get(leader).is_none_or(|&since| now - since < wait));

        let fresh = select(network, options).unwrap().robots();
        let saves = fresh.len() + self.settings.switch_margin <= self.leaders.len();
        self.saving_since = saves.then(|| self.saving_since.unwrap_or(now));
        if self
            .saving_since
            .take_if(|since| now - *since >= wait)
            .is_some()
        {
            self.leaders = fresh;
            since.clear();
        }
        &self.leaders
    }
}
