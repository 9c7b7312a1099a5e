//! Pictures of a network and its leaders. Shape, outline and letters carry the meaning, so a
//! picture reads without colour.

mod dot;
mod layout;
mod shapes;
mod style;
mod svg;

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;

use crate::analysis::Check;
use crate::network::{Link, Network, Pattern, RobotIndex};
use style::{Emphasis, MAX_PATTERNS, Mark, Status, Stroke};

/// A network with its leaders and unproven robots marked. Robots that the links cannot tell apart
/// share a cell, and get the same letter.
///
/// ```
/// use leader_selection::analysis::check;
/// use leader_selection::files::{Drawing, NetworkFile, ReadOptions};
///
/// let fork = "from,to\nr1,r2\nr1,r3\n".as_bytes();
/// let fork = NetworkFile::from_reader(fork, "fork.csv", &ReadOptions::default())?.network;
/// let leaders = [fork.index_of("r1").unwrap()];
///
/// let drawing = Drawing::new(&fork, &leaders, &check(&fork, &leaders)).with_title("A fork");
/// assert!(drawing.to_svg().contains("<title>r2: not proven, cell A</title>"));
/// # Ok::<(), leader_selection::files::ReadError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Drawing<'a> {
    network: &'a Network,
    title: String,
    marks: Vec<Mark>,
    /// The links that are not drawn as [`Emphasis::Normal`].
    emphases: HashMap<(RobotIndex, RobotIndex), Emphasis>,
    positions: Option<&'a [[f64; 3]]>,
}

/// One line in the picture, for a link or for two opposite links that look the same.
struct Edge {
    ends: [RobotIndex; 2],
    stroke: Stroke,
    /// The opposite link has a line of its own: its pattern differs, or just one is ignored.
    has_opposite: bool,
}

impl<'a> Drawing<'a> {
    /// Marks the robots as `check` found them for these `leaders`.
    pub fn new(network: &'a Network, leaders: &[RobotIndex], check: &Check) -> Self {
        let mut marks = vec![Mark::default(); network.robot_count()];
        let shared = check.cells.iter().filter(|cell| cell.len() > 1);
        for (place, cell) in shared.enumerate() {
            for robot in cell {
                marks[robot.get()].cell = Some(place);
            }
        }
        let drawing = Self {
            network,
            title: String::new(),
            marks,
            emphases: HashMap::new(),
            positions: None,
        };
        let drawing = drawing.with_status(&check.unforced, Status::Unproven);
        drawing.with_status(leaders, Status::Leader)
    }

    /// Puts one line of text above the picture.
    #[must_use]
    pub fn with_title(self, title: &str) -> Self {
        let title = crate::text::printable(title);
        Self { title, ..self }
    }

    /// Draws these links, given as `(from, to)`, in bold.
    #[must_use]
    pub fn with_critical_links(self, links: &[(RobotIndex, RobotIndex)]) -> Self {
        self.with_emphasis(links, Emphasis::Critical)
    }

    /// Draws these links, given as `(from, to)`, faintly: a leader budget ignores them.
    ///
    /// Give [`Self::new`] the whole network, and the check of the network without these links.
    #[must_use]
    pub fn with_ignored_links(self, links: &[(RobotIndex, RobotIndex)]) -> Self {
        self.with_emphasis(links, Emphasis::Ignored)
    }

    /// Draws these links, given as `(from, to)`, boldest: the proof runs along them from the
    /// leaders. A link that is named in several calls is drawn as the last call says.
    #[must_use]
    pub fn with_chain_links(self, links: &[(RobotIndex, RobotIndex)]) -> Self {
        self.with_emphasis(links, Emphasis::Chain)
    }

    /// Marks the robots that would fix a failed leader set if they led too.
    #[must_use]
    pub fn with_leaders_to_add(self, robots: &[RobotIndex]) -> Self {
        self.with_status(robots, Status::ToAdd)
    }

    /// Draws the robots as seen from above, given the x, y and z of each in order. Without a
    /// position for every robot, they are laid out by their links.
    #[must_use]
    pub fn with_positions(self, positions: &'a [[f64; 3]]) -> Self {
        let positions = Some(positions).filter(|all| all.len() == self.marks.len());
        Self { positions, ..self }
    }

    /// Lays the robots out and draws them. This takes seconds for a few thousand robots.
    pub fn to_svg(&self) -> String {
        svg::document(self)
    }

    /// Describes the picture for Graphviz, which lays it out.
    pub fn to_dot(&self) -> String {
        dot::document(self)
    }

    fn with_status(mut self, robots: &[RobotIndex], status: Status) -> Self {
        for robot in robots {
            self.marks[robot.get()].status = status;
        }
        self
    }

    fn with_emphasis(mut self, links: &[(RobotIndex, RobotIndex)], emphasis: Emphasis) -> Self {
        self.emphases.extend(links.iter().map(|&it| (it, emphasis)));
        self
    }

    fn has_status(&self, status: Status) -> bool {
        self.marks.iter().any(|mark| mark.status == status)
    }

    fn has_cells(&self) -> bool {
        self.marks.iter().any(|mark| mark.cell.is_some())
    }

    /// What each kind of dash stands for. Empty if all links are drawn alike.
    fn pattern_names(&self) -> Vec<String> {
        let name = |pattern: &Pattern| match &pattern.layers().map(|it| it + 1).collect_vec()[..] {
            [only] => format!("layer {only}"),
            few @ [_, _, ..] if few.len() <= 6 => format!("layers {}", few.iter().join(", ")),
            many => format!("{} layers", many.len()),
        };
        match self.network.patterns().len() {
            2..=MAX_PATTERNS => self.network.patterns().iter().map(name).collect(),
            _ => Vec::new(),
        }
    }

    /// In the order of drawing.
    fn edges(&self) -> Vec<Edge> {
        let shows_patterns = !self.pattern_names().is_empty();
        let stroke = |link: &Link| Stroke {
            pattern: link.pattern.get() * usize::from(shows_patterns),
            emphasis: *(self.emphases.get(&(link.from, link.to))).unwrap_or(&Emphasis::Normal),
            has_head: true,
        };
        let links = self
            .network
            .links()
            .map(|it| ([it.from, it.to], stroke(it)));
        let links: BTreeMap<_, _> = links.collect();
        let look = |stroke: &Stroke| (stroke.pattern, stroke.emphasis == Emphasis::Ignored);
        let mut edges = Vec::new();
        for (&ends @ [from, to], &(mut stroke)) in &links {
            let back = links.get(&[to, from]);
            let has_opposite = back.is_some_and(|back| look(back) != look(&stroke));
            if let Some(back) = back.filter(|_| !has_opposite) {
                (stroke.emphasis, stroke.has_head) = (stroke.emphasis.max(back.emphasis), false);
            }
            if stroke.has_head || from < to {
                edges.push(Edge {
                    ends,
                    stroke,
                    has_opposite,
                });
            }
        }
        edges.sort_by_key(|edge| edge.stroke.emphasis);
        edges
    }
}
