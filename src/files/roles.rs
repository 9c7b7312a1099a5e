//! Roles, as files spell them.

use super::assembly::Assembly;
use super::error::{Fault, Result};
use crate::network::Role;
use crate::text::{choices_hint, closest, quoted};

pub fn parse_role(text: &str, line: usize) -> Result<Role> {
    text.trim().to_lowercase().parse().map_err(|_| {
        let hint = choices_hint(text, &names());
        Fault::at(line, format!("unknown role {}{hint}", quoted(text)))
    })
}

/// Whether another program's `role` attribute means what ours does, given all its values.
///
/// If none comes close to one of our roles, the attribute is the user's own, and gets a note.
pub fn are_ours<'a>(values: impl Iterator<Item = &'a str>, assembly: &mut Assembly) -> bool {
    let mut values = values.peekable();
    let is_used = values.peek().is_some();
    let are_ours = values.any(|value| closest(value.trim(), names()).is_some());
    if is_used && !are_ours {
        assembly.notes.add(&format!(
            "the attribute `role` was skipped, since none of its values is one of {}",
            names().join(", ")
        ));
    }
    are_ours
}

fn names() -> Vec<&'static str> {
    Role::ALL.iter().map(|role| role.name()).collect()
}
