//! Who is heard, and what is wrong with what they say?

use super::{Finding, NAMED_IN_MESSAGE, NAMED_IN_VALUE, Row, View, few_ids, many_ids};
use crate::text::{clauses, counted, list};

/// A robot flaps once it has gone back to an earlier report this often in five to ten seconds.
const FLAPPING_RETURNS: u64 = 5;

pub(super) fn row(fleet: &View) -> Row {
    let node_info = fleet.node_info;
    let mut row = Row::new("reports");
    let (members, traffic) = (fleet.roster.members(), fleet.roster.traffic());
    let refused = traffic.refusals.recent(fleet.clock.steady());
    let ranking = members.churn().ranking();
    let flapping = ranking
        .iter()
        .filter(|(_, count)| count.returns >= FLAPPING_RETURNS);
    let flapping: Vec<&str> = flapping.map(|&(id, _)| id).collect();

    // The first finding becomes the message, so a cause of an empty fleet goes before `NoRobots`.
    if !node_info.unheard_publishers.is_empty() {
        let detail = format!("{} (best effort)", few_ids(&node_info.unheard_publishers));
        row.report(Finding::UnheardPublisher, detail);
    }
    if !refused.is_empty() {
        row.report(Finding::Refused, clauses(&refused, 1));
    }
    if fleet.roster.is_empty() {
        let mut detail = format!("nobody is heard on {}", node_info.topic);
        if fleet.roster.has_had_robots() {
            detail += " any more";
        }
        row.report(Finding::NoRobots, detail);
    }
    if !flapping.is_empty() {
        row.report(Finding::Flapping, few_ids(flapping));
    }
    if row.findings.is_empty() {
        row.report(Finding::Reporting, counted(members.len(), "robot"));
    }

    let changing = ranking
        .iter()
        .map(|(id, count)| format!("{id} ({})", count.changes));
    row.value("topic", &node_info.topic);
    row.value("robots", members.len());
    row.value("received in all", traffic.received);
    row.value("changing most", list(changing, NAMED_IN_MESSAGE));
    row.value("timed out in all", traffic.timed_out);
    row.value("last timed out", many_ids(&traffic.last_timed_out));
    row.value("refused in all", traffic.refusals.total());
    row.value("refused lately", clauses(&refused, NAMED_IN_VALUE));
    row
}
