//! A leader budget on a live fleet.

use std::time::Duration;

use leader_selection::analysis::{Guarantee, holds};
use leader_selection::fleet::{JobKind, MAX_COUPLINGS, Receipt, Settings};

use crate::follower::{Conduct, Follower};
use crate::world::{World, indices, leaving, network_of};

/// It needs two leaders, or one if a link is ignored.
const RING: &str = "a-b b-c c-d d-e e-a";
/// It needs four leaders, or one if only a path through it is used.
const CLIQUE: &str = "a-b a-c a-d a-e b-c b-d b-e c-d c-e d-e";

fn with_budget(max_leaders: usize) -> Settings {
    Settings {
        max_leaders,
        ..Settings::default()
    }
}

fn fleet(max_leaders: usize, notation: &str, conduct: impl Fn(&str) -> Option<Conduct>) -> World {
    let mut world = World::named("first", with_budget(max_leaders));
    for id in world.link(notation).robots.clone().into_keys() {
        let follower = conduct(&id).map(|conduct| Follower::new(&id, conduct));
        world
            .followers
            .extend(follower.map(|follower| (id, follower)));
    }
    world
}

fn obedient_fleet(max_leaders: usize, notation: &str) -> World {
    let mut world = fleet(max_leaders, notation, |_| Some(Conduct::Obeys));
    world.run(5.0);
    world
}

#[track_caller]
fn assert_proven_with(world: &World, leaders: usize) {
    let assignment = world.assignment();
    assert!(assignment.satisfied && !assignment.stale, "{assignment:?}");
    assert_eq!(assignment.leaders.len(), leaders, "{assignment:?}");
    let network = network_of(&world.links_in_use());
    assert_eq!(
        holds(
            &network,
            Guarantee::Strong,
            &indices(&network, &assignment.leaders)
        ),
        Ok(true)
    );
}

#[test]
fn obedient_robots_are_proven_within_the_budget_and_nobody_else_ever_leads() {
    let world = obedient_fleet(1, RING);
    assert_proven_with(&world, 1);
    assert!(world.published.iter().all(|it| it.leaders.len() == 1));
    assert!(world.plan().satisfied && world.plan().within_budget);
    assert!(world.analysis().strong);
    assert_eq!(world.value("leaders", "budget"), "1");
    assert_eq!(world.value("leaders", "links in use"), "8 of 10 (80%)");
}

#[test]
fn a_solve_that_the_last_receipts_overtake_promotes_no_extra_leader() {
    let mut world = fleet(1, CLIQUE, |_| Some(Conduct::Obeys));
    world.slow = vec![JobKind::Assign];
    world.run(3.0);
    for (id, robot) in &mut world.followers {
        robot.is_muted = id != "a";
    }
    // The plan goes out, and the next solve starts with only one receipt in.
    assert_eq!(world.release().run(0.2).held.len(), 1);
    for robot in world.followers.values_mut() {
        robot.is_muted = false;
    }
    world.repeat().release().slow.clear();
    assert_proven_with(world.run(1.0), 1);
    assert!(world.published.iter().all(|it| it.leaders.len() == 1));
}

#[test]
fn with_no_budget_there_is_no_plan_and_receipts_change_nothing() {
    let world = obedient_fleet(0, RING);
    assert_proven_with(&world, 2);
    assert!(world.plans.is_empty());
    assert_eq!(world.assignment().topology_revision, 1);
}

#[test]
fn a_list_counts_even_with_no_budget() {
    let mut world = obedient_fleet(0, "a>b b>c");
    world.followers.get_mut("c").unwrap().receipt.follows_all = false;
    assert_eq!(world.run(0.2).leaders(), "a c");
    assert_eq!(
        world.status("leaders"),
        "Warn Links ignored without a budget: c"
    );
}

#[test]
fn a_fleet_at_rest_gets_no_further_plan_or_job() {
    let mut world = obedient_fleet(2, CLIQUE);
    let activity = |world: &World| {
        (
            world.plans.len(),
            JobKind::ALL.map(|kind| world.jobs_of(kind)),
        )
    };
    let before = activity(world.run(5.0));
    assert_eq!(activity(world.run(30.0)), before);
}

