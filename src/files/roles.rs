//! Roles, as files spell them.

use strum::VariantNames;

use super::{Fault, Notes, Result};
use crate::network::Role;
use crate::text::{choices_hint, closest, quoted};

pub fn parse(text: &str, line: usize) -> Result<Role> {
    text.trim().to_lowercase().parse().map_err(|_| {
        let hint = choices_hint(text, Role::VARIANTS);
        Fault::new(line, format!("unknown role {}{hint}", quoted(text)))
    })
}

/// Whether another program's `role` attribute means what ours does, given all its values.
///
/// If none comes close to one of our roles, the attribute is the user's own, and gets a note.
pub fn are_ours<'a>(values: impl Iterator<Item = &'a str>, notes: &mut Notes) -> bool {
    let mut values = values.peekable();
    let is_used = values.peek().is_some();
    let are_ours = values.any(|it| closest(it.trim(), Role::VARIANTS.iter().copied()).is_some());
    if is_used && !are_ours {
        notes.add(&format!(
            "the attribute `role` was skipped, since none of its values is one of {}",
            Role::VARIANTS.join(", ")
        ));
    }
    are_ours
}
