//! Any reports leave a fleet with the robots whose reports were valid, and with text that is safe to show.

#![no_main]

use std::collections::BTreeSet;
use std::time::Duration;

use arbitrary::Arbitrary;
use leader_selection::analysis::Guarantee;
use leader_selection::fleet::{Fleet, NodeInfo, Now, Report, ReportedCoupling, Settings};
use leader_selection::network::Model;
use libfuzzer_sys::fuzz_target;

/// Longer than any wait before a solve.
const PAUSE: Duration = Duration::from_secs(10);

#[derive(Arbitrary, Debug)]
struct Input {
    model: u8,
    guarantee: u8,
    messages: [Vec<AnyReport>; 2],
}

#[derive(Arbitrary, Debug)]
struct AnyReport {
    id: Id,
    couplings: Vec<AnyCoupling>,
    role: u8,
    preference: f32,
    leading: bool,
    leaving: bool,
}

#[derive(Arbitrary, Debug)]
struct AnyCoupling {
    neighbor: Id,
    coefficients: Vec<Number>,
    matrix: Vec<Number>,
    pattern_only: bool,
    invertible: bool,
}

/// Without a few common ids, robots would never name each other.
#[derive(Arbitrary, Debug)]
enum Id {
    Common(u8),
    Any(String),
}

/// Without small integers, weights would never cancel.
#[derive(Arbitrary, Debug)]
enum Number {
    Small(i8),
    Any(f64),
}

fuzz_target!(|input: Input| {
    let model = model(input.model);
    let guarantee = Guarantee::ALL[usize::from(input.guarantee) % Guarantee::ALL.len()];
    let mut settings = Settings::default();
    settings.options.guarantee = guarantee;
    settings.robot_timeout = Duration::ZERO;
    let mut fleet = Fleet::new(model.clone(), settings);

    let mut present = BTreeSet::new();
    let mut now = Duration::ZERO;
    fleet.advance(Now::at(now));
    for message in &input.messages {
        let reports: Vec<_> = message.iter().map(AnyReport::report).collect();
        for report in &reports {
            if report.leaving {
                present.remove(&report.robot_id);
            } else if report.validate(&model).is_ok() {
                present.insert(report.robot_id.clone());
            }
        }
        for warning in fleet.receive(reports) {
            assert_inert(&warning.to_string());
        }
        now += PAUSE;
        fleet.advance(Now::at(now));
        fleet.run_jobs();
        assert_sound(&mut fleet, &present);
    }
});

fn model(choice: u8) -> Model {
    let identity_and_turn = [1.0, 0.0, 0.0, 1.0, 0.0, 1.0, -1.0, 0.0];
    let model = match choice % 4 {
        0 => Model::new(1, None, None),
        1 => Model::new(2, Some(&[0.0, 1.0, 0.0, 0.0]), None),
        2 => Model::new(2, None, Some(&identity_and_turn)),
        _ => Model::new(2, None, Some(&[1.0, 0.0, 0.0, 0.0])),
    };
    model.expect("these models are valid")
}

fn assert_sound(fleet: &mut Fleet, present: &BTreeSet<String>) {
    let assignment = fleet.assignment();
    let lists = assignment
        .iter()
        .flat_map(|it| [&it.leaders, &it.followers]);
    let mut assigned: Vec<_> = lists.flatten().collect();
    assigned.sort_unstable();
    assert_eq!(assigned, Vec::from_iter(present));

    if let Some(found) = fleet.take_controllability() {
        assert!(found.entropy.is_finite(), "{found:?}");
        assert!(found.margin.is_none_or(f64::is_finite), "{found:?}");
        let bounds = found.forced_states..=found.states;
        assert!(
            found.nominal_rank.is_none_or(|rank| bounds.contains(&rank)),
            "{found:?}"
        );
    }
    for row in fleet.health(&NodeInfo::default()) {
        row.messages().for_each(|message| assert_inert(&message));
        row.values.iter().for_each(|(_, value)| assert_inert(value));
    }
}

fn assert_inert(text: &str) {
    let is_active = |character: char| character.is_control() || character == '<';
    assert!(!text.contains(is_active), "{text:?}");
}

impl AnyReport {
    fn report(&self) -> Report {
        let couplings = self.couplings.iter().map(|coupling| ReportedCoupling {
            neighbor: coupling.neighbor.text(),
            coefficients: coupling.coefficients.iter().map(Number::value).collect(),
            matrix: coupling.matrix.iter().map(Number::value).collect(),
            pattern_only: coupling.pattern_only,
            invertible: coupling.invertible,
        });
        Report {
            robot_id: self.id.text(),
            couplings: couplings.collect(),
            role: self.role,
            preference: self.preference,
            leading: self.leading,
            leaving: self.leaving,
        }
    }
}

impl Id {
    fn text(&self) -> String {
        match self {
            Self::Common(number) => format!("r{}", number % 6),
            Self::Any(text) => text.clone(),
        }
    }
}

impl Number {
    fn value(&self) -> f64 {
        match *self {
            Self::Small(small) => f64::from(small % 4),
            Self::Any(any) => any,
        }
    }
}