#[test]
fn robots_that_send_no_receipts_are_never_asked_to_drop_a_link() {
    let mut world = fleet(1, CLIQUE, |_| None);
    assert_proven_with(world.run(8.0), 4);
    assert!(
        world
            .plans
            .iter()
            .all(|plan| plan.robots.is_empty() && !plan.within_budget)
    );
    assert!(
        world
            .status("leaders")
            .starts_with("Warn Over budget: 4 lead, and the budget is 1")
    );

    let mut mixed = fleet(1, RING, |id| (id != "c").then_some(Conduct::Obeys));
    assert_proven_with(mixed.run(5.0), 1);
    assert!(mixed.plan().robots.iter().all(|(id, _)| id != "c"));
    assert_eq!(mixed.value("leaders", "sending no receipts"), "c");
}

#[test]
fn a_broken_chain_is_spliced_with_no_extra_leader() {
    let mut world = obedient_fleet(1, CLIQUE);
    let (robot, list) = world
        .plan()
        .robots
        .iter()
        .find(|(_, list)| list.len() == 2)
        .unwrap();
    let (one, other) = (robot.min(&list[0]), robot.max(&list[0]));
    let broken = CLIQUE.replace(&format!("{one}-{other}"), "");
    let before = world.published.len();
    assert_proven_with(world.link(&broken).run(0.1), 1);
    assert!(
        world.published[before..]
            .iter()
            .all(|it| it.leaders.len() == 1)
    );
}

#[test]
fn the_assignment_is_stale_from_a_new_list_until_its_receipt() {
    let mut world = obedient_fleet(0, RING);
    world
        .followers
        .values_mut()
        .for_each(|robot| robot.is_muted = true);
    world.fleet.configure(with_budget(1));
    assert!(world.run(0.3).assignment().stale && world.plan().within_budget);
    assert_eq!(
        world.run(1.2).assignment().leaders.len(),
        2,
        "the old links still need two"
    );
    assert!(
        world
            .status("controllability")
            .starts_with("Warn Out of date")
    );

    world
        .followers
        .values_mut()
        .for_each(|robot| robot.is_muted = false);
    assert_proven_with(world.run(0.1), 1);
}

#[test]
fn a_late_receipt_for_the_same_list_confirms_nothing() {
    let mut world = obedient_fleet(1, RING);
    let old: Vec<Receipt> = world
        .followers
        .values()
        .map(|robot| robot.receipt.clone())
        .collect();
    world
        .followers
        .values_mut()
        .for_each(|robot| robot.is_muted = true);
    for max_leaders in [0, 1] {
        world.fleet.configure(with_budget(max_leaders));
        world.run(0.3);
    }
    for receipt in old {
        world.fleet.receive_receipt(receipt);
    }
    assert!(world.run(0.3).assignment().stale);
}

#[test]
fn a_robot_that_does_not_obey_is_named_and_planned_around() {
    for conduct in [Conduct::Deaf, Conduct::Defiant] {
        let mut world = fleet(1, CLIQUE, |id| {
            Some(if id == "c" { conduct } else { Conduct::Obeys })
        });
        assert!(world.run(3.0).assignment().stale);
        assert_proven_with(world.run(2.0), 1);
        assert_eq!(world.status("leaders"), "Warn Not obeying the plan: c");
        let before = world.published.len();
        assert!(
            world.run(20.0).published[before..]
                .iter()
                .all(|it| !it.stale)
        );
    }
}

#[test]
fn a_robot_whose_receipts_stop_with_a_list_in_force_is_unheard() {
    let mut world = obedient_fleet(1, RING);
    let leaders = world.leaders();
    world.followers.get_mut("c").unwrap().is_muted = true;
    assert_eq!(world.run(3.3).assignment().unheard, ["c"]);
    assert!(!world.assignment().satisfied && !world.plan().satisfied && !world.analysis().strong);
    assert_eq!(
        world.status("controllability"),
        "Warn Links unknown: no receipt comes from c"
    );

    world.followers.get_mut("c").unwrap().is_muted = false;
    assert_proven_with(world.run(0.2), 1);
    assert_eq!(world.leaders(), leaders);
}

