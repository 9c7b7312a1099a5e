//! Parameters with descriptions, ranges and reasons for refusal.
//!
//! A node has one function that declares each parameter, reads it and returns its settings.
//! That function runs at the start and on every proposed change, so one check serves both.

mod services;
mod value;

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use r2r::indexmap::IndexMap;
use r2r::rcl_interfaces::msg::{FloatingPointRange, IntegerRange, ParameterDescriptor};
use r2r::{ParameterValue as Value, WrongParameterType};

/// How alike a misspelt name must be to a real one to suggest it, from 0 to 1.
const SUGGESTION_SIMILARITY: f64 = 0.6;

/// The values that were given, and the parameters declared so far.
///
/// There is one method for each type of parameter. It declares the parameter with the description
/// `about`, and returns the value given, or else the default. An error names the parameter.
pub struct Parameters {
    given: IndexMap<String, Value>,
    declared: IndexMap<String, Declared>,
    /// A name that starts with one of these may be set before it is declared.
    open_prefixes: Vec<&'static str>,
}

struct Declared {
    descriptor: ParameterDescriptor,
    value: Value,
}

impl Parameters {
    pub(super) fn new(given: IndexMap<String, Value>) -> Self {
        Self {
            given,
            declared: IndexMap::new(),
            open_prefixes: Vec::new(),
        }
    }

    pub fn flag(&mut self, name: &str, default: bool, about: &str) -> Result<bool> {
        self.declare(name, Value::Bool(default), about)
    }

    pub fn text(&mut self, name: &str, default: &str, about: &str) -> Result<String> {
        self.declare(name, Value::String(default.into()), about)
    }

    pub fn texts(&mut self, name: &str, default: &[&str], about: &str) -> Result<Vec<String>> {
        let default = default.iter().map(|&it| it.into()).collect();
        self.declare(name, Value::StringArray(default), about)
    }

    /// A list of finite numbers, which is empty by default.
    pub fn numbers(&mut self, name: &str, about: &str) -> Result<Vec<f64>> {
        self.declare(name, Value::DoubleArray(Vec::new()), about)
    }

    /// Any finite number.
    pub fn any_number(&mut self, name: &str, default: f64, about: &str) -> Result<f64> {
        self.declare(name, Value::Double(default), about)
    }

    /// A number within `range`. rqt shows a slider.
    pub fn number(
        &mut self,
        name: &str,
        default: f64,
        range: RangeInclusive<f64>,
        about: &str,
    ) -> Result<f64> {
        let number = self.any_number(name, default, about)?;
        self.declared[name].descriptor.floating_point_range = vec![FloatingPointRange {
            from_value: *range.start(),
            to_value: *range.end(),
            step: 0.0,
        }];
        within(name, number, range)
    }

    /// A time, given in seconds. `range` must not be negative.
    pub fn seconds(
        &mut self,
        name: &str,
        default: Duration,
        range: RangeInclusive<f64>,
        about: &str,
    ) -> Result<Duration> {
        let seconds = self.number(name, default.as_secs_f64(), range, about)?;
        Ok(Duration::from_secs_f64(seconds))
    }

    pub fn count(
        &mut self,
        name: &str,
        default: usize,
        range: RangeInclusive<usize>,
        about: &str,
    ) -> Result<usize> {
        let count = self.declare(name, Value::Integer(default as i64), about)?;
        let (from_value, to_value) = (*range.start() as i64, *range.end() as i64);
        self.declared[name].descriptor.integer_range = vec![IntegerRange {
            from_value,
            to_value,
            step: 1,
        }];
        Ok(within(name, count, from_value..=to_value)? as usize)
    }

    /// A string that must name one of `choices`.
    pub fn choice<T: Copy + Display>(
        &mut self,
        name: &str,
        default: T,
        choices: &[T],
        about: &str,
    ) -> Result<T> {
        let given = self.text(name, &default.to_string(), about)?;
        let names: Vec<_> = choices.iter().map(T::to_string).collect();
        let expected = format!("one of {}", names.join(", "));
        let position = (names.iter().position(|it| *it == given))
            .with_context(|| format!("parameter `{name}` must be {expected}, not {given:?}"))?;
        self.declared[name].descriptor.additional_constraints = expected;
        Ok(choices[position])
    }

    /// The parameters that `read` declares can be set only when the node starts.
    pub fn read_only<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = self.declared.len();
        let settings = read(self);
        for declared in self.declared[earlier..].values_mut() {
            declared.descriptor.read_only = true;
        }
        settings
    }

    /// Lets the user set new names under `prefix` while the node runs. The node must then declare
    /// each name that [`given_under`](Self::given_under) returns, or fail.
    pub fn allow_new_under(&mut self, prefix: &'static str) {
        self.open_prefixes.push(prefix);
    }

    /// Whether the user gave `name` a value, even the default.
    pub fn is_given(&self, name: &str) -> bool {
        self.given.contains_key(name)
    }

    /// The rest of each given name that starts with `prefix`.
    pub fn given_under(&self, prefix: &str) -> Vec<String> {
        let rests = self.given.keys().filter_map(|it| it.strip_prefix(prefix));
        rests.map(str::to_owned).collect()
    }

    pub(super) fn use_sim_time(&mut self) -> Result<bool> {
        self.read_only(|it| it.flag("use_sim_time", false, "Take the time from /clock"))
    }

    fn declare<T>(&mut self, name: &str, default: Value, about: &str) -> Result<T>
    where
        Value: TryInto<T, Error = WrongParameterType>,
    {
        let value = value::checked(self.given.get(name).unwrap_or(&default), &default)
            .map_err(|cause| anyhow!("parameter `{name}` {cause}"))?;
        let descriptor = ParameterDescriptor {
            name: name.into(),
            type_: value::to_message(default).type_,
            description: about.into(),
            ..Default::default()
        };
        let converted = value.clone().try_into()?;
        let declared = Declared { descriptor, value };
        self.declared.insert(name.into(), declared);
        Ok(converted)
    }

    fn describe_unknown(&self, name: &str) -> String {
        let suggestion = (self.declared.keys())
            .map(|known| (strsim::normalized_damerau_levenshtein(name, known), known))
            .filter(|(similarity, _)| *similarity >= SUGGESTION_SIMILARITY)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, known)| format!(" (did you mean `{known}`?)"))
            .unwrap_or_default();
        format!("there is no parameter `{name}`{suggestion}")
    }
}

fn within<T: PartialOrd + Display>(name: &str, number: T, range: RangeInclusive<T>) -> Result<T> {
    let (least, most) = (range.start(), range.end());
    ensure!(
        range.contains(&number),
        "parameter `{name}` must be from {least} to {most}, not {number}"
    );
    Ok(number)
}
