//! Who is heard, and what is wrong with what they say?

use super::{Finding, NAMED_IN_MESSAGE, NAMED_IN_VALUE, Row, View, few_ids, many_ids};
use crate::text::{clauses, counted, list};

/// A robot flaps once it has gone back to an earlier report this often in five to ten seconds.
const FLAPPING_RETURNS: u64 = 5;

pub(super) fn row(fleet: &View) -> Row {
    let surroundings = fleet.surroundings;
    let mut row = Row::new("reports");
    let (members, traffic) = (fleet.roster.members(), fleet.roster.traffic());
    let refused = traffic.refusals.recent(fleet.clock.steady());
    let ranking = members.churn().ranking();
    let flapping = ranking
        .iter()
        .filter(|(_, tally)| tally.returns >= FLAPPING_RETURNS);
    let flapping: Vec<&str> = flapping.map(|&(id, _)| id).collect();

    // Possible causes of an empty fleet come before the finding that it is empty.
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
        let lately = if fleet.roster.has_had_robots() {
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
        row.report(Finding::Reporting, counted(members.len(), "robot"));
    }

    let changing = ranking
        .iter()
        .map(|(id, tally)| format!("{id} ({})", tally.changes));
    row.value("topic", &surroundings.topic);
    row.value("robots", members.len());
    row.value("received in all", traffic.received);
    row.value("changing most", list(changing, NAMED_IN_MESSAGE));
    row.value("timed out in all", traffic.timed_out);
    row.value("last timed out", many_ids(&traffic.last_timed_out));
    row.value("refused in all", traffic.refusals.total());
    row.value("refused lately", clauses(&refused, NAMED_IN_VALUE));
    row
}
