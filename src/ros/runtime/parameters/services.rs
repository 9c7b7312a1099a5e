//! The six parameter services, and `/parameter_events`.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use anyhow::{Result, bail, ensure};
use r2r::QosProfile;
use r2r::rcl_interfaces::msg::{
    ListParametersResult, Parameter, ParameterDescriptor, ParameterEvent, SetParametersResult,
};
use r2r::rcl_interfaces::srv::{
    DescribeParameters, GetParameterTypes, GetParameters, ListParameters, SetParameters,
    SetParametersAtomically,
};

use super::{Parameters, value};
use crate::ros::runtime::{Clock, Node, Publisher};
use crate::text::printable;

/// Declares every parameter from scratch on the proposed values, and gives the node its new settings.
type Apply<S> = Box<dyn Fn(&mut S, &mut Parameters) -> Result<()>>;

struct Server<S> {
    parameters: RefCell<Parameters>,
    apply: Apply<S>,
    events: Publisher<ParameterEvent>,
    node: String,
    clock: Clock,
}

impl<S: 'static> Node<S> {
    /// Declares the node's parameters through `read`, and returns the first settings. After each
    /// change that `read` accepts, `apply` gets the new settings. Every node calls this once.
    pub fn parameters<T>(
        &mut self,
        read: impl Fn(&mut Parameters) -> Result<T> + 'static,
        apply: impl Fn(&mut S, T) + 'static,
    ) -> Result<T> {
        let read = move |it: &mut Parameters| it.use_sim_time().and_then(|_| read(it));
        let mut parameters = Parameters::new(self.given_parameters.clone());
        let settings = read(&mut parameters)?;
        for name in parameters.given.keys() {
            if !parameters.declared.contains_key(name) {
                let unknown = parameters.describe_unknown(name);
                tracing::warn!("{unknown}: its value is ignored");
                self.unknown_parameters.push(name.clone());
            }
        }
        let server = Rc::new(Server {
            parameters: RefCell::new(parameters),
            apply: Box::new(move |state, proposed| read(proposed).map(|new| apply(state, new))),
            events: self.publisher("/parameter_events", QosProfile::parameter_events())?,
            node: self.full_name().to_owned(),
            clock: self.clock(),
        });
        server.announce(&server.names(), &[]);
        self.serve_parameters(server)?;
        Ok(settings)
    }

    /// Names that were given a value and are not parameters. Each has been logged.
    pub fn unknown_parameters(&self) -> &[String] {
        &self.unknown_parameters
    }

    fn serve_parameters(&mut self, shared: Rc<Server<S>>) -> Result<()> {
        let server = Rc::clone(&shared);
        self.serve::<ListParameters::Service>("~/list_parameters", move |_, request| {
            let mut names = server.names();
            names.retain(|name| is_listed(name, &request));
            let groups = names.iter().filter_map(|name| name.rsplit_once('.'));
            let prefixes: BTreeSet<_> = groups.map(|(prefix, _)| prefix.to_owned()).collect();
            let prefixes = prefixes.into_iter().collect();
            let result = ListParametersResult { names, prefixes };
            ListParameters::Response { result }
        })?;
        let server = Rc::clone(&shared);
        self.serve::<DescribeParameters::Service>("~/describe_parameters", move |_, request| {
            let descriptors = request.names.iter().map(|it| server.describe(it)).collect();
            DescribeParameters::Response { descriptors }
        })?;
        let server = Rc::clone(&shared);
        self.serve::<GetParameterTypes::Service>("~/get_parameter_types", move |_, request| {
            let types = Vec::from_iter(request.names.iter().map(|it| server.describe(it).type_));
            GetParameterTypes::Response { types }
        })?;
        let server = Rc::clone(&shared);
        self.serve::<GetParameters::Service>("~/get_parameters", move |_, request| {
            let values = Vec::from_iter(request.names.iter().map(|it| server.get(it).value));
            GetParameters::Response { values }
        })?;
        let server = Rc::clone(&shared);
        self.serve::<SetParameters::Service>("~/set_parameters", move |state, request| {
            let changes = request.parameters.chunks(1);
            let results = changes.map(|change| server.set(state, change)).collect();
            SetParameters::Response { results }
        })?;
        let name = "~/set_parameters_atomically";
        self.serve::<SetParametersAtomically::Service>(name, move |state, request| {
            let result = shared.set(state, &request.parameters);
            SetParametersAtomically::Response { result }
        })
    }
}

