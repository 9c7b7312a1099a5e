//! Network files in YAML and JSON.

mod fields;
mod model;
mod node_link;
pub mod tree;

use std::collections::{HashMap, HashSet};

use rustc_hash::FxHashMap;

use super::ReadOptions;
use super::assembly::{Assembly, Direction};
use super::error::{Fault, Result};
use super::format::Syntax;
use super::roles::parse_role;
use crate::network::{Coupling, Gain, Model, Robot, Weight, natural_order};
use crate::text::quoted_list;
use fields::Field;
use tree::Tree;

pub const NETWORK_KEYS: [&str; 6] = [
    "state_dimension",
    "dynamics",
    "basis",
    "zero_tolerance",
    "robots",
    "links",
];
const ROBOT_KEYS: [&str; 3] = ["id", "role", "preference"];
const LINK_KEYS: [&str; 8] = [
    "from",
    "to",
    "between",
    "weight",
    "coefficients",
    "matrix",
    "pattern_only",
    "invertible",
];

pub fn read<'a>(text: &str, syntax: Syntax, options: &'a ReadOptions) -> Result<Assembly<'a>> {
    let tree = Tree::parse(text, syntax)?;
    if node_link::matches(tree.root()) {
        let mut assembly = Assembly::new(Model::default(), options)?;
        return node_link::read(tree.root(), &mut assembly).map(|()| assembly);
    }
    let [model_fields @ .., robots, links] = top_level(&tree)?;
    let links = links.ok_or_else(|| Fault::new("the file has no `links`"))?;
    let mut reader = Reader {
        assembly: Assembly::new(model::read(model_fields)?, options)?,
        gains: tree.has_aliases().then(FxHashMap::default),
        listed: HashMap::new(),
        unlisted: HashSet::new(),
    };
    if let Some(robots) = robots.filter(Field::is_set) {
        robots.list()?.try_for_each(|robot| reader.robot(robot))?;
    }
    if links.is_set() {
        links.list()?.try_for_each(|link| reader.link(link))?;
    }
    reader.note_unlisted();
    Ok(reader.assembly)
}

pub fn read_model(text: &str, syntax: Syntax) -> Result<Model> {
    let tree = Tree::parse(text, syntax)?;
    if node_link::matches(tree.root()) {
        return Ok(Model::default());
    }
    let [model_fields @ .., _, _] = top_level(&tree)?;
    model::read(model_fields)
}

fn top_level(tree: &Tree) -> Result<[Option<Field<'_>>; 6]> {
    let value = tree.root();
    Field { key: "", value }.fields(NETWORK_KEYS)
}

struct Reader<'a, 't> {
    assembly: Assembly<'a>,
    /// Links that share a weight through an alias share its gain too.
    gains: Option<FxHashMap<GainSource, Gain>>,
    /// The ids in `robots`, and whether a link has named each.
    listed: HashMap<&'t str, bool>,
    /// The other ids in `links`, if any robots are listed.
    unlisted: HashSet<&'t str>,
}

#[derive(PartialEq, Eq, Hash)]
struct GainSource {
    weight: Option<(&'static str, usize)>,
    pattern_only: bool,
    invertible: bool,
}

impl<'t> Reader<'_, 't> {
    fn robot(&mut self, entry: Field<'t>) -> Result<()> {
        let [id, role, preference] = match entry.value.scalar() {
            Some(_) => [Some(entry), None, None],
            None => entry.fields(ROBOT_KEYS)?,
        };
        let id = id
            .ok_or_else(|| entry.fault("this robot has no `id`"))?
            .text()?;
        let mut robot = Robot::new(id);
        if let Some(role) = role.filter(Field::is_set) {
            robot.role = parse_role(role.text()?, role.value.line)?;
        }
        if let Some(preference) = preference.filter(Field::is_set) {
            robot.preference = preference.number()? as f32;
        }
        self.listed.insert(id, false);
        self.assembly.robot(robot, entry.value.line)
    }

