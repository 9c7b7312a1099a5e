//! Network files in YAML and JSON.

mod node_link;
mod parse;
mod tree;
mod value;

use std::collections::HashSet;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{Direction, Fault, Import, ReadOptions, Result, Syntax, refuse, roles};
use crate::network::{Coupling, Gain, MAX_STATE_DIMENSION, Model, Robot, Weight, natural_order};
use crate::text::quoted_list;
pub use parse::parse;
use tree::Value;

pub const NETWORK_KEYS: [&str; 6] = [
    "state_dimension",
    "dynamics",
    "basis",
    "zero_tolerance",
    "robots",
    "links",
];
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

/// Links that share a weight through an alias share its gain, which is slow to resolve. The gains
/// are kept by the weight's key and index in the tree, and by `pattern_only` and `invertible`.
type SharedGains = FxHashMap<(Option<(&'static str, usize)>, bool, bool), Gain>;

pub fn read<'a>(text: &str, syntax: Syntax, options: &'a ReadOptions) -> Result<Import<'a>> {
    let tree = parse(text, syntax)?;
    let root = tree.root()?;
    if node_link::matches(root) {
        return node_link::read(root, Import::new(Model::default(), options)?);
    }
    let [model_fields @ .., robots, Some(links)] = root.fields(NETWORK_KEYS)? else {
        refuse!(None, "the file has no `links`");
    };
    let mut import = Import::new(model(model_fields)?, options)?;
    let (mut listed, mut linked) = (HashSet::new(), HashSet::new());
    for entry in optional_list(robots)? {
        let [id, role, preference] = match entry.scalar() {
            Some(_) => [Some(entry), None, None],
            None => entry.fields(["id", "role", "preference"])?,
        };
        let id = id.ok_or_else(|| entry.fault("this robot has no `id`"))?;
        listed.insert(id.text()?);
        import.robot(robot(id.text()?, role, preference)?, entry.line)?;
    }
    let mut gains = tree.has_aliases().then(SharedGains::default);
    for entry in optional_list(Some(links))? {
        let ends = link(entry, &mut gains, &mut import)?;
        linked.extend(ends.into_iter().filter(|_| !listed.is_empty()));
    }

    // A misspelt id makes a new robot. It shows as a listed robot with no link, or as a few
    // robots missing from a list that has all the others.
    let mut unlisted = linked.difference(&listed).collect_vec();
    if !unlisted.is_empty() && (unlisted.len() < listed.len() || !listed.is_subset(&linked)) {
        unlisted.sort_by(|one, other| natural_order(one, other));
        let ids = quoted_list(unlisted);
        let note = format!("in `links` but not in `robots`, and added: {ids}");
        import.notes.add(&note);
    }
    Ok(import)
}

pub fn read_model(text: &str, syntax: Syntax) -> Result<Model> {
    let tree = parse(text, syntax)?;
    if node_link::matches(tree.root()?) {
        return Ok(Model::default());
    }
    let [model_fields @ .., _, _] = tree.root()?.fields(NETWORK_KEYS)?;
    model(model_fields)
}

