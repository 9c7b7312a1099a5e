//! Reports that are refused, and the limits.

use leader_selection::fleet::{
    MAX_COUPLINGS, MAX_REPORT_BYTES, MAX_ROBOTS, Report, ReportedCoupling, Settings,
};
use leader_selection::network::{MAX_ID_BYTES, Model};

use crate::world::{World, alone, coupling, leaving};

fn spoilt(spoil: impl FnOnce(&mut Report)) -> Report {
    let mut report = alone("b");
    report.couplings.push(coupling("a"));
    spoil(&mut report);
    report
}

fn with_coupling(spoil: impl FnOnce(&mut ReportedCoupling)) -> Report {
    spoilt(|report| spoil(&mut report.couplings[0]))
}

/// For two states and a diagonal basis. Each comes with the words that name its cause.
fn bad_reports() -> Vec<(Report, &'static str)> {
    let false_promise = |coupling: &mut ReportedCoupling| {
        coupling.coefficients = vec![1.0, 0.0];
        coupling.invertible = true;
    };
    let two_weights = |coupling: &mut ReportedCoupling| {
        coupling.coefficients = vec![1.0, 1.0];
        coupling.matrix = vec![1.0, 0.0, 0.0, 1.0];
    };
    let crowd = (0..=MAX_COUPLINGS).map(|robot| coupling(&robot.to_string()));
    vec![
        (alone(""), "empty"),
        (leaving(""), "empty"),
        (alone("<b>r1</b>"), "markup"),
        (alone("r1\x1b[2J\0"), "control"),
        (alone(&"r".repeat(MAX_ID_BYTES + 1)), "limit is 256"),
        (spoilt(|report| report.role = 3), "role is 3"),
        (
            spoilt(|report| report.preference = f32::NAN),
            "preference is NaN",
        ),
        (
            spoilt(|report| report.couplings.push(coupling("a"))),
            "a is repeated",
        ),
        (
            spoilt(|report| report.couplings.push(coupling("b"))),
            "itself",
        ),
        (
            spoilt(|report| report.couplings = crowd.collect()),
            "limit is 10000",
        ),
        (with_coupling(|it| it.neighbor = "<img>".into()), "markup"),
        (
            with_coupling(|it| it.coefficients = vec![1.0, f64::NAN]),
            "NaN",
        ),
        (
            with_coupling(|it| it.matrix = vec![f64::INFINITY, 0.0, 0.0, 1.0]),
            "inf",
        ),
        (with_coupling(|it| it.coefficients = vec![1.0]), "needs 2"),
        (with_coupling(|it| it.matrix = vec![1.0; 3]), "needs 4"),
        (
            with_coupling(|it| it.matrix = vec![1.0; 4]),
            "outside the span",
        ),
        (with_coupling(false_promise), "singular"),
        (with_coupling(two_weights), "both"),
    ]
}

#[test]
fn a_bad_report_is_refused_alone_and_the_robot_and_the_cause_are_named() {
    let diagonal = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0];
    let model = Model::new(2, None, Some(&diagonal)).unwrap();
    for (bad, cause) in bad_reports() {
        let is_from_b = bad.robot_id == "b";
        let mut world = World::with_model(model.clone(), Settings::default());
        world.link("a>b").run(2.0).robots.remove("b");
        world.send([bad, alone("c")]).run(0.05);

        assert_eq!(world.leaders(), "a c", "{cause}");
        assert_eq!(world.assignment().followers, ["b"]);
        assert_eq!(world.warnings.len(), 1);
        assert!(world.status("reports").starts_with("Warn Report refused"));
        for text in [world.status("reports"), world.warnings[0].to_string()] {
            assert!(
                text.contains(cause) && text.contains(" b: ") == is_from_b,
                "{text}"
            );
            assert!(
                !text.contains(|it: char| it == '<' || it.is_control()),
                "{text}"
            );
        }
    }
}

#[test]
fn a_refused_report_keeps_every_role_and_voids_the_claim_and_the_log_is_throttled() {
    // The redundant leader c would be demoted after two seconds.
    let mut world = World::settled(Settings::default(), "a>b c");
    world.link("a>b b>c").edit("b", |report| report.role = 9);
    assert!(!world.run(0.05).assignment().satisfied);
    assert_eq!(world.assignment().unheard, ["b"]);
    assert_eq!(world.run(3.0).leaders(), "a c");
    assert_eq!(world.assignment().followers, ["b"]);
    assert!(!(world.analysis().satisfied || world.analysis().strong));
    assert_eq!(
        world.status("controllability"),
        "Warn Links unknown: the last report of b was refused"
    );
    let warnings = world.run(6.0).warnings.iter();
    assert_eq!(
        warnings
            .filter(|line| line.to_string().contains("role is 9"))
            .count(),
        2
    );

    world.edit("b", |report| report.role = 0).run(0.05);
    assert!(world.assignment().satisfied);
    assert_eq!(world.run(5.0).status("reports"), "Ok Reporting: 3 robots");
}

#[test]
fn too_many_robots_are_refused_and_those_present_are_still_heard() {
    let mut world = World::new(Settings::default());
    world.send((0..MAX_ROBOTS + 1000).map(|robot| alone(&format!("r{robot}"))));
    assert_eq!(world.value("reports", "robots"), MAX_ROBOTS.to_string());
    assert!(world.status("reports").contains("limit of 20000 robots"));
    assert_eq!(world.warnings.len(), 16);
    assert_eq!(
        world.value("reports", "refused lately").split(';').count(),
        16
    );

    let mut changed = alone("r0");
    changed.role = 1;
    world.send([changed, leaving("r1"), alone("newcomer")]);
    assert_eq!(world.value("reports", "refused in all"), "1000");
    assert_eq!(world.value("reports", "received in all"), "21003");
}

#[test]
fn too_many_couplings_in_all_are_refused_until_a_robot_makes_room() {
    let heavy = |robot: usize| {
        let neighbors = (0..MAX_COUPLINGS).map(|neighbor| format!("{neighbor:0MAX_ID_BYTES$}"));
        Report {
            couplings: neighbors.map(|id| coupling(&id)).collect(),
            ..alone(&format!("r{robot}"))
        }
    };
    let room = MAX_REPORT_BYTES / (MAX_COUPLINGS * (64 + MAX_ID_BYTES));
    let mut world = World::new(Settings::default());
    world.send((0..=room).map(heavy));
    assert_eq!(world.value("reports", "robots"), room.to_string());
    assert!(world.status("reports").contains("limit of 128 MiB"));

    world.send([leaving("r0"), heavy(room)]);
    assert_eq!(world.value("reports", "refused in all"), "1");
}

#[test]
fn robots_that_came_and_went_are_forgotten() {
    let remembered = |visitors: usize, seconds_later: f64| {
        let mut world = World::settled(Settings::default(), "a>b");
        for visitor in 0..visitors {
            let id = format!("visitor{visitor}");
            world.send([alone(&id)]).run(0.06);
            world.send([leaving(&id)]).run(0.06);
        }
        world.run(seconds_later);
        let freed = allocation_counter::measure(|| drop(world.fleet));
        -freed.bytes_current
    };
    let before = remembered(0, 0.0);
    assert!(remembered(500, 0.0) > 3 * before);
    assert!(remembered(500, 15.0) < before + before / 4);
}