impl<S> Server<S> {
    fn names(&self) -> Vec<String> {
        self.parameters.borrow().declared.keys().cloned().collect()
    }

    fn describe(&self, name: &str) -> ParameterDescriptor {
        let declared = &self.parameters.borrow().declared;
        let descriptor = declared.get(name).map(|it| it.descriptor.clone());
        ParameterDescriptor {
            name: name.into(),
            ..descriptor.unwrap_or_default()
        }
    }

    fn get(&self, name: &str) -> Parameter {
        let declared = &self.parameters.borrow().declared;
        let value = declared.get(name).map(|it| it.value.clone());
        Parameter {
            name: name.into(),
            value: value.map(value::to_message).unwrap_or_default(),
        }
    }

    /// Makes all of the changes, or none.
    fn set(&self, state: &mut S, changes: &[Parameter]) -> SetParametersResult {
        let refusal = self.try_to_set(state, changes).err();
        let reason = refusal.map(|error| printable(&format!("{error:#}")));
        if let Some(reason) = &reason {
            tracing::warn!("refused a change: {reason}");
        }
        SetParametersResult {
            successful: reason.is_none(),
            reason: reason.unwrap_or_default(),
        }
    }

    fn try_to_set(&self, state: &mut S, changes: &[Parameter]) -> Result<()> {
        if changes.is_empty() {
            return Ok(());
        }
        let mut proposed = self.parameters.borrow().with_changes(changes)?;
        (self.apply)(state, &mut proposed)?;
        let before = self.parameters.replace(proposed).declared;
        let mut new = self.names();
        new.retain(|name| !before.contains_key(name));
        let mut changed = Vec::from_iter(changes.iter().map(|it| it.name.clone()));
        changed.retain(|name| before.contains_key(name));
        self.announce(&new, &changed);
        Ok(())
    }

    fn announce(&self, new: &[String], changed: &[String]) {
        self.events.publish(&ParameterEvent {
            stamp: self.clock.stamp(),
            node: self.node.clone(),
            new_parameters: new.iter().map(|name| self.get(name)).collect(),
            changed_parameters: changed.iter().map(|name| self.get(name)).collect(),
            ..Default::default()
        });
    }
}

impl Parameters {
    /// The given values after `changes`, with nothing declared yet.
    fn with_changes(&self, changes: &[Parameter]) -> Result<Self> {
        let mut given = self.given.clone();
        for Parameter { name, value } in changes {
            match self.declared.get(name) {
                Some(declared) if declared.descriptor.read_only => {
                    bail!("parameter `{name}` is read-only: set it when the node starts")
                }
                None if !self.open_prefixes.iter().any(|it| name.starts_with(it)) => {
                    bail!(self.describe_unknown(name))
                }
                _ => {}
            }
            let value = value::from_message(value.clone());
            let is_set = value != r2r::ParameterValue::NotSet;
            ensure!(is_set, "parameter `{name}` cannot be deleted");
            given.insert(name.clone(), value);
        }
        Ok(Self::new(given))
    }
}

/// Whether `name` lies under one of the prefixes, within the depth. A depth of 0 has no limit.
fn is_listed(name: &str, request: &ListParameters::Request) -> bool {
    let is_shallow =
        |rest: &str| request.depth == 0 || rest.split('.').count() as u64 <= request.depth;
    if request.prefixes.is_empty() {
        return is_shallow(name);
    }
    let mut rests = request
        .prefixes
        .iter()
        .filter_map(|it| name.strip_prefix(it));
    rests.any(|rest| rest.is_empty() || rest.strip_prefix('.').is_some_and(is_shallow))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn listing_obeys_prefixes_and_depth() {
        let listed = |prefixes: &[&str], depth| {
            let prefixes = prefixes.iter().map(|&it| it.to_owned()).collect();
            let request = ListParameters::Request { prefixes, depth };
            let mut names = vec!["a", "ab", "a.b", "a.b.c"];
            names.retain(|name| is_listed(name, &request));
            names
        };
        assert_eq!(listed(&[], 0), ["a", "ab", "a.b", "a.b.c"]);
        assert_eq!(listed(&[], 1), ["a", "ab"]);
        assert_eq!(listed(&["a"], 0), ["a", "a.b", "a.b.c"]);
        assert_eq!(listed(&["a"], 1), ["a", "a.b"]);
    }
}
