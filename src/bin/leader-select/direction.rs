//! An undirected edge list gives each link once, and so looks like a directed one. This warns
//! the user where the difference matters.

use leader_selection::analysis::{Guarantee, holds};
use leader_selection::files::NetworkFile;
use leader_selection::network::Network;
use leader_selection::selection::{Options, Reduce, select};

use crate::findings::Findings;
use crate::output;

/// Up to these sizes, solving the undirected network too takes no time that a user would notice.
const QUICK_LINKS: usize = 20_000;
const QUICK_NOMINAL_STATES: usize = 60;

/// The file's network with every link both ways, if that may be what the user meant.
pub struct Undirected(Option<Network>);

impl Undirected {
    /// If that network would be slow to solve, this warns at once, and nothing is compared later.
    pub fn of(file: &NetworkFile, guarantee: Guarantee) -> Self {
        let network = &file.network;
        let is_quick = network.link_count() <= QUICK_LINKS
            && (guarantee != Guarantee::Nominal || network.state_count() <= QUICK_NOMINAL_STATES);
        if !is_quick && file.may_be_undirected() {
            warn("the answer may differ");
        }
        Self(is_quick.then(|| file.as_undirected()).flatten())
    }

    /// Warns if the leaders get another verdict, or if selecting with `options` finds fewer.
    pub fn compare(&self, findings: &Findings, options: Option<&Options>) {
        let Some(network) = self.0.as_ref().filter(|_| !findings.interrupted) else {
            return;
        };
        let needs_fewer = |options: &Options| {
            let reduce = match options.reduce {
                Reduce::Minimum => Reduce::default(),
                quick => quick,
            };
            select(network, &options.with_reduce(reduce))
                .is_ok_and(|other| other.satisfied && other.leaders.len() < findings.leaders.len())
        };
        let holds_undirected = holds(network, findings.guarantee, &findings.leaders);
        match (findings.satisfied, holds_undirected) {
            (true, Ok(false)) => warn("the guarantee does not hold with these leaders"),
            (false, Ok(true)) => warn("the guarantee holds with these leaders"),
            _ if options.is_some_and(needs_fewer) => warn("fewer leaders will do"),
            _ => {}
        }
    }
}

pub fn warn(difference: &str) {
    output::note(format!(
        "the file lists no link in both directions, so each was read one way. If links go both \
         ways, {difference}: pass --undirected"
    ));
}
