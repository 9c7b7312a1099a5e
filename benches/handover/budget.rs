//! The same swarms under a leader budget, with robots that obey each plan at once.

use std::collections::BTreeSet;
use std::time::Duration;

use leader_selection::analysis::{Guarantee, holds};
use leader_selection::fleet::{Fleet, JobKind, Now, Receipt, Settings};
use leader_selection::network::{Coupling, Model, Network, NetworkBuilder, RobotIndex};

use crate::swarm::Swarm;
use crate::{PERIOD, REPORTS, REPORTS_A_SECOND, Roles, SWARMS, TURNS};

const BUDGET: usize = 10;
/// The first plan is made during these reports, which are not counted.
const START_UP: u32 = REPORTS_A_SECOND;

/// A set of `(speaker, listener)` links, and how many have come and gone.
#[derive(Default)]
struct Links {
    now: BTreeSet<(RobotIndex, RobotIndex)>,
    switches: usize,
}

impl Links {
    /// Keeps the links of `network` that the robots' `receipts` say they use.
    fn update(&mut self, network: &Network, receipts: &[Receipt]) {
        let is_used = |&(from, to): &(RobotIndex, RobotIndex)| {
            let list = receipts
                .get(to.get())
                .filter(|receipt| !receipt.follows_all);
            list.is_none_or(|list| list.follow.iter().any(|id| id == network.id(from)))
        };
        let links = network.links().map(|link| (link.from, link.to));
        let links = links.filter(is_used).collect();
        self.switches += self.now.symmetric_difference(&links).count();
        self.now = links;
    }

    fn prove(&self, network: &Network, leaders: &[RobotIndex]) -> bool {
        let mut builder = NetworkBuilder::new(Model::default());
        for robot in network.robots() {
            builder.robot(robot.clone()).unwrap();
        }
        for &(from, to) in &self.now {
            let (from, to) = (network.id(from), network.id(to));
            builder.link(from, to, &Coupling::default()).unwrap();
        }
        holds(&builder.build(), Guarantee::Strong, leaders) == Ok(true)
    }
}

/// Sums over all reports of all swarms.
#[derive(Default)]
struct Totals {
    proven: f64,
    within_budget: f64,
    share_in_use: f64,
    role_changes: usize,
    switches: usize,
    switches_by_motion: usize,
}

pub fn run() {
    let mut totals = Totals::default();
    (0..SWARMS).for_each(|seed| fly(Swarm::new(seed), &mut totals));
    let reports = f64::from(REPORTS) * SWARMS as f64;
    let percent = |sum: f64| 100.0 * sum / reports;
    let rate = |count: usize| count as f64 * f64::from(REPORTS_A_SECOND) / reports;
    let (switches, by_motion) = (rate(totals.switches), rate(totals.switches_by_motion));
    println!("| a budget of {BUDGET} | |\n| --- | ---: |");
    println!("| proven | {:.2}% |", percent(totals.proven));
    println!("| within budget | {:.2}% |", percent(totals.within_budget));
    println!(
        "| role changes a second | {:.2} |",
        rate(totals.role_changes)
    );
    println!("| links in use | {:.1}% |", percent(totals.share_in_use));
    println!("| one-way links switched a second | {switches:.1} |");
    println!("| the same by motion alone, with all links in use | {by_motion:.1} |");
    println!("| ratio | {:.2} |", switches / by_motion);
}

fn fly(mut swarm: Swarm, totals: &mut Totals) {
    let settings = Settings {
        startup_wait: Duration::ZERO,
        max_leaders: BUDGET,
        ..Settings::default()
    };
    let mut fleet = Fleet::new(Model::default(), settings);
    let first_receipt = |robot_id| Receipt {
        robot_id,
        follows_all: true,
        ..Receipt::default()
    };
    let robots = swarm.network().robots().to_vec().into_iter();
    let mut receipts: Vec<_> = robots.map(|robot| first_receipt(robot.id)).collect();
    let (mut roles, mut used, mut all) = (Roles::default(), Links::default(), Links::default());

    for report in 0..START_UP + REPORTS {
        if report == START_UP {
            (roles.changes, used.switches, all.switches) = (0, 0, 0);
        }
        swarm.advance(PERIOD.as_secs_f64());
        let network = swarm.network();
        all.update(&network, &[]);
        used.update(&network, &receipts);
        fleet.advance(Now::at(PERIOD * report));
        fleet.receive(swarm.reports());
        send(&receipts, &mut fleet);
        for turn in 0..TURNS {
            fleet.advance(Now::at(PERIOD * report + PERIOD * turn / TURNS));
            for kind in [JobKind::Assign, JobKind::Review, JobKind::Propose] {
                if let Some(job) = fleet.next_job(kind) {
                    fleet.finish(job.run());
                }
            }
            if let Some(plan) = fleet.take_follow_plan() {
                for receipt in &mut receipts {
                    let list = plan.robots.iter().find(|(id, _)| *id == receipt.robot_id);
                    (receipt.run_id, receipt.revision) = (plan.run_id.clone(), plan.revision);
                    receipt.follows_all = list.is_none();
                    receipt.follow = list.map(|(_, list)| list.clone()).unwrap_or_default();
                }
                used.update(&network, &receipts);
                send(&receipts, &mut fleet);
            }
            if let Some(assignment) = fleet.take_assignment() {
                let leaders = assignment.leaders.iter();
                roles.assign(leaders.map(|id| network.index_of(id).unwrap()));
            }
        }
        if report >= START_UP {
            let leaders: Vec<_> = roles.leaders.iter().flatten().copied().collect();
            totals.proven += f64::from(used.prove(&network, &leaders));
            totals.within_budget += f64::from(leaders.len() <= BUDGET);
            totals.share_in_use += used.now.len() as f64 / all.now.len() as f64;
        }
    }
    totals.role_changes += roles.changes;
    totals.switches += used.switches;
    totals.switches_by_motion += all.switches;
}

fn send(receipts: &[Receipt], fleet: &mut Fleet) {
    for receipt in receipts {
        assert!(fleet.receive_receipt(receipt.clone()).is_none());
    }
}
