//! Assembles a network, and changes its links.

use std::sync::Arc;

use itertools::Itertools;

use super::{Link, Network, Outgoing, Reported};
use crate::network::csr::PagedCsr;
use crate::network::{Csr, Gain, Model, Pattern, Robot, RobotIndex};

impl Network {
    /// Takes robots in natural order, and distinct links in any order.
    pub(crate) fn assemble(
        model: Model,
        robots: Arc<[Robot]>,
        links: impl Iterator<Item = Reported>,
    ) -> Self {
        let (links, faint) = sort_and_split(links);
        let (robot_count, link_count) = (robots.len(), links.len());
        let patterns = Pattern::all_of(links.iter().map(|(_, _, gain)| gain));

        let link = |link| with_pattern(link, &patterns).expect("every pattern was just listed");
        let mut links = links.into_iter().map(link).peekable();
        let incoming = PagedCsr::from_fn(robot_count, link_count, move |to, list| {
            list.extend(links.peeking_take_while(|link| link.to.get() == to));
        });
        let outgoing = by_speaker(&incoming, robot_count, link_count);
        let mut links_per_pattern = vec![0; patterns.len()];
        for link in incoming.all() {
            links_per_pattern[link.pattern.get()] += 1;
        }
        let mut faint = faint.into_iter().peekable();
        Self {
            model,
            robots,
            incoming,
            outgoing,
            faint: PagedCsr::from_fn(robot_count, 0, |to, list| {
                list.extend(faint.peeking_take_while(|link| link.1.get() == to));
            }),
            patterns: patterns.into(),
            links_per_pattern,
        }
    }

    /// The same robots, with only the links that pass `keep`.
    pub(crate) fn with_links_where(&self, keep: impl Fn(&Link) -> bool) -> Self {
        self.reassemble(keep, Vec::new())
    }

    /// Makes `listener` hear exactly `links`, given as `(speaker, gain)` in any order. The result
    /// equals the network built from scratch, and clones made earlier do not change.
    ///
    /// Only the pages that hold `listener` and its speakers are rewritten, unless a pattern appears
    /// in the network or vanishes from it. That renumbers the patterns, so all is assembled again.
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
        let is_valid = |(from, ..): &Reported| *from != listener && from.get() < self.robot_count();
        let all_valid = links.iter().chain(&faint).all(is_valid);
        assert!(all_valid, "a speaker is the listener, or unknown");
        let all_distinct = links.is_sorted_by(|a, b| a.0 < b.0);
        assert!(all_distinct, "a speaker is repeated");
        if faint != self.faint.of(listener.get()) {
            self.faint.set(listener.get(), faint);
        }

        let known = |link: &Reported| with_pattern(link.clone(), &self.patterns);
        if let Some(heard) = links.iter().map(known).collect() {
            self.set_links_into(listener, heard);
            if !self.links_per_pattern.contains(&0) {
                return;
            }
        }
        *self = self.reassemble(|link| link.to != listener, links);
    }

    fn set_links_into(&mut self, listener: RobotIndex, heard: Vec<Link>) {
        let before = self.incoming.of(listener.get());
        let mut set_outgoing = |speaker: RobotIndex, link: Option<Outgoing>| {
            let mut list = self.outgoing.of(speaker.get()).to_vec();
            list.retain(|link| link.to != listener);
            list.extend(link);
            list.sort_by_key(|link| link.to);
            self.outgoing.set(speaker.get(), list);
        };
        for link in before {
            self.links_per_pattern[link.pattern.get()] -= 1;
            if heard
                .binary_search_by_key(&link.from, |now| now.from)
                .is_err()
            {
                set_outgoing(link.from, None);
            }
        }
        for (place, link) in heard.iter().enumerate() {
            self.links_per_pattern[link.pattern.get()] += 1;
            let is_alike = |was: &Link| (was.from, was.pattern) == (link.from, link.pattern);
            if !before.get(place).is_some_and(is_alike) {
                set_outgoing(link.from, Some(Outgoing::of(link, place as u32)));
            }
        }
        self.incoming.set(listener.get(), heard);
    }

    /// A network of the links that pass `keep` and the `added` ones. Weights under
    /// `zero_tolerance` are not links, and are all carried over.
    fn reassemble(&self, keep: impl Fn(&Link) -> bool, added: Vec<Reported>) -> Self {
        let kept = self.incoming.all().filter(|link| keep(link));
        let kept = kept.map(|link| (link.from, link.to, link.gain.clone()));
        let links = kept.chain(added).chain(self.faint.all().cloned());
        Self::assemble(self.model.clone(), Arc::clone(&self.robots), links)
    }
}

fn by_speaker(
    incoming: &PagedCsr<Link>,
    robot_count: usize,
    link_count: usize,
) -> PagedCsr<Outgoing> {
    let placed = (0..robot_count).flat_map(|to| incoming.of(to).iter().zip(0..));
    let places = placed.map(|(link, place)| (link.from.get(), (link.to.0, place)));
    let places = Csr::collect(robot_count, places);
    let outgoing =
        |&(to, place): &(u32, u32)| Outgoing::of(&incoming.of(to as usize)[place as usize], place);
    PagedCsr::from_fn(robot_count, link_count, |from, list| {
        list.extend(places.of(from).iter().map(outgoing));
    })
}

/// Returns the links, and the faint weights: those that are not zero but wholly under
/// `zero_tolerance`. Both are sorted by listener and then by speaker.
fn sort_and_split(all: impl Iterator<Item = Reported>) -> (Vec<Reported>, Vec<Reported>) {
    let mut links = Vec::from_iter(all);
    links.sort_unstable_by_key(|&(from, to, _)| (to, from));
    let zero = links.extract_if(.., |(_, _, gain)| gain.is_zero());
    let faint = zero.filter(|(_, _, gain)| gain.is_faint()).collect();
    (links, faint)
}

/// Returns `None` if the link's pattern is not among `patterns`.
fn with_pattern((from, to, gain): Reported, patterns: &[Pattern]) -> Option<Link> {
    Some(Link {
        pattern: Pattern::find(patterns, &gain)?,
        from,
        to,
        gain,
    })
}
