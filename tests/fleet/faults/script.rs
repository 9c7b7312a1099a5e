//! Random scripts of faults.

use leader_selection::analysis::Guarantee;
use leader_selection::fleet::JobKind;
use proptest::prelude::*;

use crate::follower::Conduct;

pub const ROBOTS: usize = 6;
/// The identity, a rotation, two singular weights, a nearly singular one, and no link.
pub const WEIGHTS: [[f64; 4]; 6] = [
    [1.0, 0.0, 0.0, 1.0],
    [0.0, 2.0, -2.0, 0.0],
    [1.0, 0.0, 0.0, 0.0],
    [0.5, 0.5, 0.5, 0.5],
    [9e-10, -3e-5, -3e-5, 1.0],
    [0.0; 4],
];

#[derive(Debug, Clone)]
pub enum Event {
    Link {
        speaker: usize,
        listener: usize,
        weight: usize,
        both_ways: bool,
    },
    Garble(usize),
    LoseContact(usize),
    MuteReceipts(usize),
    /// The link between these two keeps coming and going.
    Flap(usize, usize),
    /// Ends the four faults above, for every robot.
    Recover,
    Stall {
        selector: usize,
        steps: usize,
    },
    JumpTo(u64),
    SlowDown(JobKind),
    Budget(usize),
}

#[derive(Debug, Clone)]
pub struct Script {
    pub guarantee: Guarantee,
    pub has_spare: bool,
    pub conducts: Vec<Option<Conduct>>,
    /// A long line beside the others makes the fleet large enough to be updated in place.
    pub has_bystanders: bool,
    /// Decides which receipts are lost, and how late the others and the plans are.
    pub radio_seed: u64,
    /// Each with the steps that follow it.
    pub events: Vec<(Event, usize)>,
}

pub fn scripts() -> impl Strategy<Value = Script> {
    let robot = || 0..ROBOTS;
    let weight = prop_oneof![3 => Just(0), 2 => 0..WEIGHTS.len(), 1 => Just(WEIGHTS.len() - 1)];
    let event = prop_oneof![
        20 => (robot(), robot(), weight, any::<bool>()).prop_map(|(speaker, listener, weight, both_ways)| {
            Event::Link { speaker, listener, weight, both_ways }
        }),
        1 => robot().prop_map(Event::Garble),
        1 => robot().prop_map(Event::LoseContact),
        2 => robot().prop_map(Event::MuteReceipts),
        2 => (robot(), robot()).prop_map(|(one, other)| Event::Flap(one, other)),
        4 => Just(Event::Recover),
        1 => (0..2_usize, 45..200_usize).prop_map(|(selector, steps)| Event::Stall { selector, steps }),
        1 => (0..100_000_u64).prop_map(Event::JumpTo),
        2 => prop::sample::select(JobKind::ALL.to_vec()).prop_map(Event::SlowDown),
        3 => (0..4_usize).prop_map(Event::Budget),
    ];
    let conduct = prop_oneof![
        8 => Just(Some(Conduct::Obeys)),
        3 => prop::sample::select(vec![None, Some(Conduct::Deaf), Some(Conduct::Defiant)]),
    ];
    let guarantee =
        prop_oneof![3 => Just(Guarantee::Strong), 1 => prop::sample::select(Guarantee::ALL)];
    let events = prop::collection::vec(
        (event, prop_oneof![4 => 1..12_usize, 1 => 1..150_usize]),
        1..70,
    );
    let parts = (
        guarantee,
        any::<bool>(),
        prop::collection::vec(conduct, ROBOTS),
        prop::bool::weighted(0.08),
        any::<u64>(),
        events,
    );
    parts.prop_map(
        |(guarantee, has_spare, conducts, has_bystanders, radio_seed, events)| Script {
            has_bystanders: has_bystanders && guarantee == Guarantee::Strong,
            guarantee,
            has_spare,
            conducts,
            radio_seed,
            events,
        },
    )
}
