use leader_selection::formation::{Pose, Poses, Radio, RangeLinks};
use proptest::prelude::*;

use crate::reading::{Reading, read_with};

fn within(range: f64, text: &str) -> Reading {
    read_with(text, |options| options.range = Some(range))
}

#[test]
fn positions_read_however_their_columns_are_named() {
    for text in [
        "id,x,y\na,0,0\nb,1.5,0\nc,1.5,2\n",
        "Hall 3\nY (m);X (m);Robot ID;battery\n0;0;a;9\n0;1,5;b;9\n2;1,5;c;9\n",
        ",pos_x,pos_y,name\n0,0,0,a\n1,1.5,0,b\n2,1.5,2,c\n",
        "# name x y\nc 1.5 2\na 0 0\nb 1.5 0\n",
        "a 0 0 0\nb 1.5 0 0\nc 1.5 2 0\n",
    ] {
        let reading = within(1.5, text);
        reading
            .has_links("a>b 1, b>a 1")
            .has_robots(&["a", "b", "c"]);
        assert_eq!(reading.file().positions[2], [1.5, 2.0, 0.0]);
    }
    within(1.0, "P = [0 0; 0 1; 5 5];")
        .has_links("0>1 1, 1>0 1")
        .notes("read as x, y, and the robots numbered from 0");
}

#[test]
fn what_is_not_one_position_for_each_robot_is_refused() {
    within(1.0, "id,x,y\na,0,0\na,1,0\n").fails(3, "second position");
    within(1.0, "id,x,y\na,0,0\nb,1\n").fails(3, "a coordinate");
    within(1.0, "id,x,y\na,0,0\nb,1,5,0\n").fails(3, "more cells");
    within(1.0, "id,x,y\na,0,0\nb,1e13,0\n").fails(3, "limit");
    within(1.0, "id,lat,lon\na,48.1,11.5\n").fails(1, "in metres");
    within(1.0, "1 0 0\n2 0 1\n").fails(1, "id, x, y or x, y, z");
    within(1.0, "from,to\na,b\n").fails(1, "holds links");
    within(1.0, "id,x,y\na,n/a,0\n").fails(2, "`n/a`");
    within(1.0, "id,x,y\na,1,0\nTotal,1,0\n").fails(3, "summary");
    within(1.0, "links: []").fails(0, "table of positions");
    within(-1.0, "x,y\n0,0\n").fails(0, "above zero");
}

proptest! {
    #![proptest_config(crate::reading::seeded())]

    /// Tenths put many robots at the very edge of the range, where rounding decides.
    #[test]
    fn links_are_those_of_range_topology(
        tenths in prop::collection::vec(prop::array::uniform3(-6..6), 1..30),
        range in 1..8,
    ) {
        let (mut text, mut poses) = ("id,x,y,z\n".to_owned(), Poses::default());
        for (robot, tenths) in tenths.iter().enumerate() {
            let [x, y, z] = tenths.map(|tenths: i32| f64::from(tenths) / 10.0);
            text += &format!("r{robot},{x},{y},{z}\n");
            let pose = Pose {
                position: [x, y, z].into(),
                orientation: None,
                body_frame: String::new(),
                source_frame: String::new(),
                source_rotation: nalgebra::UnitQuaternion::identity(),
            };
            poses.robots.insert(format!("r{robot}"), pose);
        }
        let range = f64::from(range) / 10.0;
        let mut live = RangeLinks::default();
        live.update(&Radio { range, hysteresis: 0.0, nearest: None }, &poses);

        let reading = within(range, &text);
        let network = &reading.file().network;
        for robot in network.indices() {
            let mut heard: Vec<_> = network.links_into(robot).map(|it| network.id(it.from)).collect();
            heard.sort_unstable();
            prop_assert_eq!(heard, live.heard_by(network.id(robot)).collect::<Vec<_>>());
        }
    }
}
