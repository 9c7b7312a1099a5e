//! The parameter values that the command line gives this node.

use anyhow::{Result, bail};
use granit_parser::{Event, Parser, ScalarStyle};
use r2r::ParameterValue;
use r2r::indexmap::IndexMap;

use super::rcl;

#[derive(Default)]
pub(super) struct Arguments {
    /// The command line, with the program's name first.
    pub(super) words: Vec<String>,
    /// Each `-p` and `--params-file`, with the word after it.
    sources: Vec<(String, String)>,
    /// Words outside `--ros-args`, which no node reads.
    stray: Vec<String>,
}

impl Arguments {
    pub(super) fn of_process() -> Result<Self> {
        let mut arguments = Self::default();
        for word in std::env::args_os() {
            match word.into_string() {
                Ok(word) => arguments.words.push(word),
                Err(word) => bail!("the argument {word:?} is not UTF-8"),
            }
        }
        let mut words = arguments.words.iter().skip(1).cloned();
        let mut is_for_ros = false;
        while let Some(word) = words.next() {
            match word.as_str() {
                "--ros-args" => is_for_ros = true,
                "--" => is_for_ros = false,
                _ if !is_for_ros => arguments.stray.push(word),
                "-p" | "--param" | "--params-file" => {
                    let source = words.next().map(|next| (word, next));
                    arguments.sources.extend(source);
                }
                _ => {}
            }
        }
        arguments.refuse_mixed_arrays()?;
        Ok(arguments)
    }

    /// Fails on an array such as `[0, 1.5]`. rcl refuses it too, without naming the parameter.
    fn refuse_mixed_arrays(&self) -> Result<()> {
        for (flag, source) in &self.sources {
            let yaml = match flag.as_str() {
                "--params-file" => std::fs::read_to_string(source).unwrap_or_default(),
                _ => source.replacen(":=", ": ", 1),
            };
            if let Some((name, fixed)) = find_mixed_array(&yaml) {
                bail!(
                    "parameter `{name}` in `{source}` mixes integers and floats, which ROS does \
                     not allow: write {fixed}"
                );
            }
        }
        Ok(())
    }

    /// The values for the node `full_name`. Of two values for one name, the later wins.
    /// Logs a warning for each argument that does nothing.
    pub(super) fn parameters(&self, full_name: &str) -> Result<IndexMap<String, ParameterValue>> {
        for word in &self.stray {
            tracing::warn!(
                "the argument `{word}` is ignored: set a parameter with --ros-args -p name:=value"
            );
        }
        let mut values = IndexMap::new();
        for (flag, source) in &self.sources {
            let mut sections = rcl::parameter_sections(&["--ros-args", flag, source])?;
            sections.retain(|(nodes, _)| selects(nodes, full_name));
            if sections.is_empty() {
                tracing::warn!("`{source}` has no parameters for {full_name}");
            }
            values.extend(sections.into_iter().flat_map(|(_, values)| values));
        }
        Ok(values)
    }
}

/// Whether a section of a parameter file is meant for a node. `*` is one part of a name and
/// `**` any number. A bare name selects that node in any namespace.
fn selects(pattern: &str, full_name: &str) -> bool {
    fn parts(name: &str) -> Vec<&str> {
        name.split('/').filter(|part| !part.is_empty()).collect()
    }
    fn matches(pattern: &[&str], name: &[&str]) -> bool {
        match (pattern, name) {
            (["**", rest @ ..], _) => (0..=name.len()).any(|skip| matches(rest, &name[skip..])),
            ([wanted, pattern @ ..], [part, name @ ..]) => {
                (*wanted == "*" || wanted == part) && matches(pattern, name)
            }
            _ => pattern.is_empty() && name.is_empty(),
        }
    }
    let name = parts(full_name);
    name.last() == Some(&pattern) || matches(&parts(pattern), &name)
}

/// The first parameter in `yaml` whose array has both integers and floats: its name, and the array
/// written with floats only.
fn find_mixed_array(yaml: &str) -> Option<(String, String)> {
    // The current key of each open mapping, or `None` where a key comes next.
    let mut keys: Vec<Option<String>> = Vec::new();
    let mut array: Option<Vec<String>> = None;
    for (event, _) in Parser::new_from_str(yaml).map_while(Result::ok) {
        match (event, &mut array) {
            (Event::MappingStart { .. }, _) => keys.push(None),
            (Event::SequenceStart { .. }, _) => array = Some(Vec::new()),
            (Event::Scalar { value, style, .. }, Some(items)) => items.push(match style {
                ScalarStyle::Plain { .. } => value.to_string(),
                _ => format!("{value:?}"),
            }),
            (Event::Scalar { value, .. }, None) => {
                let key = keys.last_mut()?;
                *key = key.is_none().then(|| value.to_string());
            }
            (Event::SequenceEnd { .. }, _) => {
                if let Some(fixed) = with_floats_only(&array.take()?) {
                    return Some((parameter_name(&keys), fixed));
                }
                *keys.last_mut()? = None;
            }
            (Event::MappingEnd { .. }, _) => {
                keys.pop();
                *keys.last_mut()? = None;
            }
            _ => {}
        }
    }
    None
}

/// `None` unless `items` are all numbers, and of both kinds.
fn with_floats_only(items: &[String]) -> Option<String> {
    let integers = items.iter().filter(|item| item.parse::<i64>().is_ok());
    let is_mixed = (1..items.len()).contains(&integers.count());
    let floats = items.iter().map(|item| item.parse().ok());
    let floats: Vec<f64> = floats.collect::<Option<_>>()?;
    is_mixed.then(|| format!("{floats:?}"))
}

fn parameter_name(keys: &[Option<String>]) -> String {
    let keys: Vec<&str> = keys.iter().flatten().map(String::as_str).collect();
    let section = keys.iter().position(|&key| key == "ros__parameters");
    keys[section.map_or(0, |position| position + 1)..].join(".")
}

#[cfg(test)]
mod tests {
    use super::selects;

    #[test]
    fn sections_select_nodes_by_name_and_wildcard() {
        for pattern in ["/**", "n", "/a/b/n", "a/b/n", "/**/n", "/a/*/n", "/a/**"] {
            assert!(selects(pattern, "/a/b/n"), "{pattern}");
        }
        for pattern in ["m", "/n", "/*/n", "/a/b", "/b/**", "/**/m", "/*"] {
            assert!(!selects(pattern, "/a/b/n"), "{pattern}");
        }
        assert!(selects("/**/n", "/n"));
    }
}
