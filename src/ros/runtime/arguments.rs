//! What the command line says to this node: parameter values and remapped topics.

use anyhow::Result;
use r2r::ParameterValue;
use r2r::indexmap::IndexMap;

use super::rcl::ParsedArguments;

pub(super) struct Arguments {
    pub(super) full_name: String,
    /// From `-p` and `--params-file`. Of two values for one name, the later wins.
    pub(super) parameters: IndexMap<String, ParameterValue>,
    name: String,
    namespace: String,
    words: Vec<String>,
    /// Arguments that did nothing, each as a sentence.
    unused: Vec<String>,
}

impl Arguments {
    pub(super) fn of_process(node: &r2r::Node) -> Result<Self> {
        let mut arguments = Self {
            full_name: node.fully_qualified_name()?,
            parameters: IndexMap::new(),
            name: node.name()?,
            namespace: node.namespace()?,
            words: std::env::args().collect(),
            unused: Vec::new(),
        };
        let mut words = std::env::args().skip(1);
        let mut is_for_ros = false;
        while let Some(word) = words.next() {
            match word.as_str() {
                "--ros-args" => is_for_ros = true,
                "--" => is_for_ros = false,
                _ if !is_for_ros => arguments.unused.push(format!(
                    "the argument `{word}` is ignored: set a parameter with --ros-args -p name:=value"
                )),
                "-p" | "--param" | "--params-file" => {
                    arguments.read_parameters(&word, &words.next().unwrap_or_default())?;
                }
                _ => {}
            }
        }
        Ok(arguments)
    }

    /// r2r's own reading skips sections such as `/**/leader_selector` without a word.
    fn read_parameters(&mut self, flag: &str, source: &str) -> Result<()> {
        let mut sections = ParsedArguments::new(&["--ros-args", flag, source])?.parameters()?;
        sections.retain(|section| selects(&section.nodes, &self.full_name));
        if sections.is_empty() {
            let node = &self.full_name;
            self.unused
                .push(format!("`{source}` has no parameters for {node}"));
        }
        self.parameters
            .extend(sections.into_iter().flat_map(|section| section.values));
        Ok(())
    }

    pub(super) fn warn_of_unused(&self) {
        for sentence in &self.unused {
            tracing::warn!("{sentence}");
        }
    }

    pub(super) fn resolve_topic(&self, topic: &str) -> Result<String> {
        let expanded = match topic.strip_prefix('~') {
            Some(private) => format!("{}{private}", self.full_name),
            None if topic.starts_with('/') => topic.to_owned(),
            None => format!("{}/{topic}", self.namespace.trim_end_matches('/')),
        };
        let parsed = ParsedArguments::new(&self.words)?;
        let remapped = parsed.remap_topic(&expanded, &self.name, &self.namespace)?;
        Ok(remapped.unwrap_or(expanded))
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
