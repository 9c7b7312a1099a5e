//! `--draw`.

use std::fs;
use std::path::PathBuf;
use std::str::FromStr;

use leader_selection::files::Drawing;
use leader_selection::network::{Network, RobotIndex};
use leader_selection::text::quoted;

use crate::failure::Failure;
use crate::findings::Findings;
use crate::text;

/// A larger picture takes long to lay out, and nobody could read it.
pub const MAX_SVG_ROBOTS: usize = 2000;

/// A file to draw in.
#[derive(Clone)]
pub struct Picture {
    path: PathBuf,
    is_svg: bool,
}

impl FromStr for Picture {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let path = PathBuf::from(name);
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_svg = match extension.to_str() {
            Some("svg") => true,
            Some("dot" | "gv") => false,
            _ => return Err("the name must end in .svg, .dot or .gv"),
        };
        // Better now than after a long search.
        match path.parent() {
            Some(folder) if !folder.join(".").is_dir() => Err("there is no such folder"),
            _ => Ok(Self { path, is_svg }),
        }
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

    pub fn draw(
        &self,
        findings: &Findings,
        positions: &[[f64; 3]],
        to_add: &[RobotIndex],
    ) -> Result<(), Failure> {
        let critical = findings.fragility.as_ref();
        let drawing = Drawing::new(&findings.network, &findings.leaders, &findings.check)
            .with_title(&text::caption(findings))
            .with_positions(positions)
            .with_leaders_to_add(to_add)
            .with_critical_links(critical.map_or(&[], |found| &found.links));
        let content = match self.is_svg {
            true => drawing.to_svg(),
            false => drawing.to_dot(),
        };
        fs::write(&self.path, content).map_err(|cause| Failure::Write {
            target: quoted(&self.path.to_string_lossy()),
            cause,
        })
    }
}
