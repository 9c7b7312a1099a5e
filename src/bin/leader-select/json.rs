//! The objects that `--json` prints. docs/command-line.md describes each key.
//!
//! Entries are written one at a time. For a large network, a tree of `serde_json::Value` would take
//! more memory than the selection does.

use leader_selection::analysis::ForcingStep;
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::Selection;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::budget::Budget;
use crate::check::Fix;
use crate::findings::Findings;

pub fn selected<M: SerializeMap>(
    map: &mut M,
    findings: &Findings,
    selection: &Selection,
    budget: Option<&Budget>,
) -> Result<(), M::Error> {
    let reasons = selection.leaders.iter().map(|leader| leader.reason.name());
    let steps = |order: &Vec<_>| order.iter().map(|it| step(&findings.network, it)).collect();
    let order: Option<Vec<Step>> = selection.forcing_order.as_ref().and_then(steps);
    controllability(map, findings)?;
    map.serialize_entry("reasons", &Vec::from_iter(reasons))?;
    map.serialize_entry("algorithm", selection.algorithm.name())?;
    map.serialize_entry("minimal", &selection.minimal)?;
    map.serialize_entry("lower_bound", &selection.lower_bound)?;
    map.serialize_entry("proven_minimum", &selection.proven_minimum)?;
    map.serialize_entry("out_of_reach", &findings.ids(&selection.out_of_reach))?;
    map.serialize_entry("forcing_order", &order)?;
    budget.map_or(Ok(()), |budget| cost(map, budget))
}

pub fn checked<M: SerializeMap>(
    map: &mut M,
    findings: &Findings,
    fix: Option<&Fix>,
) -> Result<(), M::Error> {
    let fix = fix.map(|fix| {
        json!({
            "add": findings.ids(&fix.add),
            "remove": findings.ids(&fix.remove),
            "satisfied": fix.satisfied,
            "out_of_reach": findings.ids(&fix.out_of_reach),
        })
    });
    controllability(map, findings)?;
    map.serialize_entry("mend", &fix)
}

/// One plan of `tradeoff`.
impl Serialize for Budget<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let leaders = self.plan.leaders.iter().map(|&robot| self.whole.id(robot));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("leaders", &Vec::from_iter(leaders))?;
        cost(&mut map, self)?;
        map.end()
    }
}

/// Named as in `Controllability.msg`.
fn controllability<M: SerializeMap>(map: &mut M, findings: &Findings) -> Result<(), M::Error> {
    let (network, check) = (&findings.network, &findings.check);
    let ids = |robots: &Vec<RobotIndex>| findings.ids(robots);
    let sources = check.leaderless_sources.iter().map(|it| ids(&it.robots));
    let stalls = check.stalls.iter().map(|stall| Stall {
        robot: network.id(stall.robot),
        unforced_listeners: ids(&stall.unforced_listeners),
    });
    let fragility = findings.fragility.as_ref().ok();
    let critical_links = fragility.map(|found| links(network, &found.links));
    map.serialize_entry("leaders", &ids(&findings.leaders))?;
    map.serialize_entry("guarantee", findings.guarantee.name())?;
    map.serialize_entry("satisfied", &findings.satisfied)?;
    map.serialize_entry("verdict", findings.verdict().name())?;
    map.serialize_entry("interrupted", &findings.interrupted)?;
    map.serialize_entry("symmetry", &check.symmetry)?;
    map.serialize_entry("nominal", &findings.is_nominal())?;
    map.serialize_entry("strong", &check.strong)?;
    map.serialize_entry("rests_on_promises", &check.rests_on_promises)?;
    map.serialize_entry("states", &check.states)?;
    map.serialize_entry("cells", &Vec::from_iter(check.cells.iter().map(ids)))?;
    map.serialize_entry("entropy", &check.entropy)?;
    map.serialize_entry("leaderless_sources", &Vec::from_iter(sources))?;
    map.serialize_entry("forced_states", &check.forced_states)?;
    map.serialize_entry("unforced", &ids(&check.unforced))?;
    map.serialize_entry("stalls", &Vec::from_iter(stalls))?;
    map.serialize_entry("nominal_rank", &check.nominal_rank)?;
    map.serialize_entry("margin", &check.margin)?;
    map.serialize_entry("not_computed", &findings.not_computed())?;
    map.serialize_entry("fragility_computed", &fragility.is_some())?;
    map.serialize_entry("critical_links", &critical_links)?;
    map.serialize_entry("critical_robots", &fragility.map(|it| ids(&it.robots)))
}

fn cost<M: SerializeMap>(map: &mut M, budget: &Budget) -> Result<(), M::Error> {
    let with_all_links = budget.settling_rate_with_all_links;
    map.serialize_entry("max_leaders", &budget.max_leaders)?;
    map.serialize_entry("within_budget", &budget.plan.within_budget)?;
    map.serialize_entry("budget_lower_bound", &budget.plan.lower_bound)?;
    map.serialize_entry("ignored_links", &links(budget.whole, &budget.plan.ignored))?;
    map.serialize_entry("links_kept", &budget.share_kept())?;
    map.serialize_entry("settling_rate", &budget.settling_rate)?;
    map.serialize_entry("settling_rate_with_all_links", &with_all_links)
}

#[derive(Serialize)]
struct Stall<'a> {
    robot: &'a str,
    unforced_listeners: Vec<&'a str>,
}

#[derive(Serialize)]
struct Link<'a> {
    speaker: &'a str,
    listener: &'a str,
}

fn links<'a>(network: &'a Network, ends: &[(RobotIndex, RobotIndex)]) -> Vec<Link<'a>> {
    let link = |&(from, to)| Link {
        speaker: network.id(from),
        listener: network.id(to),
    };
    ends.iter().map(link).collect()
}

#[derive(Serialize)]
#[serde(tag = "rule", rename_all = "snake_case")]
enum Step<'a> {
    State {
        from: &'a str,
        from_state: usize,
        to: &'a str,
        to_state: usize,
    },
    Robot {
        from: &'a str,
        to: &'a str,
        promised: bool,
    },
}

/// `None` for a rule that has no spelling here: better no proof than one with a gap.
fn step<'a>(network: &'a Network, step: &ForcingStep) -> Option<Step<'a>> {
    Some(match *step {
        ForcingStep::State {
            from,
            from_state,
            to,
            to_state,
        } => Step::State {
            from: network.id(from),
            from_state,
            to: network.id(to),
            to_state,
        },
        ForcingStep::Robot { from, to, promised } => Step::Robot {
            from: network.id(from),
            to: network.id(to),
            promised,
        },
        _ => return None,
    })
}
