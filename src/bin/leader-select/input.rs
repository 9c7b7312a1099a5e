//! Turns the arguments into a network and its leaders.

use std::io;
use std::path::Path;

use leader_selection::files::NetworkFile;
use leader_selection::network::{Network, RobotIndex};
use leader_selection::text::{did_you_mean, quoted};

use crate::arguments::Source;
use crate::failure::Failure;
use crate::output;

/// A larger picture takes long to lay out, and nobody could read it.
pub const MAX_SVG_ROBOTS: usize = 2000;

/// Reads the network, and passes the reader's notes on to the user. Refuses a network that is too
/// large for the `picture` that will be drawn.
pub fn read(source: &Source, picture: Option<&Path>) -> Result<NetworkFile, Failure> {
    let options = source.options();
    let file = if source.file.as_os_str() == "-" {
        NetworkFile::from_reader(io::stdin().lock(), "standard input", &options)
    } else {
        NetworkFile::read(&source.file, &options)
    }?;
    file.notes.iter().for_each(output::note);
    let draws_svg = picture.is_some_and(|path| output::has_extension(path, "svg"));
    match file.network.robot_count() {
        0 => Err(Failure::NoRobots),
        robots if draws_svg && robots > MAX_SVG_ROBOTS => Err(Failure::TooLargeToDraw(robots)),
        _ => Ok(file),
    }
}

/// The robots that `lists` name, in order and once each.
pub fn leaders(network: &Network, lists: &[String]) -> Result<Vec<RobotIndex>, Failure> {
    let mut leaders = Vec::new();
    for list in lists {
        // An id may have a comma of its own.
        if let Some(robot) = network.index_of(list) {
            leaders.push(robot);
            continue;
        }
        for name in list.split(',').filter(|name| !name.trim().is_empty()) {
            leaders.push(robot_named(network, name)?);
        }
    }
    leaders.sort_unstable();
    leaders.dedup();
    Ok(leaders)
}

fn robot_named(network: &Network, name: &str) -> Result<RobotIndex, Failure> {
    let ids = network.robots().iter().map(|robot| robot.id.as_str());
    let trimmed = name.trim();
    let found = network.index_of(name).or_else(|| network.index_of(trimmed));
    found.ok_or_else(|| Failure::UnknownLeader {
        name: quoted(trimmed),
        suggestion: did_you_mean(trimmed, ids),
    })
}
