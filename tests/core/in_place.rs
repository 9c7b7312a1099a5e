//! A network and a proof that are changed in place equal those built from scratch.

use leader_selection::analysis::{ForcingOrder, Guarantee, holds};
use leader_selection::network::{
    Coupling, Model, Network, NetworkBuilder, Robot, RobotIndex, Weight,
};
use leader_selection::selection::{Options, select};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select as one_of};

use crate::support::families;
use crate::support::property::seeded;
use crate::support::sketch::id;

/// A model, and the couplings that its links choose from.
type Kit = (Model, Vec<Coupling>);

fn kits() -> Vec<Kit> {
    let scalar = |gain| Coupling::new(Weight::Scalar(gain));
    let matrix = |entries: [f64; 4]| Coupling::new(Weight::Matrix(entries.into()));
    let scalars = vec![scalar(1.0), scalar(-2.0), scalar(1e-12), scalar(0.0)];
    let invertible = vec![
        scalar(1.0),
        matrix([0.0, 1.0, 2.0, 0.0]),
        matrix([2.0, 1.0, 1.0, 2.0]).with_invertible(true),
    ];
    let others = [
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0],
        [0.0, 0.0, 0.0, 1.0],
        [1.0, 1.0, 0.0, 1.0],
        [2.0, 1.0, 1.0, 2.0],
        [0.0, -1.0, -1.0, 1.0],
        [9e-10, -3e-5, -3e-5, 1.0],
    ];
    let mixed = [&invertible[..], &others.map(matrix)].concat();
    let planar = |dynamics: Option<&[f64]>| Model::new(2, dynamics, None).unwrap();
    let rotations = Model::new(2, None, Some(&[1.0, 0.0, 0.0, 1.0, 0.0, 1.0, -1.0, 0.0])).unwrap();
    vec![
        (Model::default(), scalars),
        (planar(None), invertible),
        (planar(None), mixed.clone()),
        (planar(Some(&[0.0, 1.0, 0.0, 0.0])), mixed),
        (rotations, vec![scalar(1.0), matrix([1.0, 2.0, -2.0, 1.0])]),
    ]
}

/// Sets the link between two robots to one of the kit's couplings, or removes it.
type Edit = (Index, Index, Option<Index>);

fn edit() -> impl Strategy<Value = Edit> {
    (
        any::<Index>(),
        any::<Index>(),
        prop::option::weighted(0.6, any::<Index>()),
    )
}

/// The couplings as a table, `heard[listener][speaker]`.
struct Table<'a> {
    kit: &'a Kit,
    heard: Vec<Vec<Option<&'a Coupling>>>,
}

impl Table<'_> {
    /// Returns the listener.
    fn apply(&mut self, (listener, speaker, coupling): &Edit) -> usize {
        let robots = self.heard.len();
        let listener = listener.index(robots);
        let speaker = (listener + 1 + speaker.index(robots - 1)) % robots;
        self.heard[listener][speaker] = coupling.map(|choice| choice.get(&self.kit.1));
        listener
    }

    fn heard_by(&self, listener: usize) -> impl DoubleEndedIterator<Item = (usize, &Coupling)> {
        let row = self.heard[listener].iter().enumerate();
        row.filter_map(|(speaker, coupling)| Some((speaker, (*coupling)?)))
    }

    fn build(&self) -> Network {
        let mut builder = NetworkBuilder::new(self.kit.0.clone());
        for listener in 0..self.heard.len() {
            builder.robot(Robot::new(id(listener))).unwrap();
            for (speaker, coupling) in self.heard_by(listener) {
                builder.link(&id(speaker), &id(listener), coupling).unwrap();
            }
        }
        builder.build()
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_changes_give_the_network_and_the_verdict_from_scratch(
        kit in one_of(kits()),
        robots in prop_oneof![8 => 2..7usize, 1 => 30..70usize],
        start in vec(edit(), 0..40),
        rounds in vec(vec(edit(), 1..3), 1..25),
    ) {
        let mut table = Table { kit: &kit, heard: vec![vec![None; robots]; robots] };
        for edit in &start {
            table.apply(edit);
        }
        let mut network = table.build();
        let indices: Vec<RobotIndex> = network.indices().collect();
        let leaders = select(&network, &Options::default()).unwrap().robots();
        let mut order = ForcingOrder::prove(&network, &leaders).unwrap();

        for edits in &rounds {
            let (snapshot, before) = (network.clone(), table.build());
            let changed: Vec<usize> = edits.iter().map(|edit| table.apply(edit)).collect();
            for &listener in &changed {
                let links = table.heard_by(listener).rev().map(|(speaker, coupling)| {
                    (indices[speaker], kit.0.resolve(coupling).unwrap())
                });
                network.replace_links_into(indices[listener], links);
            }
            let from_scratch = table.build();
            prop_assert_eq!(&network, &from_scratch);
            prop_assert_eq!(snapshot, before);

            let is_strong = holds(&from_scratch, Guarantee::Strong, &leaders).unwrap();
            let changed = changed.iter().map(|&listener| indices[listener]);
            prop_assert_eq!(order.update(&network, changed), is_strong);
            prop_assert_eq!(ForcingOrder::prove(&network, &leaders).is_some(), is_strong);
        }
    }
}

#[test]
fn an_order_proves_nothing_about_other_robots() {
    let (line, longer) = (families::path(3).network(), families::path(4).network());
    let first = line.index_of("r1").unwrap();
    let mut order = ForcingOrder::prove(&line, &[first]).unwrap();
    assert!(!order.update(&longer, [first]));
    assert!(order.update(&line, [first]));
}
