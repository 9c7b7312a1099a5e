//! What one changed link costs in the library: in place, against proving from scratch.

#[path = "../tests/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::time::Instant;

use leader_selection::analysis::ForcingOrder;
use leader_selection::network::{Coupling, Network, RobotIndex};
use leader_selection::selection::{Options, select};
use rand::SeedableRng;
use rand::seq::IteratorRandom;
use rand_pcg::Pcg64Mcg;

const CHANGES: usize = 1000;

fn main() {
    println!("| robots | clone and replace | update | update, 9 in 10 | prove | prove / change |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for robots in [200, 1000, 10_000] {
        measure(robots);
    }
}

/// Changes one link at a time, and keeps and counts the changes that leave the leaders `strong`.
fn measure(robots: usize) {
    let random = &mut Pcg64Mcg::seed_from_u64(0);
    let mut network = support::families::swarm(robots, 7, random).network();
    let gain = network.model().resolve(&Coupling::default()).unwrap();
    let leaders = select(&network, &Options::default()).unwrap().robots();
    let mut order = ForcingOrder::prove(&network, &leaders).unwrap();

    let (mut replacing, mut updating) = (Vec::new(), Vec::new());
    while updating.len() < CHANGES {
        let Some((listener, speakers)) = change(&network, random) else {
            continue;
        };
        let (changed, replace) = timed(|| {
            let mut changed = network.clone();
            changed.replace_links_into(listener, speakers.iter().map(|&it| (it, gain.clone())));
            changed
        });
        let before = order.clone();
        match timed(|| order.update(&changed, [listener])) {
            (false, _) => order = before,
            (true, update) => {
                let ((), release) = timed(|| network = changed);
                replacing.push(replace + release);
                updating.push(update);
            }
        }
    }
    let proving = (0..9).map(|_| timed(|| ForcingOrder::prove(&network, &leaders)).1);
    let slow_update = quantile(updating.clone(), 0.9);
    let [replace, update, prove] =
        [replacing, updating, proving.collect()].map(|times| quantile(times, 0.5));
    let times = [replace, update, slow_update, prove].map(|time| format!("{time:.1} µs"));
    let ratio = prove / (replace + update);
    println!("| {robots} | {} | {ratio:.0} |", times.join(" | "));
}

/// A listener, and whom it hears once it has lost or gained one robot within two links of it.
fn change(network: &Network, random: &mut Pcg64Mcg) -> Option<(RobotIndex, Vec<RobotIndex>)> {
    let heard_by = |robot| network.links_into(robot).map(|link| link.from);
    let listener = network.indices().choose(random)?;
    let near = heard_by(listener).flat_map(heard_by);
    let other = near.filter(|&other| other != listener).choose(random)?;
    let mut speakers = Vec::from_iter(heard_by(listener));
    if speakers.contains(&other) {
        speakers.retain(|&speaker| speaker != other);
    } else {
        speakers.push(other);
    }
    Some((listener, speakers))
}

/// The result, and the microseconds that it took.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = black_box(work());
    (result, start.elapsed().as_secs_f64() * 1e6)
}

fn quantile(mut times: Vec<f64>, share: f64) -> f64 {
    times.sort_by(f64::total_cmp);
    times[(times.len() as f64 * share) as usize]
}
