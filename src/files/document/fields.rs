//! Reads typed fields out of the parsed tree, with errors that name the key.

use super::tree::Value;
use crate::files::error::{Fault, Result, refuse};
use crate::files::number;
use crate::text::{choices_hint, quoted};

/// What other tools call our keys.
const FOREIGN_KEYS: [(&str, &str); 6] = [
    ("source", "from"),
    ("target", "to"),
    ("edges", "links"),
    ("nodes", "robots"),
    ("name", "id"),
    ("gain", "weight"),
];

/// A value with the key that it stands under.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub key: &'static str,
    pub value: Value<'a>,
}

impl<'a> Field<'a> {
    /// The fields of a map, in the order of `keys`. Any other key is an error.
    pub fn fields<const N: usize>(self, keys: [&'static str; N]) -> Result<[Option<Self>; N]> {
        let Some(entries) = self.value.map() else {
            return Err(self.expected(&format!("a map with keys among {}", keys.join(", "))));
        };
        let mut fields = [None; N];
        let mut inherited = [None; N];
        for (key, value) in entries {
            let name = key.scalar().unwrap_or_default();
            if let Some(slot) = keys.iter().position(|&known| known == name) {
                let field = Self {
                    key: keys[slot],
                    value,
                };
                if fields[slot].replace(field).is_some() {
                    refuse!(key.line, "the key `{name}` is given twice");
                }
            } else if name == "<<" {
                for source in (Self { key: "<<", value }).one_or_many() {
                    inherited = first_of(inherited, source.fields(keys)?);
                }
            } else if !name.starts_with("x-") {
                refuse!(
                    key.line,
                    "unknown key {}{}",
                    quoted(name),
                    key_hint(name, &keys)
                );
            }
        }
        Ok(first_of(fields, inherited))
    }

    /// One field of a map that may have any other keys.
    pub fn get(self, key: &'static str) -> Option<Self> {
        let (_, value) = self
            .value
            .map()?
            .find(|(name, _)| name.scalar() == Some(key))?;
        Some(Self { key, value })
    }

    pub fn require(self, key: &'static str) -> Result<Self> {
        self.get(key)
            .ok_or_else(|| self.fault(format!("this entry of `{}` has no `{key}`", self.key)))
    }

    /// Whether the field says anything. Only as an id is YAML's `null` a word like any other.
    pub fn is_set(&self) -> bool {
        !self.value.is_empty()
            && !matches!(self.value.scalar(), Some("null" | "Null" | "NULL" | "~"))
    }

    pub fn list(self) -> Result<impl Iterator<Item = Self>> {
        let items = self.value.list().ok_or_else(|| self.expected("a list"))?;
        Ok(items.map(move |value| Self { value, ..self }))
    }

    fn one_or_many(self) -> Vec<Self> {
        self.list().map_or_else(|_| vec![self], Iterator::collect)
    }

    pub fn text(self) -> Result<&'a str> {
        self.value.scalar().ok_or_else(|| self.expected("a name"))
    }

    pub fn flag(self) -> Result<bool> {
        match self.value.scalar().map(str::to_ascii_lowercase).as_deref() {
            Some("true" | "yes" | "y" | "on") => Ok(true),
            Some("false" | "no" | "n" | "off") => Ok(false),
            _ => Err(self.expected("true or false")),
        }
    }

    pub fn number(self) -> Result<f64> {
        let text = self
            .value
            .scalar()
            .ok_or_else(|| self.expected("a number"))?;
        yaml_number(text).map_or_else(|| number::parse(text, self.key, self.value.line), Ok)
    }

    pub fn numbers(self) -> Result<Vec<f64>> {
        self.list()?.map(Self::number).collect()
    }

    /// A square matrix in row-major order, from a list of rows or a flat list.
    pub fn matrix(self, dimension: usize) -> Result<Vec<f64>> {
        let (entries, found) = if self.value.scalar().is_some() {
            (vec![self.number()?], "is one number".to_owned())
        } else if self.is_nested() {
            let rows: Vec<_> = self.list()?.map(Self::numbers).collect::<Result<_>>()?;
            if let Some(row) = rows.iter().find(|row| row.len() != rows.len()) {
                let found = format!("has {} rows and a row of {}", rows.len(), row.len());
                return Err(self.wrong_shape(dimension, &found));
            }
            (rows.concat(), format!("is {0} x {0}", rows.len()))
        } else {
            let entries = self.numbers()?;
            let found = format!("has {} numbers", entries.len());
            (entries, found)
        };
        if entries.len() != dimension * dimension {
            return Err(self.wrong_shape(dimension, &found));
        }
        Ok(entries)
    }

    pub fn is_nested(self) -> bool {
        let mut items = self.value.list().into_iter().flatten();
        items.any(|item| item.list().is_some())
    }

    fn wrong_shape(self, dimension: usize, found: &str) -> Fault {
        self.fault(format!(
            "`{}` needs a {dimension} x {dimension} matrix, since `state_dimension` is \
             {dimension}, but this one {found}",
            self.key
        ))
    }

    pub fn expected(self, wanted: &str) -> Fault {
        let found = match self.value.scalar() {
            Some(text) => quoted(text),
            None if self.value.is_empty() => "nothing".to_owned(),
            None if self.value.map().is_some() => "a map".to_owned(),
            None => "a list".to_owned(),
        };
        let place = match self.key {
            "" => "at the top of the file".to_owned(),
            key => format!("in `{key}`"),
        };
        self.fault(format!("expected {wanted} {place}, but found {found}"))
    }

    pub fn fault(self, cause: impl std::fmt::Display) -> Fault {
        Fault::at(self.value.line, cause)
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
            return text
                .replace('_', "")
                .parse()
                .ok()
                .filter(|it: &f64| it.is_finite());
        }
        _ => return None,
    };
    let size = u64::from_str_radix(&unsigned[2..].replace('_', ""), radix).ok()? as f64;
    Some(if text.starts_with('-') { -size } else { size })
}

fn first_of<T: Copy, const N: usize>(
    first: [Option<T>; N],
    second: [Option<T>; N],
) -> [Option<T>; N] {
    std::array::from_fn(|slot| first[slot].or(second[slot]))
}

fn key_hint(name: &str, keys: &[&str]) -> String {
    let is_top = keys.contains(&"links");
    if is_top && number::is_number(name) {
        return "; a map from robots to their neighbours is not read, so list them in `links`"
            .to_owned();
    }
    if number::is_number(name) {
        return "; write decimals with a point, not a comma".to_owned();
    }
    if name.contains(':') {
        return "; put a space after the colon".to_owned();
    }
    if ["directed", "multigraph"].contains(&name) && is_top {
        return "; networkx's node-link JSON also needs `nodes`".to_owned();
    }
    let translated = FOREIGN_KEYS
        .iter()
        .find(|(foreign, ours)| *foreign == name && keys.contains(ours));
    choices_hint(translated.map_or(name, |(_, ours)| ours), keys)
}
