//! Who is heard, and what is wrong with what they say?

use super::{Finding, NAMED_IN_MESSAGE, NAMED_IN_VALUE, Row, Surroundings, few_ids, many_ids};
use crate::fleet::Fleet;
use crate::text::{clauses, counted, list};

/// A robot flaps once it has gone back to an earlier report this often in five to ten seconds.
const FLAPPING_RETURNS: u64 = 5;

pub(super) fn row(fleet: &Fleet, surroundings: &Surroundings) -> Row {
    let mut row = Row::new("reports");
    let refused = fleet.refusals.recent(fleet.clock.steady());
    let ranking = fleet.roster.churn().ranking();
    let flapping = ranking
        .iter()
        .filter(|(_, tally)| tally.returns >= FLAPPING_RETURNS);
    let flapping: Vec<&str> = flapping.map(|&(id, _)| id).collect();

    // Either of the first two would explain the third.
    if !surroundings.unheard_publishers.is_empty() {
        let publishers = few_ids(&surroundings.unheard_publishers);
        row.report(
            Finding::UnheardPublisher,
            format!("{publishers} (best effort)"),
        );
    }
    if !refused.is_empty() {
        row.report(Finding::Refused, clauses(&refused, 1));
    }
    if fleet.roster.is_empty() {
        let lately = if fleet.topology_revision > 0 {
            " any more"
        } else {
            ""
        };
        row.report(
            Finding::NoRobots,
            format!("nobody is heard on {}{lately}", surroundings.topic),
        );
    }
    if !flapping.is_empty() {
        row.report(Finding::Flapping, few_ids(flapping));
    }
    if row.findings.is_empty() {
        row.report(Finding::Reporting, counted(fleet.roster.len(), "robot"));
    }

    let changing = ranking
        .iter()
        .map(|(id, tally)| format!("{id} ({})", tally.changes));
    row.value("topic", &surroundings.topic);
    row.value("robots", fleet.roster.len());
    row.value("received in all", fleet.received);
    row.value("changing most", list(changing, NAMED_IN_MESSAGE));
    row.value("timed out in all", fleet.timed_out.count);
    row.value("last timed out", many_ids(&fleet.timed_out.latest));
    row.value("refused in all", fleet.refusals.total());
    row.value("refused lately", clauses(&refused, NAMED_IN_VALUE));
    row
}