#[test]
fn a_receipt_that_is_refused_voids_the_claim() {
    let mut world = obedient_fleet(1, RING);
    let crowd = (0..=MAX_COUPLINGS).map(|robot| robot.to_string());
    let robot = world.followers.get_mut("c").unwrap();
    (robot.conduct, robot.receipt.follow) = (Conduct::Deaf, crowd.collect());
    assert_eq!(world.run(0.2).assignment().unheard, ["c"]);
    assert!(
        world.warnings[0]
            .to_string()
            .starts_with("refused the receipt of c")
    );
}

#[test]
fn lifting_the_budget_sends_one_empty_plan_and_adds_the_leaders_at_once() {
    let mut world = obedient_fleet(1, CLIQUE);
    let (plans, assignments) = (world.plans.len(), world.published.len());
    world.fleet.configure(with_budget(0));
    assert_proven_with(world.run(10.0), 4);
    assert_eq!(world.plans.len(), plans + 1);
    assert!(
        world.plan().robots.is_empty()
            && !world.plan().satisfied
            && world.fleet.follow_plan().is_none()
    );
    assert_eq!(world.published[assignments].leaders.len(), 4);
}

#[test]
fn a_restarted_selector_goes_on_from_the_receipts() {
    let old = obedient_fleet(2, CLIQUE);
    let mut new = World::named("second", with_budget(2));
    (new.robots, new.followers) = (old.robots.clone(), old.followers.clone());
    for id in &old.assignment().leaders {
        new.edit(id, |report| report.leading = true);
    }
    assert_proven_with(new.run(10.0), old.assignment().leaders.len());
    for plan in &new.plans {
        assert_eq!(
            (&plan.leaders, &plan.robots),
            (&old.plan().leaders, &old.plan().robots)
        );
    }
}

#[test]
fn a_plan_stops_claiming_anything_once_it_is_a_second_behind() {
    let mut world = obedient_fleet(1, RING);
    world.slow.push(JobKind::Assign);
    assert!(
        world
            .link("a-b c-d e")
            .run(0.9)
            .fleet
            .follow_plan()
            .unwrap()
            .satisfied
    );
    assert!(!world.run(0.2).fleet.follow_plan().unwrap().satisfied);
}

#[test]
fn a_plan_claims_nothing_after_a_stall_until_everyone_is_heard_again() {
    let mut world = obedient_fleet(1, RING);
    world.stall(Duration::from_secs(10)).tick();
    assert!(!world.fleet.follow_plan().unwrap().satisfied);
    assert!(world.repeat().fleet.follow_plan().unwrap().satisfied);
}

#[test]
fn an_improvement_is_adopted_although_a_preference_changed_during_the_search() {
    let mut world = obedient_fleet(4, CLIQUE);
    world.slow.push(JobKind::Propose);
    world.fleet.configure(with_budget(1));
    for _ in 0..10 {
        world
            .run(0.3)
            .edit("a", |report| report.preference += 0.01)
            .release();
    }
    assert_proven_with(world.run(0.3), 1);
}

#[test]
fn the_last_receipt_of_a_robot_that_has_left_is_not_awaited() {
    let mut world = obedient_fleet(1, &format!("{RING} z"));
    let last = world.followers.remove("z").unwrap().receipt;
    world.robots.remove("z");
    world.send([leaving("z")]).fleet.receive_receipt(last);
    assert_proven_with(world.run(0.5), 1);
}

#[test]
fn a_disobedient_robot_is_planned_around_even_with_no_robot_timeout() {
    let mut world = fleet(1, RING, |id| {
        Some(if id == "c" {
            Conduct::Deaf
        } else {
            Conduct::Obeys
        })
    });
    world.fleet.configure(Settings {
        robot_timeout: Duration::ZERO,
        ..with_budget(1)
    });
    assert_proven_with(world.run(6.0), 1);
}
