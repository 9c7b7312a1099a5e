//! Every field of every message is true of the topology revision that it names, through random
//! joins, losses, flaps, slow solves and clock jumps.

use std::collections::BTreeMap;
use std::time::Duration;

use leader_selection::analysis::{Guarantee, check, holds};
use leader_selection::fleet::{Assignment, Controllability, JobKind, Report, Settings, Warning};
use leader_selection::network::{Network, RobotIndex, Role};
use leader_selection::selection::{Reduce, select};
use rand::seq::{IndexedRandom, IteratorRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::world::{Reports, World, alone, coupling, guaranteeing, indices, leaving, network_of};

const SEEDS: u64 = 150;
const STEPS: usize = 1500;
/// Few enough to try every subset, and never so many that a timeout's warning is cut.
const IDS: [&str; 7] = ["r1", "r2", "r3", "r4", "r5", "r6", "r10"];

/// Drives a fleet, and keeps its own account of what each topology revision was.
struct Trial {
    world: World,
    random: Pcg64Mcg,
    settings: Settings,
    standing: Reports,
    topologies: BTreeMap<u64, Reports>,
    last_toggled: (&'static str, &'static str),
}

impl Trial {
    fn new(seed: u64) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let mut settings = guaranteeing(*Guarantee::ALL.choose(&mut random).unwrap());
        settings.settle_time *= random.random_range(0..3);
        settings.demote_after /= random.random_range(1..8);
        if random.random_bool(0.2) {
            settings.options.reduce = Reduce::Minimum;
        }
        Self {
            world: World::new(settings.clone()),
            random,
            settings,
            standing: Reports::new(),
            topologies: BTreeMap::new(),
            last_toggled: (IDS[0], IDS[1]),
        }
    }

    fn step(&mut self) {
        self.world.tick();
        for warning in std::mem::take(&mut self.world.warnings) {
            if let Warning::TimedOut(ids) = warning {
                self.standing
                    .retain(|id, _| !ids.split(", ").any(|gone| gone == id));
                self.record();
            }
        }
        if let Some(report) = self.world.robots.values().choose(&mut self.random) {
            self.send(report.clone());
        }
        self.world.work();
    }

    fn send(&mut self, report: Report) {
        self.world.send([report.clone()]);
        let before = self.standing.clone();
        if report.leaving {
            self.standing.remove(&report.robot_id);
        } else {
            self.standing.insert(report.robot_id.clone(), report);
        }
        if self.standing != before {
            self.record();
        }
    }

    fn record(&mut self) {
        let revision = self.topologies.len() as u64 + 1;
        self.topologies.insert(revision, self.standing.clone());
    }

    fn disturb(&mut self) {
        let mut two = IDS.choose_multiple(&mut self.random, 2);
        let (id, other) = (*two.next().unwrap(), *two.next().unwrap());
        match self.random.random_range(0..400) {
            0..12 => self.toggle((id, other)),
            12..20 => self.toggle(self.last_toggled),
            20..32 => drop(self.world.robots.entry(id.into()).or_insert(alone(id))),
            32 => drop(self.world.robots.remove(id)),
            33 => {
                self.world.robots.remove(id);
                self.send(leaving(id));
            }
            34..36 => {
                let role = *[0, 0, 0, 1, 2].choose(&mut self.random).unwrap();
                self.world
                    .robots
                    .entry(id.into())
                    .and_modify(|report| report.role = role);
            }
            // What a refused report does to a member is checked in faults/trial.rs.
            36..44 => drop(self.world.send([Report {
                role: 7,
                ..alone("stranger")
            }])),
            44 => {
                self.world.now.robots =
                    Some(Duration::from_millis(self.random.random_range(0..20_000)))
            }
            45 => self.world.paused ^= true,
            46..50 => {
                self.world.slow = JobKind::ALL
                    .choose_multiple(&mut self.random, 2)
                    .copied()
                    .collect()
            }
            50..90 => drop(self.world.release()),
            _ => {}
        }
    }

    fn toggle(&mut self, (listener, speaker): (&'static str, &'static str)) {
        self.last_toggled = (listener, speaker);
        let is_heard = self.world.robots.contains_key(speaker);
        let Some(report) = self.world.robots.get_mut(listener) else {
            return;
        };
        let count = report.couplings.len();
        report
            .couplings
            .retain(|coupling| coupling.neighbor != speaker);
        if report.couplings.len() == count && is_heard {
            report.couplings.push(coupling(speaker));
            report
                .couplings
                .sort_by(|left, right| left.neighbor.cmp(&right.neighbor));
        }
    }

    /// Every robot is back, and nothing changes any more.
    fn settle(&mut self) {
        self.world.release().slow.clear();
        self.world.paused = false;
        for id in IDS {
            self.world.robots.entry(id.into()).or_insert(alone(id));
        }
        (0..2000).for_each(|_| self.step());
    }
}

