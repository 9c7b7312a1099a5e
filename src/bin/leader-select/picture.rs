//! `--draw`.

use std::path::PathBuf;
use std::str::FromStr;

use leader_selection::files::Drawing;
use leader_selection::network::Network;

use crate::failure::Failure;
use crate::findings::Findings;
use crate::{output, text};

/// A larger picture takes long to lay out, and nobody could read it.
pub const MAX_SVG_ROBOTS: usize = 2000;

/// A file to draw in.
#[derive(Clone)]
pub struct Picture {
    path: PathBuf,
    is_svg: bool,
}

impl FromStr for Picture {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let path = output::file_to_write(name, &["svg", "dot", "gv"])?;
        let is_svg = output::has_extension(&path, "svg");
        Ok(Self { path, is_svg })
    }
}

impl Picture {
    pub fn require_room_for(&self, network: &Network) -> Result<(), Failure> {
        match network.robot_count() {
            robots if self.is_svg && robots > MAX_SVG_ROBOTS => {
                Err(Failure::TooLargeToDraw(robots))
            }
            _ => Ok(()),
        }
    }

    pub fn draw(&self, drawing: &Drawing) -> Result<(), Failure> {
        match self.is_svg {
            true => output::file(&self.path, &drawing.to_svg()),
            false => output::file(&self.path, &drawing.to_dot()),
        }
    }
}

/// `network` is that of the findings, or the same with the links that a budget ignores.
pub fn drawing<'a>(network: &'a Network, findings: &Findings) -> Drawing<'a> {
    let critical = findings.fragility.as_ref();
    Drawing::new(network, &findings.leaders, &findings.check)
        .with_title(&text::caption(findings))
        .with_critical_links(critical.map_or(&[], |found| &found.links))
}
