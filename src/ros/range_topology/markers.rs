//! The fleet as RViz markers. Roles differ in shape as well as in colour.

use std::collections::BTreeSet;

use nalgebra::{Point3, Vector3};
use r2r::geometry_msgs::msg::{Point, Vector3 as Scale};
use r2r::leader_selection::msg::LeaderAssignment;
use r2r::std_msgs::msg::{ColorRGBA, Header};
use r2r::visualization_msgs::msg::{Marker, MarkerArray};

use crate::formation::{Estimate, Plan};

/// Metres. Large enough to enclose a small robot's own model.
const ROBOT_SIZE: f64 = 0.35;

/// How far along a one-way link its arrow reaches, so that the listener does not hide the head.
const ARROW_REACH: f64 = 0.8;

const CUBE: i32 = Marker::CUBE as i32;
const SPHERE: i32 = Marker::SPHERE as i32;
const DISC: i32 = Marker::CYLINDER as i32;
const TEXT: i32 = Marker::TEXT_VIEW_FACING as i32;
const LINES: i32 = Marker::LINE_LIST as i32;
const ARROW: i32 = Marker::ARROW as i32;

const GREY: [f32; 3] = [0.6, 0.6, 0.6];
const FAINT: [f32; 3] = [0.45, 0.25, 0.25];

/// A marker's namespace, shape, colour and scale.
type Style = (&'static str, i32, [f32; 3], [f64; 3]);

const LEADER: Style = ("leaders", CUBE, [0.95, 0.5, 0.1], [ROBOT_SIZE; 3]);
const FOLLOWER: Style = ("followers", SPHERE, [0.2, 0.55, 0.9], [ROBOT_SIZE; 3]);
const UNASSIGNED: Style = ("unassigned", SPHERE, GREY, [0.2; 3]);
const OUT_OF_REACH: Style = ("out_of_reach", DISC, [0.9, 0.1, 0.1], [0.7, 0.7, 0.02]);
const LOST: Style = ("position_unknown", DISC, [0.9, 0.8, 0.1], [0.5, 0.5, 0.04]);
const LABEL: Style = ("labels", TEXT, [1.0; 3], [0.0, 0.0, 0.2]);
const BOTH_WAYS: Style = ("links", LINES, GREY, [0.03, 0.0, 0.0]);
const ONE_WAY: Style = ("links", ARROW, GREY, [0.03, 0.1, 0.12]);
const IGNORED_BOTH_WAYS: Style = ("ignored_links", LINES, FAINT, [0.008, 0.0, 0.0]);
const IGNORED_ONE_WAY: Style = ("ignored_links", ARROW, FAINT, [0.008, 0.04, 0.06]);

/// Speaker and listener.
type Links<'a> = BTreeSet<(&'a String, &'a String)>;

struct Drawing<'a> {
    header: &'a Header,
    markers: Vec<Marker>,
}

/// Replaces the last drawing. With no assignment, no robot has a role.
pub fn draw(
    estimate: &Estimate,
    assignment: Option<&LeaderAssignment>,
    in_force: &Plan,
    header: &Header,
) -> MarkerArray {
    let clear = Marker {
        header: header.clone(),
        action: Marker::DELETEALL as i32,
        ..Default::default()
    };
    let markers = vec![clear];
    let mut drawing = Drawing { header, markers };
    let nobody = LeaderAssignment::default();
    for (robot, pose) in &estimate.poses.robots {
        drawing.add_robot(robot, pose.position, assignment.unwrap_or(&nobody));
        if estimate.poses.faults.contains_key(robot) {
            drawing.add(LOST, pose.position);
        }
    }
    let (used, ignored): (Links, Links) = (estimate.reports.iter())
        .flat_map(|report| report.neighbors.iter().map(|it| (&it.robot, &report.robot)))
        .partition(|(speaker, listener)| in_force.uses(speaker, listener));
    drawing.add_links(estimate, &used, [BOTH_WAYS, ONE_WAY]);
    drawing.add_links(estimate, &ignored, [IGNORED_BOTH_WAYS, IGNORED_ONE_WAY]);
    let markers = drawing.markers;
    MarkerArray { markers }
}

impl Drawing<'_> {
    fn add_robot(&mut self, robot: &String, at: Point3<f64>, assignment: &LeaderAssignment) {
        let body = if assignment.leaders.contains(robot) {
            LEADER
        } else if assignment.followers.contains(robot) {
            FOLLOWER
        } else {
            UNASSIGNED
        };
        self.add(body, at);
        if assignment.out_of_reach.contains(robot) {
            self.add(OUT_OF_REACH, at);
        }
        self.add(LABEL, at + Vector3::z() * ROBOT_SIZE).text = robot.clone();
    }

    fn add_links(&mut self, estimate: &Estimate, links: &Links, [both_ways, one_way]: [Style; 2]) {
        let mut lines = Vec::new();
        for &(speaker, listener) in links {
            let [from, to] = [speaker, listener].map(|robot| estimate.poses.robots[robot].position);
            if !links.contains(&(listener, speaker)) {
                let head = from.lerp(&to, ARROW_REACH);
                self.add(one_way, Point3::origin()).points = vec![point(from), point(head)];
            } else if speaker < listener {
                lines.extend([point(from), point(to)]);
            }
        }
        // RViz takes a list with no points for a mistake.
        if !lines.is_empty() {
            self.add(both_ways, Point3::origin()).points = lines;
        }
    }

    fn add(&mut self, style: Style, at: Point3<f64>) -> &mut Marker {
        let ((namespace, shape, [r, g, b], [x, y, z]), id) = (style, self.markers.len());
        let mut marker = Marker {
            header: self.header.clone(),
            ns: namespace.into(),
            id: id as i32,
            type_: shape,
            scale: Scale { x, y, z },
            color: ColorRGBA { r, g, b, a: 1.0 },
            ..Default::default()
        };
        marker.pose.position = point(at);
        marker.pose.orientation.w = 1.0;
        self.markers.push(marker);
        &mut self.markers[id]
    }
}

fn point(at: Point3<f64>) -> Point {
    let [x, y, z] = at.into();
    Point { x, y, z }
}
