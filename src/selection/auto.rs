//! Which Phase II algorithm `auto` means.

use super::Algorithm;
use crate::network::Network;

/// SBM and PEM try every robot in every round, which is quadratic at best. Up to this many robots
/// and links that takes 20 ms at most in docs/benchmarks.md, but for dense regular networks.
const MAX_LOOKAHEAD_ROBOTS: usize = 1000;
const MAX_LOOKAHEAD_LINKS: usize = 20_000;

/// Follows Zhao's advice: GWLS for large networks, PEM for regular ones, and otherwise SBM.
pub(super) fn resolve(algorithm: Algorithm, network: &Network) -> Algorithm {
    match algorithm {
        Algorithm::Auto if is_large(network) => Algorithm::Gwls,
        Algorithm::Auto if is_regular(network) => Algorithm::Pem,
        Algorithm::Auto => Algorithm::Sbm,
        chosen => chosen,
    }
}

fn is_large(network: &Network) -> bool {
    network.robot_count() > MAX_LOOKAHEAD_ROBOTS || network.link_count() > MAX_LOOKAHEAD_LINKS
}

/// Every robot hears equally many others.
fn is_regular(network: &Network) -> bool {
    let mut in_degrees = network
        .indices()
        .map(|robot| network.links_into(robot).len());
    let first = in_degrees.next();
    in_degrees.all(|degree| Some(degree) == first)
}
