//! A robot, its id and the order of ids.

use std::cmp::Ordering;

use strum::{Display, VariantArray, VariantNames};

use super::{NetworkError, choice};

/// The longest robot id, in bytes of UTF-8.
pub const MAX_ID_BYTES: usize = 256;

/// A robot's place in its [`Network`](super::Network), which numbers robots in [`natural_order`].
///
/// An index means nothing in another network, and using it there may panic.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RobotIndex(pub(super) u32);

impl RobotIndex {
    pub(crate) const fn new(position: usize) -> Self {
        Self(position as u32)
    }

    /// The position in [`Network::robots`](super::Network::robots).
    pub const fn get(self) -> usize {
        self.0 as usize
    }
}

/// What a robot is permitted to be.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Display, VariantArray, VariantNames)]
#[strum(serialize_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// May be a leader or a follower.
    #[default]
    Any,
    /// Must lead.
    Leader,
    /// May not lead.
    Follower,
}

choice!(Role, "role");

/// One member of the formation.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Robot {
    /// Its name, which is text even where it looks like a number.
    pub id: String,
    /// Whether it must, may or may not lead.
    pub role: Role,
    /// The higher one wins a tie.
    pub preference: f32,
}

impl Robot {
    /// A robot with [`Role::Any`] and a preference of zero.
    pub fn new(id: impl Into<String>) -> Self {
        Self {
            id: id.into(),
            role: Role::Any,
            preference: 0.0,
        }
    }

    /// Sets [`Self::role`].
    #[must_use]
    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// Sets [`Self::preference`].
    #[must_use]
    pub fn with_preference(self, preference: f32) -> Self {
        Self { preference, ..self }
    }
}

/// Accepts an id that a terminal, a log and an HTML view can all show as it is.
///
/// # Errors
///
/// The id is blank, is longer than [`MAX_ID_BYTES`], or has `<`, `>` or a control character.
pub fn validate_id(id: &str) -> Result<(), NetworkError> {
    if id.len() > MAX_ID_BYTES {
        Err(NetworkError::IdTooLong(id.len()))
    } else if id.chars().any(is_forbidden) {
        Err(NetworkError::ForbiddenCharacter(id.to_owned()))
    } else if id.trim().is_empty() {
        Err(NetworkError::EmptyId)
    } else {
        Ok(())
    }
}

fn is_forbidden(character: char) -> bool {
    let breaks_or_reorders_lines =
        matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_not_text = matches!(character, '\u{feff}' | '\u{fffe}' | '\u{ffff}');
    character.is_control()
        || matches!(character, '<' | '>')
        || breaks_or_reorders_lines
        || is_not_text
}

/// Orders ids as a person would: a run of digits counts as its number, so `r2` precedes `r10`.
///
/// Different ids never compare equal: `007` precedes `7`.
pub fn natural_order(left: &str, right: &str) -> Ordering {
    let (mut a, mut b) = (left.as_bytes(), right.as_bytes());
    while let (Some(x), Some(y)) = (a.first(), b.first()) {
        let order = if x.is_ascii_digit() && y.is_ascii_digit() {
            let (m, n) = (take_number(&mut a), take_number(&mut b));
            m.len().cmp(&n.len()).then_with(|| m.cmp(n))
        } else {
            (a, b) = (&a[1..], &b[1..]);
            x.cmp(y)
        };
        if order.is_ne() {
            return order;
        }
    }
    a.len().cmp(&b.len()).then_with(|| left.cmp(right))
}

/// Removes the leading digits from `text`, and returns them without leading zeros.
fn take_number<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let zeros = text.iter().take_while(|&&byte| byte == b'0').count();
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let number = &text[zeros..digits];
    *text = &text[digits..];
    number
}
