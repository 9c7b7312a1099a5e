//! Pictures of a network and its leaders. Shape, outline and letters carry the meaning, so a
//! picture reads without colour.

mod dot;
mod layout;
mod legend;
mod shapes;
mod style;
mod svg;

use std::collections::HashMap;

use crate::analysis::Check;
use crate::network::{Link, Network, RobotIndex};
use style::{Emphasis, Mark, Standing, cell_name};

/// The most patterns that dashes can tell apart. With more, all links look alike.
const MAX_PATTERNS: usize = 4;

/// A network with its leaders, shared cells and unproven robots marked.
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

/// One stroke, for a link or for two opposite links of one pattern.
#[derive(Clone, Copy)]
struct Edge {
    from: RobotIndex,
    to: RobotIndex,
    way: Way,
    /// Below [`MAX_PATTERNS`].
    pattern: usize,
    emphasis: Emphasis,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    One,
    Both,
    /// The opposite link has a stroke of its own: its pattern differs, or just one is ignored.
    Opposed,
}

impl<'a> Drawing<'a> {
    /// Marks the robots as `check` found them for these `leaders`.
    pub fn new(network: &'a Network, leaders: &[RobotIndex], check: &Check) -> Self {
        let mut marks = vec![Mark::new(Standing::Forced); network.robot_count()];
        for (robots, standing) in [
            (&check.unforced[..], Standing::Unproven),
            (leaders, Standing::Leader),
        ] {
            for robot in robots {
                marks[robot.get()].standing = standing;
            }
        }
        let shared = check.cells.iter().filter(|cell| cell.len() > 1);
        for (place, cell) in shared.enumerate() {
            for robot in cell {
                marks[robot.get()].cell = Some(place);
            }
        }
        Self {
            network,
            title: String::new(),
            marks,
            emphases: HashMap::new(),
            positions: None,
        }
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
    pub fn with_leaders_to_add(mut self, robots: &[RobotIndex]) -> Self {
        for robot in robots {
            self.marks[robot.get()].standing = Standing::ToAdd;
        }
        self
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

    fn with_emphasis(mut self, links: &[(RobotIndex, RobotIndex)], emphasis: Emphasis) -> Self {
        self.emphases
            .extend(links.iter().map(|&ends| (ends, emphasis)));
        self
    }

    fn emphasis(&self, from: RobotIndex, to: RobotIndex) -> Emphasis {
        *self.emphases.get(&(from, to)).unwrap_or(&Emphasis::Normal)
    }

    /// What each kind of dash stands for. Empty if all links are drawn alike.
    fn pattern_names(&self) -> Vec<String> {
        let patterns = self.network.patterns();
        if !(2..=MAX_PATTERNS).contains(&patterns.len()) {
            return Vec::new();
        }
        let names = patterns.iter().map(|pattern| {
            let layers = pattern.layers().map(|layer| (layer + 1).to_string());
            match &layers.collect::<Vec<_>>()[..] {
                [only] => format!("layer {only}"),
                few @ [_, _, ..] if few.len() <= 6 => format!("layers {}", few.join(", ")),
                many => format!("{} layers", many.len()),
            }
        });
        names.collect()
    }

    /// The strokes in the order of drawing.
    fn edges(&self) -> Vec<Edge> {
        let shows_patterns = !self.pattern_names().is_empty();
        let pattern = |link: &Link| link.pattern.get() * usize::from(shows_patterns);
        let links = self.network.links();
        let links: Vec<_> = links.map(|it| ((it.from, it.to), pattern(it))).collect();
        let edges = links.iter().filter_map(|&((from, to), pattern)| {
            let (forth, back) = (self.emphasis(from, to), self.emphasis(to, from));
            let is_half_ignored = (forth == Emphasis::Ignored) != (back == Emphasis::Ignored);
            let way = match links.binary_search_by_key(&(to, from), |&(ends, _)| ends) {
                Err(_) => Way::One,
                Ok(opposite) if links[opposite].1 != pattern || is_half_ignored => Way::Opposed,
                Ok(_) if from < to => Way::Both,
                Ok(_) => return None,
            };
            let emphasis = if way == Way::Both {
                forth.max(back)
            } else {
                forth
            };
            Some(Edge {
                from,
                to,
                way,
                pattern,
                emphasis,
            })
        });
        let mut edges: Vec<_> = edges.collect();
        edges.sort_by_key(|edge| edge.emphasis);
        edges
    }
}
