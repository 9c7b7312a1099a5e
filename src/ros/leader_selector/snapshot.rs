//! The response of the `~/snapshot` service.

use r2r::std_srvs::srv::Trigger;

use crate::files::to_yaml;
use crate::fleet::Snapshot;
use crate::text::list;

const NAMED_IN_COMMENT: usize = 50;

/// A network file, under a comment that says how to check the present leaders on it. It counts as
/// a success only if it is the whole real system.
pub(super) fn response(snapshot: &Snapshot) -> Trigger::Response {
    let mut message = String::new();
    if !snapshot.unheard.is_empty() {
        let unheard = list(&snapshot.unheard, NAMED_IN_COMMENT);
        message += &format!("# Incomplete, so it proves nothing. Unheard: {unheard}\n");
    }
    if !snapshot.leaders.is_empty() {
        // One flag each, since an id may have a comma of its own.
        let leaders = snapshot
            .leaders
            .iter()
            .map(|id| format!(" --leaders='{}'", id.replace('\'', r"'\''")));
        let (guarantee, leaders) = (snapshot.guarantee, String::from_iter(leaders));
        message += &format!("# leader-select check FILE --guarantee {guarantee}{leaders}\n");
    }
    match snapshot.network.robot_count() {
        0 => message += "# No robot is reporting.\n",
        _ => message += &to_yaml(&snapshot.network),
    }
    Trigger::Response {
        success: snapshot.unheard.is_empty() && snapshot.network.robot_count() > 0,
        message,
    }
}