fn optional_list(field: Option<Value<'_>>) -> Result<impl Iterator<Item = Value<'_>>> {
    let items = field.filter(Value::is_set).map(Value::list).transpose()?;
    Ok(items.into_iter().flatten())
}

fn model(fields: [Option<Value>; 4]) -> Result<Model> {
    let [dimension, dynamics, basis, tolerance] = fields.map(|field| field.filter(Value::is_set));
    let d = dimension.map_or(Ok(1), state_dimension)?;
    let flat_basis = |basis: Value| match basis.is_nested() {
        true => basis.list()?.map(|it| it.matrix(d)).flatten_ok().collect(),
        false => basis.numbers(),
    };
    let line = basis.or(dynamics).map(|field| field.line);
    let dynamics = dynamics.map(|field| field.matrix(d)).transpose()?;
    let basis = basis.map(flat_basis).transpose()?;
    let model = Model::new(d, dynamics.as_deref(), basis.as_deref());
    let model = model.map_err(|error| Fault::new(line, error))?;
    match tolerance {
        Some(field) => (model.with_zero_tolerance(field.number()?)).map_err(|it| field.fault(it)),
        None => Ok(model),
    }
}

fn state_dimension(field: Value) -> Result<usize> {
    let number = field.number()?;
    if number.fract() != 0.0 || !(1.0..=MAX_STATE_DIMENSION as f64).contains(&number) {
        let wanted = format!("a whole number from 1 to the limit of {MAX_STATE_DIMENSION}");
        return Err(field.expected(&wanted));
    }
    Ok(number as usize)
}

fn robot(id: &str, role: Option<Value>, preference: Option<Value>) -> Result<Robot> {
    let mut robot = Robot::new(id);
    if let Some(role) = role.filter(Value::is_set) {
        robot.role = roles::parse(role.text()?, role.line)?;
    }
    if let Some(preference) = preference.filter(Value::is_set) {
        robot.preference = preference.number()? as f32;
    }
    Ok(robot)
}

/// Adds the link, and returns its two ids.
fn link<'t>(
    entry: Value<'t>,
    gains: &mut Option<SharedGains>,
    import: &mut Import,
) -> Result<[&'t str; 2]> {
    let [from, to, between, weights @ .., pattern_only, invertible] = entry.fields(LINK_KEYS)?;
    let ([from, to], direction) = match (from, to, between) {
        (Some(from), Some(to), None) => ([from, to], Direction::OneWay),
        (None, None, Some(between)) => match between.list()?.collect_array() {
            Some(ends) => (ends, Direction::BothWays),
            None => refuse!(between.line, "`between` takes exactly two robots"),
        },
        _ => return Err(entry.fault("a link needs both `from` and `to`, or else `between`")),
    };
    let field = weight_field(weights)?;
    let flag = |field: Option<Value>| field.filter(Value::is_set).map_or(Ok(false), Value::flag);
    let (pattern_only, invertible) = (flag(pattern_only)?, flag(invertible)?);
    let source = (field.map(|it| (it.key, it.index)), pattern_only, invertible);
    let gain = match gains.as_ref().and_then(|gains| gains.get(&source)) {
        Some(gain) => gain.clone(),
        None => {
            let mut coupling = Coupling::new(weight(field, import.model())?);
            (coupling.pattern_only, coupling.invertible) = (pattern_only, invertible);
            import.resolve(&coupling, field.unwrap_or(entry).line)?
        }
    };
    if let Some(gains) = gains {
        gains.entry(source).or_insert_with(|| gain.clone());
    }
    let ends = [from.text()?, to.text()?];
    import.link(ends, gain, direction, entry.line)?;
    Ok(ends)
}

/// The one field that gives the weight. An empty one is an error unless another stands in for it.
fn weight_field(fields: [Option<Value>; 3]) -> Result<Option<Value>> {
    let present = fields.into_iter().flatten();
    let mut set = present.clone().filter(Value::is_set);
    match (set.next(), set.next()) {
        (Some(Value { key: one, .. }), Some(Value { key, line, .. })) => {
            refuse!(line, "a link takes `{one}` or `{key}`, not both")
        }
        (weight, _) => Ok(weight.or(present.last())),
    }
}

fn weight(field: Option<Value>, model: &Model) -> Result<Weight> {
    let Some(field) = field else {
        return Ok(Weight::Identity);
    };
    match field.key {
        "coefficients" => field.numbers().map(Weight::Coefficients),
        "matrix" => field.matrix(model.state_dimension()).map(Weight::Matrix),
        _ if field.is_list() => {
            Err(field.fault("`weight` is one number; a list goes in `matrix` or `coefficients`"))
        }
        _ => field.number().map(Weight::Scalar),
    }
}
