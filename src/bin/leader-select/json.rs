//! The objects that `--json` prints. docs/command-line.md describes each key.

use leader_selection::analysis::ForcingStep;
use leader_selection::network::Network;
use leader_selection::selection::Selection;
use serde::Serialize;

use crate::check::Mend;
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
}

#[derive(Serialize)]
pub struct Checked<'a> {
    #[serde(flatten)]
    findings: Controllability<'a>,
    mend: Option<Change<'a>>,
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
    pub fn new(findings: &'a Findings, selection: &Selection) -> Self {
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
        }
    }
}

impl<'a> Checked<'a> {
    pub fn new(findings: &'a Findings, mend: Option<&Mend>) -> Self {
        Self {
            findings: Controllability::new(findings),
            mend: mend.map(|mend| Change {
                add: findings.ids(&mend.add),
                remove: findings.ids(&mend.remove),
                satisfied: mend.satisfied,
                out_of_reach: findings.ids(&mend.out_of_reach),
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
        let link = |&(from, to)| Link {
            speaker: network.id(from),
            listener: network.id(to),
        };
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
            critical_links: fragility.map(|found| found.links.iter().map(link).collect()),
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
