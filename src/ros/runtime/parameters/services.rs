//! The six parameter services, and `/parameter_events`.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use anyhow::{Result, bail, ensure};
use r2r::rcl_interfaces::msg::{
    ListParametersResult, Parameter, ParameterDescriptor, ParameterEvent, ParameterValue,
    SetParametersResult,
};
use r2r::rcl_interfaces::srv::{
    DescribeParameters, GetParameterTypes, GetParameters, ListParameters, SetParameters,
    SetParametersAtomically,
};
use r2r::{QosProfile, WrappedServiceTypeSupport};

use super::{Parameters, value};
use crate::ros::runtime::{Clock, Node, Publisher, lock};
use crate::text::printable;

/// Declares every parameter from scratch on the proposed values, and hands the result to the node.
type Adopt<S> = Box<dyn FnMut(&mut S, &mut Parameters) -> Result<()> + Send>;

struct Server<S> {
    parameters: Parameters,
    adopt: Adopt<S>,
    events: Publisher<ParameterEvent>,
    node: String,
    clock: Clock,
}

impl<S: 'static> Node<S> {
    pub(super) fn serve_parameters(
        &mut self,
        parameters: Parameters,
        adopt: impl FnMut(&mut S, &mut Parameters) -> Result<()> + Send + 'static,
    ) -> Result<()> {
        let server = Server {
            parameters,
            adopt: Box::new(adopt),
            events: self.publisher("/parameter_events", QosProfile::parameter_events())?,
            node: self.full_name().to_owned(),
            clock: self.clock(),
        };
        let names = server.parameters.declared.keys();
        server.events.publish(&ParameterEvent {
            new_parameters: names.map(|name| server.parameter(name)).collect(),
            ..server.event()
        });

        let server = Arc::new(Mutex::new(server));
        self.route::<ListParameters::Service>("~/list_parameters", &server, Server::list)?;
        self.route::<DescribeParameters::Service>(
            "~/describe_parameters",
            &server,
            Server::describe,
        )?;
        self.route::<GetParameters::Service>("~/get_parameters", &server, Server::get)?;
        self.route::<GetParameterTypes::Service>("~/get_parameter_types", &server, Server::types)?;
        self.route::<SetParameters::Service>("~/set_parameters", &server, Server::set_each)?;
        self.route::<SetParametersAtomically::Service>(
            "~/set_parameters_atomically",
            &server,
            Server::set_all,
        )
    }

    fn route<T: WrappedServiceTypeSupport + 'static>(
        &mut self,
        service: &str,
        server: &Arc<Mutex<Server<S>>>,
        answer: fn(&mut Server<S>, &mut S, T::Request) -> T::Response,
    ) -> Result<()> {
        let server = Arc::clone(server);
        self.serve::<T>(service, move |state, request| {
            answer(&mut lock(&server), state, request)
        })
    }
}

impl<S> Server<S> {
    fn list(&mut self, _: &mut S, request: ListParameters::Request) -> ListParameters::Response {
        let mut names: Vec<_> = self.parameters.declared.keys().cloned().collect();
        names.retain(|name| is_listed(name, &request));
        let groups = names.iter().filter_map(|name| name.rsplit_once('.'));
        let prefixes: BTreeSet<_> = groups.map(|(prefix, _)| prefix.to_owned()).collect();
        let prefixes = prefixes.into_iter().collect();
        let result = ListParametersResult { names, prefixes };
        ListParameters::Response { result }
    }

    fn describe(
        &mut self,
        _: &mut S,
        request: DescribeParameters::Request,
    ) -> DescribeParameters::Response {
        let describe = |name: String| match self.parameters.declared.get(&name) {
            Some(declared) => declared.descriptor.clone(),
            None => ParameterDescriptor {
                name,
                ..Default::default()
            },
        };
        let descriptors = request.names.into_iter().map(describe).collect();
        DescribeParameters::Response { descriptors }
    }

    fn get(&mut self, _: &mut S, request: GetParameters::Request) -> GetParameters::Response {
        let values = request.names.iter().map(|name| self.value(name)).collect();
        GetParameters::Response { values }
    }

    fn types(
        &mut self,
        _: &mut S,
        request: GetParameterTypes::Request,
    ) -> GetParameterTypes::Response {
        let names = request.names.iter();
        let types = names.map(|name| self.value(name).type_).collect();
        GetParameterTypes::Response { types }
    }

    fn set_each(
        &mut self,
        state: &mut S,
        request: SetParameters::Request,
    ) -> SetParameters::Response {
        let changes = request.parameters.into_iter();
        let results = changes.map(|change| self.set(state, &[change])).collect();
        SetParameters::Response { results }
    }

    fn set_all(
        &mut self,
        state: &mut S,
        request: SetParametersAtomically::Request,
    ) -> SetParametersAtomically::Response {
        let result = self.set(state, &request.parameters);
        SetParametersAtomically::Response { result }
    }

    fn set(&mut self, state: &mut S, changes: &[Parameter]) -> SetParametersResult {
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

    fn try_to_set(&mut self, state: &mut S, changes: &[Parameter]) -> Result<()> {
        if changes.is_empty() {
            return Ok(());
        }
        let mut proposed = Parameters::new(self.parameters.given.clone());
        for Parameter { name, value } in changes {
            let declared = self.parameters.declared.get(name);
            let is_open = |prefix: &&str| name.starts_with(prefix);
            if declared.is_none() && !self.parameters.open_prefixes.iter().any(is_open) {
                bail!(self.parameters.describe_unknown(name));
            }
            ensure!(
                declared.is_none_or(|it| !it.descriptor.read_only),
                "parameter `{name}` is read-only: set it when the node starts"
            );
            let value = value::from_message(value.clone());
            ensure!(
                value != r2r::ParameterValue::NotSet,
                "parameter `{name}` cannot be deleted"
            );
            proposed.given.insert(name.clone(), value);
        }
        (self.adopt)(state, &mut proposed)?;
        let before = std::mem::replace(&mut self.parameters, proposed).declared;
        let new = (self.parameters.declared.keys()).filter(|&name| !before.contains_key(name));
        let changed = changes.iter().filter(|it| before.contains_key(&it.name));
        self.events.publish(&ParameterEvent {
            new_parameters: new.map(|name| self.parameter(name)).collect(),
            changed_parameters: changed.map(|it| self.parameter(&it.name)).collect(),
            ..self.event()
        });
        Ok(())
    }

    fn value(&self, name: &str) -> ParameterValue {
        let declared = self.parameters.declared.get(name);
        declared.map_or_else(ParameterValue::default, |it| value::to_message(&it.value))
    }

    fn parameter(&self, name: &str) -> Parameter {
        Parameter {
            name: name.to_owned(),
            value: self.value(name),
        }
    }

    fn event(&self) -> ParameterEvent {
        ParameterEvent {
            stamp: self.clock.stamp(),
            node: self.node.clone(),
            ..Default::default()
        }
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
