//! Role changes and leaders on a moving swarm, with and without `keep_leaders`. With the argument
//! `budget`, the same swarms under a leader budget.
//!
//! Time is simulated and solves take none of it, so the figures do not depend on the machine.

mod budget;
mod plain;
mod swarm;

use std::collections::BTreeSet;
use std::time::Duration;

use leader_selection::analysis::{Guarantee, holds};
use leader_selection::fleet::{Fleet, JobKind, Now, Settings};
use leader_selection::network::{Model, Network, RobotIndex};

use plain::Plain;
use swarm::{ROBOTS, Swarm};

const SWARMS: u64 = 5;
const REPORTS_A_SECOND: u32 = 10;
const REPORTS: u32 = 120 * REPORTS_A_SECOND;
/// The fleet is asked for jobs this many times between two reports.
const TURNS: u32 = 10;
const PERIOD: Duration = Duration::from_millis(1000 / REPORTS_A_SECOND as u64);

/// One way to choose leaders, from each report in turn.
type Selector = Box<dyn FnMut(&Swarm, &Network, Duration, &mut Roles)>;

/// What the robots were told.
#[derive(Default)]
struct Roles {
    leaders: Option<BTreeSet<RobotIndex>>,
    changes: usize,
}

impl Roles {
    fn assign(&mut self, leaders: impl Iterator<Item = RobotIndex>) {
        let leaders: BTreeSet<_> = leaders.collect();
        let previous = self.leaders.as_ref().unwrap_or(&leaders);
        self.changes += previous.symmetric_difference(&leaders).count();
        self.leaders = Some(leaders);
    }
}

/// Means over all swarms.
#[derive(Default)]
struct Figures {
    changes_a_second: f64,
    leaders: f64,
    degree: f64,
}

fn fleet(change: impl FnOnce(&mut Settings)) -> Selector {
    let mut settings = Settings {
        startup_wait: Duration::ZERO,
        ..Settings::default()
    };
    change(&mut settings);
    let mut fleet = Fleet::new(Model::default(), settings);
    Box::new(move |swarm, network, time, roles| {
        fleet.advance(Now::at(time));
        fleet.receive(swarm.reports());
        for turn in 0..TURNS {
            fleet.advance(Now::at(time + PERIOD * turn / TURNS));
            for kind in JobKind::ALL
                .into_iter()
                .filter(|&kind| kind != JobKind::Inspect)
            {
                if let Some(job) = fleet.next_job(kind) {
                    fleet.finish(job.run());
                }
            }
            if let Some(assignment) = fleet.take_assignment() {
                roles.assign(
                    assignment
                        .leaders
                        .iter()
                        .map(|id| network.index_of(id).unwrap()),
                );
            }
        }
    })
}

fn plain() -> Selector {
    let mut plain = Plain::default();
    Box::new(move |_, network, time, roles| {
        roles.assign(plain.answer(network, time).iter().copied())
    })
}

fn measure(new_selector: fn() -> Selector) -> Figures {
    let samples = f64::from(REPORTS) * SWARMS as f64;
    let mut figures = Figures::default();
    for seed in 0..SWARMS {
        let (mut swarm, mut selector, mut roles) =
            (Swarm::new(seed), new_selector(), Roles::default());
        for report in 0..REPORTS {
            swarm.advance(PERIOD.as_secs_f64());
            let network = swarm.network();
            selector(&swarm, &network, PERIOD * report, &mut roles);
            let leaders: Vec<_> = roles.leaders.iter().flatten().copied().collect();
            assert_eq!(holds(&network, Guarantee::Strong, &leaders), Ok(true));
            figures.leaders += leaders.len() as f64 / samples;
            figures.degree += network.link_count() as f64 / ROBOTS as f64 / samples;
        }
        figures.changes_a_second += roles.changes as f64 * f64::from(REPORTS_A_SECOND) / samples;
    }
    figures
}

fn main() {
    if std::env::args().any(|word| word == "budget") {
        return budget::run();
    }
    let from_scratch = measure(|| fleet(|settings| settings.keep_leaders = false));
    let seconds = REPORTS / REPORTS_A_SECOND;
    println!(
        "{SWARMS} swarms of {ROBOTS} robots, {seconds} s each, mean degree {:.1}\n",
        from_scratch.degree
    );
    println!("| selector | role changes a second | share | mean leaders | more leaders |");
    println!("| --- | ---: | ---: | ---: | ---: |");
    let print = |name: &str, figures: &Figures| {
        println!(
            "| {name} | {:.1} | {:.0}% | {:.1} | {:.0}% |",
            figures.changes_a_second,
            100.0 * figures.changes_a_second / from_scratch.changes_a_second,
            figures.leaders,
            100.0 * (figures.leaders / from_scratch.leaders - 1.0),
        );
    };
    print("`keep_leaders: false`", &from_scratch);
    print("the defaults", &measure(|| fleet(|_| {})));
    print("the same rules, with plain choices", &measure(plain));
    print(
        "`demote_after: 1.0`",
        &measure(|| fleet(|settings| settings.demote_after /= 2)),
    );
    print(
        "`demote_after: 4.0`",
        &measure(|| fleet(|settings| settings.demote_after *= 2)),
    );
    print(
        "`switch_margin: 50`",
        &measure(|| fleet(|settings| settings.switch_margin = ROBOTS)),
    );
}
