//! Jobs that take long.

use leader_selection::analysis::Guarantee;
use leader_selection::fleet::{JobKind, Settings};

use crate::world::{CUT_LINE, LINE, World, guaranteeing, line};

#[test]
fn while_a_solve_is_slow_the_assignment_is_stale_and_only_the_newest_topology_is_solved_next() {
    let mut world = World::settled(Settings::default(), LINE);
    world.slow.push(JobKind::Assign);
    for notation in [CUT_LINE, "a b c-d", "a b c d", "a b c d e"] {
        world.link(notation).run(1.0);
    }
    assert!(world.assignment().stale);
    assert_eq!(world.assignment().topology_revision, 1);
    assert_eq!(
        world.status("leaders"),
        "Warn Solve is slow: 3 s so far, so the assignment is stale"
    );
    assert_eq!(world.status("reports"), "Ok Reporting: 5 robots");

    assert_eq!(world.release().assignment().topology_revision, 2);
    assert!(world.assignment().stale);
    assert_eq!(world.run(0.01).release().leaders(), "a b c d e");
    assert!(!world.assignment().stale);
    assert_eq!(world.jobs_of(JobKind::Assign), 3);
}

#[test]
fn a_quick_solve_is_not_preceded_by_a_stale_message() {
    let mut world = World::settled(Settings::default(), LINE);
    world.link(CUT_LINE).run(1.0);
    assert!(world.published.iter().all(|assignment| !assignment.stale));
}

#[test]
fn no_background_job_delays_an_assignment() {
    let mut world = World::settled(Settings::default(), LINE);
    world.slow = vec![JobKind::Review, JobKind::Propose, JobKind::Inspect];
    assert_eq!(world.link(CUT_LINE).run(1.0).held.len(), 3);
    assert_eq!(world.link("a b c d").run(0.05).leaders(), "a b c d");
}

#[test]
fn slow_background_jobs_rest_for_several_times_as_long_as_they_work() {
    for kind in [JobKind::Review, JobKind::Propose, JobKind::Inspect] {
        let mut world = World::settled(Settings::default(), LINE);
        world.slow.push(kind);
        world.link(CUT_LINE).run(1.05).release();
        world.slow.clear();
        let analyses = world.analyses.len();
        let full_jobs = |world: &World| {
            let outlines = world.analyses[analyses..]
                .iter()
                .filter(|found| found.margin.is_none());
            world.jobs_of(kind)
                - if kind == JobKind::Inspect {
                    outlines.count()
                } else {
                    0
                }
        };
        let before = full_jobs(&world);
        assert_eq!(full_jobs(world.link(LINE).run(3.9)), before, "{kind:?}");
        assert!(full_jobs(world.run(4.0)) > before, "{kind:?}");
    }
}

#[test]
fn a_late_review_claims_nothing_for_a_newer_topology() {
    let mut world = World::settled(Settings::default(), "a>b a>c d>e d>f");
    world.slow = vec![JobKind::Review, JobKind::Propose];
    world.link("a>b a>c d>e d>f g").run(0.1);
    world.link("a>b b>c d>e e>f f>g").run(0.1).release();
    assert!(world.assignment().satisfied && !world.assignment().minimal);
    assert_eq!(world.assignment().lower_bound, 2);
}

#[test]
fn a_solve_for_an_earlier_guarantee_is_dropped() {
    let mut world = World::settled(guaranteeing(Guarantee::Symmetry), LINE);
    world.slow.push(JobKind::Assign);
    world.link(&line(6)).run(0.1);
    world.fleet.configure(guaranteeing(Guarantee::Strong));
    world.release().slow.clear();
    let before = world.published.len();
    for assignment in &world.run(1.0).published[before..] {
        assert_eq!(assignment.guarantee, Guarantee::Strong);
    }
    assert_eq!(world.assignment().robot_count(), 10);
    assert_eq!(world.analysis().guarantee, Guarantee::Strong);
}

#[test]
fn a_large_fleet_gets_its_cells_before_its_rank() {
    let world = World::settled(Settings::default(), &line(70));
    let ranks: Vec<_> = world
        .analyses
        .iter()
        .map(|found| found.nominal_rank)
        .collect();
    assert_eq!(ranks, [None, Some(70)]);
    assert_eq!(world.analyses[0].cells.len(), 70);
    assert_eq!(
        world.analyses[0].not_computed.as_deref(),
        Some("still being computed")
    );
}

#[test]
fn a_claim_about_a_past_topology_is_not_ok_once_it_is_a_second_old() {
    let mut world = World::settled(Settings::default(), LINE);
    world.slow.push(JobKind::Assign);
    assert!(
        world
            .link(CUT_LINE)
            .run(0.9)
            .status("controllability")
            .starts_with("Ok")
    );
    let row = world.run(0.1).row("controllability");
    assert_eq!(
        row.messages().collect::<Vec<_>>(),
        ["Out of date: the assignment has been stale for 1 s"]
    );
    assert!(world.release().status("controllability").starts_with("Ok"));
}

#[test]
fn a_slow_inspection_neither_delays_nor_undoes_the_news_that_the_proof_is_lost() {
    let mut world = World::settled(Settings::default(), LINE);
    world.slow.push(JobKind::Inspect);
    world
        .link(CUT_LINE)
        .run(1.0)
        .edit("b", |report| report.role = 9);
    assert!(!world.run(0.05).analysis().satisfied);
    assert!(!world.release().analysis().satisfied);
}

#[test]
fn a_large_strong_fleet_gets_its_rank_and_is_spared_the_margin() {
    let world = World::settled(Settings::default(), &line(301));
    let found = world.analysis();
    assert_eq!(
        (found.strong, found.nominal_rank, found.margin),
        (true, Some(301), None)
    );
}
