//! Twins: robots that can swap places without changing any link's pattern.

use std::collections::HashMap;

use crate::network::{Network, PatternIndex, RobotIndex};

/// Whom a robot is heard by, and whom it hears.
type Neighbourhood = [Vec<(RobotIndex, PatternIndex)>; 2];

/// Splits `robots` into classes of twins, keeping their order. Twins that are linked to each other
/// are found if that link has the pattern of their first; missing some costs time only.
pub(super) fn twin_classes(network: &Network, robots: &[RobotIndex]) -> Vec<Vec<RobotIndex>> {
    let mut class_of: HashMap<Neighbourhood, usize> = HashMap::new();
    let mut classes: Vec<Vec<RobotIndex>> = Vec::new();
    for &robot in robots {
        let unlinked = neighbourhood(network, robot);
        let linked = with_link_to_itself(unlinked.clone(), robot);
        match class_of.get(&unlinked).or_else(|| class_of.get(&linked)) {
            Some(&class) => classes[class].push(robot),
            None => {
                class_of.extend([(unlinked, classes.len()), (linked, classes.len())]);
                classes.push(vec![robot]);
            }
        }
    }
    classes
}

fn neighbourhood(network: &Network, robot: RobotIndex) -> Neighbourhood {
    [
        network
            .links_from(robot)
            .map(|link| (link.to, link.pattern))
            .collect(),
        network
            .links_into(robot)
            .map(|link| (link.from, link.pattern))
            .collect(),
    ]
}

/// Twins that hear each other have the same neighbourhood once each also hears itself.
fn with_link_to_itself(mut neighbourhood: Neighbourhood, robot: RobotIndex) -> Neighbourhood {
    if let Some(&(_, pattern)) = neighbourhood[0].first() {
        for side in &mut neighbourhood {
            let place = side.partition_point(|&(other, _)| other < robot);
            side.insert(place, (robot, pattern));
        }
    }
    neighbourhood
}
