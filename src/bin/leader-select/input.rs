//! Turns the arguments into a network and its leaders.

use std::io;

use leader_selection::files::NetworkFile;
use leader_selection::network::{Network, RobotIndex};
use leader_selection::text::{did_you_mean, quoted};

use crate::arguments::Source;
use crate::failure::Failure;
use crate::output;
use crate::picture::Picture;

/// Reads the network, and passes the reader's notes on to the user.
pub fn read(source: &Source, picture: Option<&Picture>) -> Result<NetworkFile, Failure> {
    let options = source.options();
    let file = if source.file.as_os_str() == "-" {
        NetworkFile::from_reader(io::stdin().lock(), "standard input", &options)
    } else {
        NetworkFile::read(&source.file, &options)
    }?;
    file.notes.iter().for_each(output::note);
    if file.network.robot_count() == 0 {
        return Err(Failure::NoRobots);
    }
    if let Some(picture) = picture {
        picture.require_room_for(&file.network)?;
    }
    Ok(file)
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
    let found = network.index_of(name);
    let name = name.trim();
    found
        .or_else(|| network.index_of(name))
        .ok_or_else(|| Failure::UnknownLeader {
            name: quoted(name),
            suggestion: did_you_mean(name, ids),
        })
}
