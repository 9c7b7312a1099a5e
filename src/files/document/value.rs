//! Reads a value as the type that its key needs, with errors that name the key.

use itertools::Itertools;

use super::tree::Value;
use crate::files::{Fault, Result, is_number, number, refuse};
use crate::text::{choices_hint, quoted};

impl<'a> Value<'a> {
    /// The fields of a map, in the order of `keys`. Any other key is an error.
    pub fn fields<const N: usize>(self, keys: [&'static str; N]) -> Result<[Option<Self>; N]> {
        if !self.is_map() {
            return Err(self.expected(&format!("a map with keys among {}", keys.join(", "))));
        }
        let (mut fields, mut inherited) = ([None; N], [None; N]);
        for (key, value) in self.entries() {
            let name = key.scalar().unwrap_or_default();
            if let Some(slot) = keys.iter().position(|&known| known == name) {
                if fields[slot].replace(value.under(keys[slot])).is_some() {
                    refuse!(key.line, "the key `{name}` is given twice");
                }
            } else if name == "<<" {
                for source in value.list().map_or(vec![value], Iterator::collect) {
                    inherited = first_of(inherited, source.under("<<").fields(keys)?);
                }
            } else if !name.starts_with("x-") {
                let hint = key_hint(name, &keys);
                refuse!(key.line, "unknown key {}{hint}", quoted(name));
            }
        }
        Ok(first_of(fields, inherited))
    }

    /// One field of a map that may have any other keys.
    pub fn get(self, key: &'static str) -> Option<Self> {
        let found = self.entries().find(|(name, _)| name.scalar() == Some(key));
        found.map(|(_, value)| value.under(key))
    }

    pub fn require(self, key: &'static str) -> Result<Self> {
        let missing = || self.fault(format!("this entry of `{}` has no `{key}`", self.key));
        self.get(key).ok_or_else(missing)
    }

    /// Whether the value says anything. Only as an id is YAML's `null` a word like any other.
    pub fn is_set(&self) -> bool {
        !self.is_empty() && !matches!(self.scalar(), Some("null" | "Null" | "NULL" | "~"))
    }

    pub fn text(self) -> Result<&'a str> {
        self.scalar().ok_or_else(|| self.expected("a name"))
    }

    pub fn flag(self) -> Result<bool> {
        match self.scalar().map(str::to_ascii_lowercase).as_deref() {
            Some("true" | "yes" | "y" | "on") => Ok(true),
            Some("false" | "no" | "n" | "off") => Ok(false),
            _ => Err(self.expected("true or false")),
        }
    }

    pub fn number(self) -> Result<f64> {
        let text = self.scalar().ok_or_else(|| self.expected("a number"))?;
        yaml_number(text).map_or_else(|| number::parse(text, self.key, self.line), Ok)
    }

    pub fn numbers(self) -> Result<Vec<f64>> {
        self.list()?.map(Self::number).collect()
    }

    /// A d x d matrix in row-major order, from a list of rows or a flat list.
    pub fn matrix(self, d: usize) -> Result<Vec<f64>> {
        let found = if self.scalar().is_some() {
            match self.number()? {
                number if d == 1 => return Ok(vec![number]),
                _ => "is one number".to_owned(),
            }
        } else if self.is_nested() {
            let rows: Vec<_> = self.list()?.map(Self::numbers).try_collect()?;
            let size = rows.len();
            match rows.iter().find(|row| row.len() != size) {
                Some(row) => format!("has {size} rows and a row of {}", row.len()),
                None if size == d => return Ok(rows.concat()),
                None => format!("is {size} x {size}"),
            }
        } else {
            match self.numbers()? {
                numbers if numbers.len() == d * d => return Ok(numbers),
                numbers => format!("has {} numbers", numbers.len()),
            }
        };
        refuse!(
            self.line,
            "`{}` needs a {d} x {d} matrix, since `state_dimension` is {d}, but this one {found}",
            self.key
        )
    }

    pub fn is_nested(self) -> bool {
        self.list().is_ok_and(|mut items| items.any(Self::is_list))
    }

    pub fn expected(self, wanted: &str) -> Fault {
        let found = match self.scalar() {
            Some(text) => &quoted(text),
            None if self.is_empty() => "nothing",
            None if self.is_map() => "a map",
            None => "a list",
        };
        let place = match self.key {
            "" => "at the top of the file",
            key => &format!("in `{key}`"),
        };
        self.fault(format!("expected {wanted} {place}, but found {found}"))
    }

    pub fn fault(self, cause: impl std::fmt::Display) -> Fault {
        Fault::new(self.line, cause)
    }

    fn under(mut self, key: &'static str) -> Self {
        self.key = key;
        self
    }
}

/// The spellings that YAML has beyond the usual ones: `1_000`, `0x1F`, `0o17` and `0b101`.
fn yaml_number(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let radix = match unsigned.as_bytes() {
        [b'0', b'x', ..] => 16,
        [b'0', b'o', ..] => 8,
        [b'0', b'b', ..] => 2,
        [b'0'..=b'9', ..] if text.contains('_') => {
            let number: f64 = text.replace('_', "").parse().ok()?;
            return number.is_finite().then_some(number);
        }
        _ => return None,
    };
    let size = u64::from_str_radix(&unsigned[2..].replace('_', ""), radix).ok()? as f64;
    Some(if text.starts_with('-') { -size } else { size })
}

fn first_of<T: Copy, const N: usize>(one: [Option<T>; N], other: [Option<T>; N]) -> [Option<T>; N] {
    std::array::from_fn(|slot| one[slot].or(other[slot]))
}

fn key_hint(name: &str, keys: &[&str]) -> String {
    let is_top = keys.contains(&"links");
    // What other tools call our keys.
    let ours = match name {
        "source" => "from",
        "target" => "to",
        "edges" => "links",
        "nodes" => "robots",
        "name" => "id",
        "gain" => "weight",
        _ => name,
    };
    let hint = match name {
        "directed" | "multigraph" if is_top => "networkx's node-link JSON also needs `nodes`",
        _ if is_number(name) && is_top => {
            "a map from robots to their neighbours is not read, so list them in `links`"
        }
        _ if is_number(name) => "write decimals with a point, not a comma",
        _ if name.contains(':') => "put a space after the colon",
        _ => return choices_hint(if keys.contains(&ours) { ours } else { name }, keys),
    };
    format!("; {hint}")
}