fn meets(network: &Network, guarantee: Guarantee, leaders: &[RobotIndex]) -> bool {
    let respects_role = |robot| match network.robot(robot).role {
        Role::Leader => leaders.contains(&robot),
        Role::Follower => !leaders.contains(&robot),
        _ => true,
    };
    network.indices().all(respects_role) && holds(network, guarantee, leaders).unwrap()
}

fn subsets(robots: &[RobotIndex], size: usize) -> impl Iterator<Item = Vec<RobotIndex>> {
    let masks = (0..1_u32 << robots.len()).filter(move |mask| mask.count_ones() as usize == size);
    masks.map(|mask| {
        (0..robots.len())
            .filter(|bit| mask >> bit & 1 == 1)
            .map(|bit| robots[bit])
            .collect()
    })
}

fn is_complete(reports: &Reports) -> bool {
    let mut couplings = reports.values().flat_map(|report| &report.couplings);
    !reports.is_empty() && couplings.all(|coupling| reports.contains_key(&coupling.neighbor))
}

fn verify_assignment(assignment: &Assignment, reports: &Reports) {
    let network = network_of(reports);
    let leaders = indices(&network, &assignment.leaders);
    let everyone: Vec<_> = network.indices().collect();
    let any_will_do = |robots: &[RobotIndex], size| {
        subsets(robots, size).any(|subset| meets(&network, assignment.guarantee, &subset))
    };
    assert_eq!(assignment.robot_count(), reports.len());
    let is_met = is_complete(reports) && meets(&network, assignment.guarantee, &leaders);
    assert_eq!(assignment.satisfied, is_met);
    if is_complete(reports) && !is_met {
        assert!((0..=everyone.len()).all(|size| !any_will_do(&everyone, size)));
    }
    if assignment.minimal {
        assert!(is_met && !any_will_do(&leaders, leaders.len() - 1));
    }
    if assignment.lower_bound > 0 {
        assert!(is_met && !any_will_do(&everyone, assignment.lower_bound - 1));
    }
    assert!(!assignment.proven_minimum || leaders.len() == assignment.lower_bound);
}

fn verify_analysis(found: &Controllability, reports: &Reports) {
    let network = network_of(reports);
    let truth = check(&network, &indices(&network, &found.leaders));
    let is_known = is_complete(reports);
    assert_eq!(found.strong, is_known && truth.strong);
    assert_eq!(found.satisfied, is_known && truth.holds(found.guarantee));
    assert!(!found.nominal || (is_known && truth.nominal));
    assert!(found.nominal_rank.is_none() || (is_known && found.nominal_rank == truth.nominal_rank));
}

fn verify_revisions(published: &[Assignment]) {
    for pair in published.windows(2) {
        let has_changed = pair[0].leaders != pair[1].leaders;
        assert_eq!(pair[1].revision, pair[0].revision + u64::from(has_changed));
        assert!(pair[1].topology_revision >= pair[0].topology_revision);
    }
}

#[test]
fn every_claim_is_true_and_the_settled_set_is_minimal() {
    let (mut satisfied, mut unsatisfied) = (0, 0);
    for seed in 0..SEEDS {
        println!("seed {seed}");
        let mut trial = Trial::new(seed);
        for _ in 0..STEPS {
            trial.disturb();
            trial.step();
        }
        trial.settle();

        let world = &trial.world;
        for assignment in &world.published {
            verify_assignment(assignment, &trial.topologies[&assignment.topology_revision]);
            *(if assignment.satisfied {
                &mut satisfied
            } else {
                &mut unsatisfied
            }) += 1;
        }
        for found in &world.analyses {
            verify_analysis(found, &trial.topologies[&found.topology_revision]);
        }
        verify_revisions(&world.published);

        let last = world.assignment();
        let fresh = select(&network_of(&world.robots), &trial.settings.options).unwrap();
        assert_eq!(trial.topologies[&last.topology_revision], world.robots);
        assert_eq!((last.stale, last.minimal), (false, fresh.satisfied));
        assert!(last.leaders.len() < fresh.leaders.len() + trial.settings.switch_margin);
        assert_eq!(world.analysis().revision, last.revision);
        assert_eq!(world.analysis().topology_revision, last.topology_revision);
    }
    assert!(
        satisfied > 2000 && unsatisfied > 500,
        "{satisfied} and {unsatisfied}"
    );
}
