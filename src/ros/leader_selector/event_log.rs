//! The log: a line for each change of leaders, and one when a problem begins.

use crate::fleet::{Assignment, Finding, Level, Row};
use crate::text::list;

const NAMED_IN_LINE: usize = 10;

#[derive(Default)]
pub(super) struct EventLog {
    revision: u64,
    findings: Vec<Finding>,
}

impl EventLog {
    pub fn note_assignment(&mut self, assignment: &Assignment) {
        if std::mem::replace(&mut self.revision, assignment.revision) != assignment.revision {
            tracing::info!(
                "revision {}: {} of {} lead; promoted {}; demoted {}",
                assignment.revision,
                assignment.leaders.len(),
                assignment.robot_count(),
                list(&assignment.promoted, NAMED_IN_LINE),
                list(&assignment.demoted, NAMED_IN_LINE),
            );
        }
        tracing::debug!(
            "published revision {} on topology {}: satisfied {}, stale {}",
            assignment.revision,
            assignment.topology_revision,
            assignment.satisfied,
            assignment.stale,
        );
    }

    pub fn note_health(&mut self, rows: &[Row]) {
        let earlier = std::mem::take(&mut self.findings);
        for row in rows {
            for (&(finding, _), message) in row.findings.iter().zip(row.messages()) {
                self.findings.push(finding);
                match finding.level() {
                    _ if earlier.contains(&finding) || !is_worth_a_line(finding) => {}
                    Level::Ok => {}
                    Level::Warn => tracing::warn!("{message}"),
                    Level::Error => tracing::error!("{message}"),
                }
            }
        }
    }
}

/// Leaves out the findings that every normal start has, and those that are logged where they arise.
fn is_worth_a_line(finding: Finding) -> bool {
    use Finding::{NoLeaders, NoRobots, NotChecked, Refused, UnknownParameter};
    !matches!(
        finding,
        NoLeaders | NoRobots | NotChecked | Refused | UnknownParameter
    )
}
