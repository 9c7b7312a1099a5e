//! What a picture says about each robot and link, and the colours that go with it.

use strum::{Display, VariantArray};

/// The most patterns that dashes can tell apart. With more, all links look alike.
pub const MAX_PATTERNS: usize = 4;

/// What is shown of a robot, beside its id.
#[derive(Debug, Clone, Copy, Default)]
pub struct Mark {
    pub status: Status,
    /// Its place among the cells that have several robots.
    pub cell: Option<usize>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Display, VariantArray)]
pub enum Status {
    #[strum(to_string = "leader")]
    Leader,
    #[strum(to_string = "leader to add")]
    ToAdd,
    #[default]
    #[strum(to_string = "proven follower")]
    Forced,
    #[strum(to_string = "not proven")]
    Unproven,
}

/// How a link is drawn.
#[derive(Clone, Copy)]
pub struct Stroke {
    /// Below [`MAX_PATTERNS`].
    pub pattern: usize,
    pub emphasis: Emphasis,
    /// A link both ways has no arrowhead.
    pub has_head: bool,
}

/// How much a link stands out. Later ones are drawn on top.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emphasis {
    Ignored,
    Normal,
    Critical,
    Chain,
}

impl Status {
    /// The colours of its inside, its outline and its text.
    pub const fn colours(self) -> [&'static str; 3] {
        match self {
            Self::Leader => ["#173f73", "#173f73", "#ffffff"],
            Self::ToAdd => ["#cfe2fa", "#173f73", "#1b2229"],
            Self::Forced => ["#ffffff", "#44505c", "#1b2229"],
            Self::Unproven => ["#ffe8cc", "#b34700", "#1b2229"],
        }
    }
}

impl Emphasis {
    /// The ones that the key explains: how each looks, and what it means.
    pub const EXPLAINED: [(Self, &'static str, &'static str); 3] = [
        (Self::Chain, "thick", "chain from a leader"),
        (Self::Critical, "bold", "critical link"),
        (Self::Ignored, "faint", "ignored link"),
    ];

    /// The colour and the width of the line.
    pub const fn pen(self) -> (&'static str, f64) {
        match self {
            Self::Ignored => ("#d3d9df", 0.7),
            Self::Normal => ("#7d8996", 1.0),
            Self::Critical => ("#1b2229", 2.5),
            Self::Chain => ("#1f5fb0", 3.5),
        }
    }
}

/// A to Z, then AA, AB and so on.
pub fn cell_name(place: usize) -> String {
    let letter = char::from(b'A' + (place % 26) as u8);
    match place / 26 {
        0 => letter.to_string(),
        rest => format!("{}{letter}", cell_name(rest - 1)),
    }
}
