//! The objects that `--json` prints. docs/command-line.md describes each key.

use leader_selection::analysis::ForcingStep;
use leader_selection::network::{Network, RobotIndex};
use leader_selection::selection::Selection;
use serde::Serialize;

use crate::budget::Budget;
use crate::check::Fix;
use crate::findings::Findings;

type Ids<'a> = Vec<&'a str>;

#[derive(Serialize)]
pub struct Selected<'a> {
    #[serde(flatten)]
    findings: Controllability<'a>,
    reasons: Vec<&'static str>,
    algorithm: &'static str,
    minimal: bool,
    lower_bound: usize,
    proven_minimum: bool,
    out_of_reach: Ids<'a>,
    forcing_order: Option<Vec<Step<'a>>>,
    #[serde(flatten)]
    budget: Option<Cost<'a>>,
}

#[derive(Serialize)]
pub struct Tradeoff<'a> {
    links: usize,
    interrupted: bool,
    budgets: Vec<Point<'a>>,
}

#[derive(Serialize)]
struct Point<'a> {
    leaders: Ids<'a>,
    #[serde(flatten)]
    cost: Cost<'a>,
}

#[derive(Serialize)]
struct Cost<'a> {
    max_leaders: usize,
    within_budget: bool,
    budget_lower_bound: usize,
    ignored_links: Vec<Link<'a>>,
    links_kept: f64,
    settling_rate: Option<f64>,
    settling_rate_with_all_links: Option<f64>,
}

#[derive(Serialize)]
pub struct Checked<'a> {
    #[serde(flatten)]
    findings: Controllability<'a>,
    #[serde(rename = "mend")]
    fix: Option<Change<'a>>,
}

/// Named as in `Controllability.msg`.
#[derive(Serialize)]
struct Controllability<'a> {
    leaders: Ids<'a>,
    guarantee: &'static str,
    satisfied: bool,
    verdict: &'static str,
    interrupted: bool,
    symmetry: bool,
    nominal: bool,
    strong: bool,
    rests_on_promises: bool,
    states: usize,
    cells: Vec<Ids<'a>>,
    entropy: f64,
    leaderless_sources: Vec<Ids<'a>>,
    forced_states: usize,
    unforced: Ids<'a>,
    stalls: Vec<Stall<'a>>,
    nominal_rank: Option<usize>,
    margin: Option<f64>,
    not_computed: Option<String>,
    fragility_computed: bool,
    critical_links: Option<Vec<Link<'a>>>,
    critical_robots: Option<Ids<'a>>,
}

#[derive(Serialize)]
struct Stall<'a> {
    robot: &'a str,
    unforced_listeners: Ids<'a>,
}

#[derive(Serialize)]
struct Link<'a> {
    speaker: &'a str,
    listener: &'a str,
}

#[derive(Serialize)]
struct Change<'a> {
    add: Ids<'a>,
    remove: Ids<'a>,
    satisfied: bool,
    out_of_reach: Ids<'a>,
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

impl<'a> Selected<'a> {
    pub fn new(findings: &'a Findings, selection: &Selection, budget: Option<&'a Budget>) -> Self {
        let leaders = selection.leaders.iter();
        let steps = |order: &Vec<ForcingStep>| {
            let steps = order.iter().map(|&step| Step::new(&findings.network, step));
            steps.collect()
        };
        Self {
            findings: Controllability::new(findings),
            reasons: leaders.map(|leader| leader.reason.name()).collect(),
            algorithm: selection.algorithm.name(),
            minimal: selection.minimal,
            lower_bound: selection.lower_bound,
            proven_minimum: selection.proven_minimum,
            out_of_reach: findings.ids(&selection.out_of_reach),
            forcing_order: selection.forcing_order.as_ref().and_then(steps),
            budget: budget.map(Cost::new),
        }
    }
}

impl<'a> Tradeoff<'a> {
    pub fn new(network: &'a Network, budgets: &'a [Budget], interrupted: bool) -> Self {
        let point = |budget: &'a Budget| Point {
            leaders: budget
                .plan
                .leaders
                .iter()
                .map(|&robot| network.id(robot))
                .collect(),
            cost: Cost::new(budget),
        };
        Self {
            links: network.link_count(),
            interrupted,
            budgets: budgets.iter().map(point).collect(),
        }
    }
}

impl<'a> Cost<'a> {
    fn new(budget: &'a Budget) -> Self {
        Self {
            max_leaders: budget.max_leaders,
            within_budget: budget.plan.within_budget,
            budget_lower_bound: budget.plan.lower_bound,
            ignored_links: links(&budget.whole, &budget.plan.ignored),
            links_kept: budget.share_kept(),
            settling_rate: budget.settling_rate,
            settling_rate_with_all_links: budget.settling_rate_with_all_links,
        }
    }
}

fn links<'a>(network: &'a Network, ends: &[(RobotIndex, RobotIndex)]) -> Vec<Link<'a>> {
    let link = |&(from, to)| Link {
        speaker: network.id(from),
        listener: network.id(to),
    };
    ends.iter().map(link).collect()
}

impl<'a> Checked<'a> {
    pub fn new(findings: &'a Findings, fix: Option<&Fix>) -> Self {
        Self {
            findings: Controllability::new(findings),
            fix: fix.map(|fix| Change {
                add: findings.ids(&fix.add),
                remove: findings.ids(&fix.remove),
                satisfied: fix.satisfied,
                out_of_reach: findings.ids(&fix.out_of_reach),
            }),
        }
    }
}

impl<'a> Controllability<'a> {
    fn new(findings: &'a Findings) -> Self {
        let (network, check) = (&findings.network, &findings.check);
        let sources = check.leaderless_sources.iter();
        let stalls = check.stalls.iter().map(|stall| Stall {
            robot: network.id(stall.robot),
            unforced_listeners: findings.ids(&stall.unforced_listeners),
        });
        let fragility = findings.fragility.as_ref().ok();
        Self {
            leaders: findings.ids(&findings.leaders),
            guarantee: findings.guarantee.name(),
            satisfied: findings.satisfied,
            verdict: findings.verdict().name(),
            interrupted: findings.interrupted,
            symmetry: check.symmetry,
            nominal: findings.is_nominal(),
            strong: check.strong,
            rests_on_promises: check.rests_on_promises,
            states: check.states,
            cells: check.cells.iter().map(|cell| findings.ids(cell)).collect(),
            entropy: check.entropy,
            leaderless_sources: sources.map(|source| findings.ids(&source.robots)).collect(),
            forced_states: check.forced_states,
            unforced: findings.ids(&check.unforced),
            stalls: stalls.collect(),
            nominal_rank: check.nominal_rank,
            margin: check.margin,
            not_computed: findings.not_computed(),
            fragility_computed: fragility.is_some(),
            critical_links: fragility.map(|found| links(network, &found.links)),
            critical_robots: fragility.map(|found| findings.ids(&found.robots)),
        }
    }
}

impl<'a> Step<'a> {
    /// `None` for a rule that has no spelling here: better no proof than one with a gap.
    fn new(network: &'a Network, step: ForcingStep) -> Option<Self> {
        match step {
            ForcingStep::State {
                from,
                from_state,
                to,
                to_state,
            } => Some(Self::State {
                from: network.id(from),
                from_state,
                to: network.id(to),
                to_state,
            }),
            ForcingStep::Robot { from, to, promised } => Some(Self::Robot {
                from: network.id(from),
                to: network.id(to),
                promised,
            }),
            _ => None,
        }
    }
}