    fn link(&mut self, entry: Field<'t>) -> Result<()> {
        let [
            from,
            to,
            between,
            scalar,
            coefficients,
            matrix,
            pattern_only,
            invertible,
        ] = entry.fields(LINK_KEYS)?;
        let (from, to, direction) = match (from, to, between) {
            (Some(from), Some(to), None) => (from, to, Direction::OneWay),
            (None, None, Some(between)) => match between.list()?.take(3).collect::<Vec<_>>()[..] {
                [one, other] => (one, other, Direction::BothWays),
                _ => return Err(between.fault("`between` takes exactly two robots")),
            },
            _ => return Err(entry.fault("a link needs both `from` and `to`, or else `between`")),
        };
        let weight = only_weight([scalar, coefficients, matrix])?;
        let flag =
            |field: Option<Field>| field.filter(Field::is_set).map_or(Ok(false), Field::flag);
        let gain = self.gain(
            weight,
            flag(pattern_only)?,
            flag(invertible)?,
            entry.value.line,
        )?;
        let (from, to) = (from.text()?, to.text()?);
        for id in [from, to] {
            if let Some(is_linked) = self.listed.get_mut(id) {
                *is_linked = true;
            } else if !self.listed.is_empty() {
                self.unlisted.insert(id);
            }
        }
        self.assembly
            .link(from, to, gain, direction, entry.value.line)
    }

    /// A misspelt id makes a new robot. It shows as a listed robot with no link, or as a few
    /// robots missing from a list that has all the others.
    fn note_unlisted(&mut self) {
        let mut unlisted: Vec<_> = self.unlisted.drain().collect();
        let has_unlinked = self.listed.values().any(|is_linked| !is_linked);
        if !unlisted.is_empty() && (has_unlinked || unlisted.len() < self.listed.len()) {
            unlisted.sort_by(|one, other| natural_order(one, other));
            let ids = quoted_list(unlisted);
            let note = format!("in `links` but not in `robots`, and added: {ids}");
            self.assembly.notes.add(&note);
        }
    }

    fn gain(
        &mut self,
        weight: Option<Field>,
        pattern_only: bool,
        invertible: bool,
        line: usize,
    ) -> Result<Gain> {
        let source = GainSource {
            weight: weight.map(|field| (field.key, field.value.identity())),
            pattern_only,
            invertible,
        };
        if let Some(gain) = self.gains.as_ref().and_then(|gains| gains.get(&source)) {
            return Ok(gain.clone());
        }
        let mut coupling = Coupling::new(match weight {
            None => Weight::Identity,
            Some(field) if field.key == "weight" => Weight::Scalar(scalar_weight(field)?),
            Some(field) if field.key == "coefficients" => Weight::Coefficients(field.numbers()?),
            Some(field) => Weight::Matrix(field.matrix(self.assembly.model().state_dimension())?),
        });
        coupling.pattern_only = pattern_only;
        coupling.invertible = invertible;
        let gain = self
            .assembly
            .resolve(&coupling, weight.map_or(line, |field| field.value.line))?;
        if let Some(gains) = &mut self.gains {
            gains.insert(source, gain.clone());
        }
        Ok(gain)
    }
}

/// The one field that gives the weight. An empty one is an error unless another stands in for it.
fn only_weight(fields: [Option<Field>; 3]) -> Result<Option<Field>> {
    let present = fields.into_iter().flatten();
    let mut set = present.clone().filter(Field::is_set);
    match (set.next(), set.next()) {
        (Some(one), Some(other)) => Err(other.fault(format!(
            "a link takes `{}` or `{}`, not both",
            one.key, other.key
        ))),
        (weight, _) => Ok(weight.or(present.last())),
    }
}

fn scalar_weight(field: Field) -> Result<f64> {
    if field.value.list().is_some() {
        return Err(
            field.fault("`weight` is one number; a list goes in `matrix` or `coefficients`")
        );
    }
    field.number()
}
