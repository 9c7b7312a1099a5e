//! The fast analysis agrees with the plain references, and forcing really proves controllability.

use leader_selection::analysis::{
    Guarantee, MARGIN_THRESHOLD, check, check_structure, fragility, holds,
};
use rand::Rng;

use crate::support::random::{for_random_networks, random_leaders, with_admissible_weights};
use crate::support::reference;
use crate::support::sketch::{Sketch, indices, numbers};

#[test]
fn partition_and_sources_equal_the_reference() {
    for_random_networks(2000, 30, |sketch, random| {
        let mut leaders = random_leaders(sketch, random);
        leaders.truncate(random.random_range(0..8));
        let network = sketch.network();
        let found = check_structure(&network, &indices(&network, &leaders));
        let cells: Vec<Vec<usize>> = found.cells.iter().map(|cell| numbers(cell)).collect();
        assert_eq!(cells, reference::cells(sketch, &leaders));
        assert_eq!(found.symmetry, reference::has_no_symmetry(sketch, &leaders));
    });
}

#[test]
fn forcing_equals_the_reference() {
    for_random_networks(3000, 12, |sketch, random| {
        let (network, leaders) = (sketch.network(), random_leaders(sketch, random));
        let found = check_structure(&network, &indices(&network, &leaders));
        assert_eq!(
            found.forced_states,
            reference::forced_states(sketch, &leaders)
        );
        assert_eq!(found.strong, found.forced_states == found.states);

        let mut unpromised = sketch.clone();
        unpromised
            .links
            .iter_mut()
            .for_each(|link| link.promised = false);
        let unaided = reference::forced_states(&unpromised, &leaders);
        assert_eq!(found.rests_on_promises, unaided < found.forced_states);
    });
}

#[test]
fn rank_equals_the_reference() {
    for_random_networks(500, 7, |sketch, random| {
        let (network, leaders) = (sketch.network(), random_leaders(sketch, random));
        let found = check(&network, &indices(&network, &leaders));
        assert_eq!(
            found.nominal_rank,
            Some(reference::kalman_rank(sketch, &leaders))
        );
    });
}

#[test]
fn margin_equals_the_reference() {
    let mut compared = 0;
    for_random_networks(3000, 6, |sketch, random| {
        let (network, leaders) = (sketch.network(), random_leaders(sketch, random));
        let d = sketch.d;
        let is_scalar =
            |m: &[i64]| (0..d * d).all(|at| m[at] == m[0] * i64::from(at / d == at % d));
        // The margin of identity weights leaves out such dynamics. tests/nominal covers that case.
        let is_reduced = !is_scalar(&sketch.dynamics)
            && sketch
                .links
                .iter()
                .all(|link| is_scalar(&sketch.weight(link)));
        if !sketch.links.is_empty()
            && !is_reduced
            && let Some(expected) = reference::margin(sketch, &leaders)
        {
            let found = check(&network, &indices(&network, &leaders))
                .margin
                .unwrap();
            assert!(
                (found - expected).abs() < 1e-11 + 0.02 * expected,
                "{found} against {expected}"
            );
            compared += 1;
        }
    });
    assert!(
        compared > 300,
        "only {compared} networks had distinct eigenvalues"
    );
}

/// Rounded input can fake the rank, so the margin must see every lost mode by itself. Small integer
/// weights give many repeated and defective eigenvalues, which is the hard case.
#[test]
fn margin_alone_exposes_every_short_rank() {
    for_random_networks(4000, 12, |sketch, random| {
        let (network, leaders) = (sketch.network(), random_leaders(sketch, random));
        let found = check(&network, &indices(&network, &leaders));
        let margin = found.margin.unwrap();
        if found.nominal_rank < Some(found.states) {
            assert!(
                margin <= MARGIN_THRESHOLD,
                "{margin} with leaders {leaders:?}"
            );
        }
    });
}

#[test]
fn forced_states_and_cells_bound_the_rank_under_any_admissible_weights() {
    for_random_networks(600, 7, |sketch, random| {
        let (network, leaders) = (sketch.network(), random_leaders(sketch, random));
        let leaders = indices(&network, &leaders);
        let forced_states = check_structure(&network, &leaders).forced_states;
        for _ in 0..5 {
            let redrawn = with_admissible_weights(sketch, random).network();
            assert!(check(&redrawn, &leaders).nominal_rank >= Some(forced_states));
        }

        // The paper's upper bound is for the worst weights, such as equal ones.
        let mut equal = sketch.clone();
        for link in &mut equal.links {
            link.coefficients
                .iter_mut()
                .for_each(|coefficient| *coefficient = (*coefficient != 0).into());
            link.promised = false;
        }
        let found = check(&equal.network(), &leaders);
        assert!(found.nominal_rank <= Some(sketch.d * found.cells.len()));
    });
}

#[test]
fn holds_agrees_with_check() {
    for_random_networks(1000, 9, |sketch, random| {
        let network = sketch.network();
        let leaders = indices(&network, &random_leaders(sketch, random));
        let found = check(&network, &leaders);
        for &guarantee in Guarantee::ALL {
            assert_eq!(
                holds(&network, guarantee, &leaders),
                Ok(found.holds(guarantee)),
                "{guarantee}"
            );
        }
    });
}

#[test]
fn fragility_names_exactly_the_losses_that_break_the_guarantee() {
    let meets = |sketch: &Sketch, guarantee, leaders: &[usize]| {
        let network = sketch.network();
        holds(&network, guarantee, &indices(&network, leaders)).unwrap()
    };
    for_random_networks(300, 7, |sketch, random| {
        let (network, leaders) = (sketch.network(), random_leaders(sketch, random));
        for &guarantee in Guarantee::ALL {
            let found = fragility(&network, guarantee, &indices(&network, &leaders));
            assert_eq!(found.is_some(), meets(sketch, guarantee, &leaders));
            let Some(found) = found else { continue };
            for (at, link) in sketch.links.iter().enumerate() {
                let mut rest = sketch.clone();
                rest.links.remove(at);
                let is_named = found
                    .links
                    .iter()
                    .any(|&(from, to)| (from.get(), to.get()) == (link.from, link.to));
                assert_eq!(
                    is_named,
                    !meets(&rest, guarantee, &leaders),
                    "{guarantee} {link:?}"
                );
            }
            for lost in 0..sketch.len() {
                let (rest, leaders) = without_robot(sketch, &leaders, lost);
                assert_eq!(
                    numbers(&found.robots).contains(&lost),
                    !meets(&rest, guarantee, &leaders)
                );
            }
        }
    });
}

fn without_robot(sketch: &Sketch, leaders: &[usize], lost: usize) -> (Sketch, Vec<usize>) {
    let renumber = |robot: usize| robot - usize::from(robot > lost);
    let mut rest = sketch.clone();
    rest.roles.remove(lost);
    rest.links
        .retain(|link| link.from != lost && link.to != lost);
    for link in &mut rest.links {
        (link.from, link.to) = (renumber(link.from), renumber(link.to));
    }
    (
        rest,
        leaders
            .iter()
            .filter(|&&leader| leader != lost)
            .map(|&leader| renumber(leader))
            .collect(),
    )
}
