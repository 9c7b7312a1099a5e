//! What a picture says about each robot and link, and the colours that go with it.

#[derive(Debug, Clone, Copy)]
pub struct Mark {
    pub standing: Standing,
    /// Its place among the cells that have several robots.
    pub cell: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Leader,
    ToAdd,
    Forced,
    Unproven,
}

/// How much a link stands out. Later ones are drawn on top.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Emphasis {
    Ignored,
    Normal,
    Critical,
    Chain,
}

impl Mark {
    pub const fn new(standing: Standing) -> Self {
        Self {
            standing,
            cell: None,
        }
    }
}

impl Standing {
    pub const ALL: [Self; 4] = [Self::Leader, Self::ToAdd, Self::Forced, Self::Unproven];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Leader => "leader",
            Self::ToAdd => "leader to add",
            Self::Forced => "proven follower",
            Self::Unproven => "not proven",
        }
    }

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
