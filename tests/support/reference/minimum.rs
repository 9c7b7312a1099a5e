//! The smallest leader set, by trying them all.

use leader_selection::analysis::{Guarantee, holds};

use super::{forced_states, has_no_symmetry};
use crate::support::sketch::{Sketch, indices};

/// `nominal` alone asks the library, since no plain margin is reliable at repeated eigenvalues.
pub fn meets(sketch: &Sketch, guarantee: Guarantee, leaders: &[usize]) -> bool {
    if guarantee == Guarantee::Nominal {
        let network = sketch.network();
        holds(&network, guarantee, &indices(&network, leaders)).unwrap()
    } else if guarantee == Guarantee::Symmetry {
        has_no_symmetry(sketch, leaders)
    } else {
        forced_states(sketch, leaders) == sketch.len() * sketch.d
    }
}

/// Counts the robots that must lead. None if no set will do.
pub fn fewest_leaders(sketch: &Sketch, guarantee: Guarantee) -> Option<usize> {
    let (required, mut open) = (sketch.must_lead(), sketch.may_lead());
    open.retain(|robot| !required.contains(robot));
    let suffices = |choice: u32| {
        let chosen = (0..open.len()).filter(|place| choice >> place & 1 == 1);
        let leaders = Vec::from_iter(chosen.map(|place| open[place]).chain(required.clone()));
        meets(sketch, guarantee, &leaders)
    };
    // More leaders never hurt, so the first size at which every set fails is just too small.
    let has_set_of = |&size: &u32| {
        (0..1 << open.len()).any(|choice: u32| choice.count_ones() == size && suffices(choice))
    };
    let size = (0..=open.len() as u32)
        .rev()
        .take_while(has_set_of)
        .last()?;
    Some(required.len() + size as usize)
}
