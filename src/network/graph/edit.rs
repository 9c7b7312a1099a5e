//! Assembles a network, and changes its links.

use std::sync::Arc;

use super::{Coupled, Link, Network, Outgoing};
use crate::network::shared_rows::SharedRows;
use crate::network::{Csr, Gain, Model, Pattern, Robot, RobotIndex};

impl Network {
    /// Takes robots in natural order, and distinct links in any order.
    pub(crate) fn assemble(
        model: Model,
        robots: Arc<[Robot]>,
        links: impl Iterator<Item = Coupled>,
    ) -> Self {
        let count = robots.len();
        let (links, faint) = sort_and_split(links);
        let patterns = Pattern::all_of(links.iter().map(|(_, _, gain)| gain));
        let links = with_patterns(links, &patterns).expect("every pattern was just collected");
        let mut links_per_pattern = vec![0; patterns.len()];
        for link in &links {
            links_per_pattern[link.pattern.get()] += 1;
        }
        let by_speaker = links.chunk_by(|a, b| a.to == b.to).flat_map(|heard| {
            let places = heard.iter().zip(0..);
            places.map(|(link, place)| (link.from.get(), (link.to.get() as u32, place)))
        });
        let by_speaker = Csr::collect(count, by_speaker);
        let outgoing = |&(to, place): &(u32, u32)| Outgoing {
            to: RobotIndex::new(to as usize),
            place,
        };
        Self {
            model,
            robots,
            outgoing: SharedRows::from_fn(count, |from| {
                by_speaker.of(from).iter().map(outgoing).collect()
            }),
            incoming: SharedRows::from_sorted(count, links, |link| link.to.get()),
            faint: SharedRows::from_sorted(count, faint, |(_, to, _)| to.get()),
            patterns: patterns.into(),
            links_per_pattern,
        }
    }

    /// The same robots, with only the links that pass `keep`.
    pub(crate) fn with_links_where(&self, keep: impl Fn(&Link) -> bool) -> Self {
        self.reassemble(keep, self.faint.all().cloned())
    }

    /// Makes `listener` hear exactly `links`, given as `(speaker, gain)` in any order. The result
    /// equals the network built from scratch, and clones made earlier do not change.
    ///
    /// The cost follows the links of `listener` and of its speakers. Only when a pattern appears in
    /// the network or vanishes from it is the whole network assembled again.
    ///
    /// # Panics
    ///
    /// A speaker is repeated, is the listener, or is no robot of this network. The gains must come
    /// from this network's model.
    #[doc(hidden)]
    pub fn replace_links_into(
        &mut self,
        listener: RobotIndex,
        links: impl IntoIterator<Item = (RobotIndex, Gain)>,
    ) {
        let links = links.into_iter().map(|(from, gain)| (from, listener, gain));
        let (links, faint) = sort_and_split(links);
        let is_valid = |(from, ..): &Coupled| *from != listener && from.get() < self.robot_count();
        assert!(
            links.iter().chain(&faint).all(is_valid),
            "a speaker is the listener, or unknown"
        );
        assert!(
            links.is_sorted_by(|a, b| a.0 < b.0),
            "a speaker is repeated"
        );
        if faint != self.faint.of(listener.get()) {
            self.faint.set(listener.get(), faint);
        }

        if let Some(heard) = with_patterns(links.clone(), &self.patterns) {
            self.set_links_into(listener, heard);
            if !self.links_per_pattern.contains(&0) {
                return;
            }
        }
        let others = self.faint.all().cloned().chain(links);
        *self = self.reassemble(|link| link.to != listener, others);
    }

    fn set_links_into(&mut self, listener: RobotIndex, heard: Vec<Link>) {
        let before = self.incoming.of(listener.get());
        for (place, link) in before.iter().enumerate() {
            self.links_per_pattern[link.pattern.get()] -= 1;
            if heard.get(place).is_none_or(|now| now.from != link.from) {
                let mut row = self.outgoing.of(link.from.get()).to_vec();
                row.retain(|outgoing| outgoing.to != listener);
                self.outgoing.set(link.from.get(), row);
            }
        }
        for (place, link) in heard.iter().enumerate() {
            self.links_per_pattern[link.pattern.get()] += 1;
            if before.get(place).is_none_or(|was| was.from != link.from) {
                let mut row = self.outgoing.of(link.from.get()).to_vec();
                let at = row.partition_point(|outgoing| outgoing.to < listener);
                row.insert(
                    at,
                    Outgoing {
                        to: listener,
                        place: place as u32,
                    },
                );
                self.outgoing.set(link.from.get(), row);
            }
        }
        self.incoming.set(listener.get(), heard);
    }

    /// A network from the links that pass `keep`, and `others`.
    fn reassemble(
        &self,
        keep: impl Fn(&Link) -> bool,
        others: impl Iterator<Item = Coupled>,
    ) -> Self {
        let kept = self.incoming.all().filter(|link| keep(link));
        let kept = kept.map(|link| (link.from, link.to, link.gain.clone()));
        Self::assemble(
            self.model.clone(),
            Arc::clone(&self.robots),
            kept.chain(others),
        )
    }
}

/// Returns the links and the faint weights, both by listener and then by speaker.
fn sort_and_split(all: impl Iterator<Item = Coupled>) -> (Vec<Coupled>, Vec<Coupled>) {
    let mut links = Vec::from_iter(all);
    links.sort_unstable_by_key(|&(from, to, _)| (to, from));
    let zero = links.extract_if(.., |(_, _, gain)| gain.is_zero());
    let faint = zero.filter(|(_, _, gain)| gain.is_faint()).collect();
    (links, faint)
}

/// Returns `None` if a link's pattern is not among `patterns`.
fn with_patterns(links: Vec<Coupled>, patterns: &[Pattern]) -> Option<Vec<Link>> {
    let mut result = Vec::with_capacity(links.len());
    for (from, to, gain) in links {
        let pattern = Pattern::find(patterns, &gain)?;
        result.push(Link {
            from,
            to,
            gain,
            pattern,
        });
    }
    Some(result)
}
