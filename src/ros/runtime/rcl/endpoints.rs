//! Publishers, subscriptions and services. Dropping one removes it from the graph.

use std::ffi::{c_char, c_void};
use std::marker::PhantomData;
use std::ptr::{self, null_mut};

use anyhow::{Context, Result};
use r2r::{NativeMsg, QosProfile, WrappedServiceTypeSupport, WrappedTypesupport};
use r2r_rcl::*;

use super::{Graph, Node, c_string, check};

/// Called on a thread of the middleware when something has arrived, so it must not block.
pub type OnArrival = Box<dyn Fn() + Send + Sync>;

// rcl has these functions for each kind of handle `H`, with its type support `T` and options `O`.
type Init<H, T, O> =
    unsafe extern "C" fn(*mut H, *const rcl_node_t, *const T, *const c_char, *const O) -> rcl_ret_t;
type Fini<H> = unsafe extern "C" fn(*mut H, *mut rcl_node_t) -> rcl_ret_t;
type SetCallback<H> =
    unsafe extern "C" fn(*const H, rcl_event_callback_t, *const c_void) -> rcl_ret_t;

/// Owns an rcl publisher, subscription or service.
struct Handle<H> {
    raw: H,
    graph: Graph,
    fini: Fini<H>,
    /// Boxed again, so that the middleware can keep a plain pointer to it.
    on_arrival: Option<(SetCallback<H>, Box<OnArrival>)>,
}

impl<H> Handle<H> {
    /// # Safety
    /// `init` and `fini` must be rcl's pair for `H`, and `types` and `options` must be valid for it.
    unsafe fn new<T, O>(
        graph: &Graph,
        name: &str,
        (init, fini): (Init<H, T, O>, Fini<H>),
        types: *const T,
        options: &O,
    ) -> Result<Self> {
        let (graph, name) = (graph.clone(), c_string(name)?);
        // SAFETY: a handle is one pointer, which starts as null. rcl copies the name and the options.
        unsafe {
            let mut raw = std::mem::zeroed();
            let code = init(&mut raw, graph.handle, types, name.as_ptr(), options);
            check(code).map(|()| Self {
                raw,
                graph,
                fini,
                on_arrival: None,
            })
        }
    }

    /// A closure must use this. If it named the field, it would copy that and not own the handle.
    fn get(&self) -> &H {
        &self.raw
    }

    fn notify(&mut self, set_callback: SetCallback<H>, on_arrival: OnArrival) -> Result<()> {
        unsafe extern "C" fn call(on_arrival: *const c_void, _count: usize) {
            // SAFETY: `drop` withdraws the callback before this pointer's target is freed.
            unsafe { (*on_arrival.cast::<OnArrival>())() }
        }
        let (_, on_arrival) = self.on_arrival.insert((set_callback, Box::new(on_arrival)));
        // SAFETY: the handle is live, and `call` gets the pointer that it expects.
        check(unsafe { set_callback(&self.raw, Some(call), ptr::from_ref(&**on_arrival).cast()) })
    }
}

impl<H> Drop for Handle<H> {
    fn drop(&mut self) {
        // SAFETY: the handle is live, and this node created it.
        unsafe {
            if let Some((set_callback, _)) = &self.on_arrival {
                set_callback(&self.raw, None, ptr::null());
            }
            (self.fini)(&mut self.raw, self.graph.handle);
        }
    }
}

/// Sends messages of one type on one topic. A failure is logged.
pub struct Publisher<M> {
    handle: Handle<rcl_publisher_t>,
    topic: String,
    message: PhantomData<M>,
}

impl<M: WrappedTypesupport + 'static> Publisher<M> {
    /// Text that may hold a NUL must have been through [`printable`](crate::text::printable).
    pub fn publish(&self, message: &M) {
        self.publish_native(&NativeMsg::from(message));
    }

    /// Publishes a message that is already in the layout of ROS.
    pub fn publish_native(&self, message: &NativeMsg<M>) {
        // SAFETY: the message has the publisher's type.
        let code = unsafe { rcl_publish(self.handle.get(), message.msg.cast(), null_mut()) };
        if let Err(error) = check(code) {
            tracing::warn!("cannot publish on `{}`: {error}", self.topic);
        }
    }

    pub fn has_subscribers(&self) -> bool {
        let mut count = 0;
        // SAFETY: the publisher is live.
        let code = unsafe { rcl_publisher_get_subscription_count(self.handle.get(), &mut count) };
        check(code).is_ok() && count > 0
    }
}

impl Node {
    /// Dropping the publisher destroys it, and with it the messages that it latched.
    pub fn publisher<M: WrappedTypesupport>(
        self: &Graph,
        topic: &str,
        qos: QosProfile,
    ) -> Result<Publisher<M>> {
        // SAFETY: everything is a publisher's.
        let handle = unsafe {
            let mut options = rcl_publisher_get_default_options();
            options.qos = qos.into();
            let functions = (rcl_publisher_init as _, rcl_publisher_fini as _);
            Handle::new(self, topic, functions, M::get_ts(), &options)
        };
        Ok(Publisher {
            handle: handle.with_context(|| format!("cannot publish on `{topic}`"))?,
            topic: topic.into(),
            message: PhantomData,
        })
    }

    /// Returns a function that passes the oldest waiting message to `handler`, and says whether
    /// there was one. The subscription lasts as long as that function.
    pub fn subscription<M: WrappedTypesupport + 'static, S, F: FnMut(&mut S, M)>(
        self: &Graph,
        topic: &str,
        qos: QosProfile,
        on_arrival: OnArrival,
        mut handler: F,
    ) -> Result<impl FnMut(&mut S) -> Result<bool> + use<M, S, F>> {
        // SAFETY: everything is a subscription's.
        let mut handle = unsafe {
            let mut options = rcl_subscription_get_default_options();
            options.qos = qos.into();
            let functions = (rcl_subscription_init as _, rcl_subscription_fini as _);
            Handle::new(self, topic, functions, M::get_ts(), &options)?
        };
        handle.notify(rcl_subscription_set_on_new_message_callback, on_arrival)?;
        Ok(move |state: &mut S| {
            let native = NativeMsg::<M>::new();
            // SAFETY: the message has the subscription's type, and rcl accepts null for the other two.
            let code = unsafe { rcl_take(handle.get(), native.msg.cast(), null_mut(), null_mut()) };
            if code == RCL_RET_SUBSCRIPTION_TAKE_FAILED as rcl_ret_t {
                return Ok(false);
            }
            check(code)?;
            let message = M::from_native(&native);
            drop(native);
            handler(state, message);
            Ok(true)
        })
    }

    /// Like [`subscription`](Self::subscription), for calls to a service.
    pub fn service<
        T: WrappedServiceTypeSupport + 'static,
        S,
        F: FnMut(&mut S, T::Request) -> T::Response,
    >(
        self: &Graph,
        name: &str,
        on_arrival: OnArrival,
        mut handler: F,
    ) -> Result<impl FnMut(&mut S) -> Result<bool> + use<T, S, F>> {
        // SAFETY: everything is a service's.
        let mut handle = unsafe {
            let options = rcl_service_get_default_options();
            let functions = (rcl_service_init as _, rcl_service_fini as _);
            Handle::new(self, name, functions, T::get_ts(), &options)?
        };
        handle.notify(rcl_service_set_on_new_request_callback, on_arrival)?;
        Ok(move |state: &mut S| {
            let request = NativeMsg::<T::Request>::new();
            // SAFETY: the id holds only integers.
            let mut caller: rmw_request_id_t = unsafe { std::mem::zeroed() };
            // SAFETY: the request has the service's type.
            let code = unsafe { rcl_take_request(handle.get(), &mut caller, request.msg.cast()) };
            if code == RCL_RET_SERVICE_TAKE_FAILED as rcl_ret_t {
                return Ok(false);
            }
            check(code)?;
            let response = handler(state, T::Request::from_native(&request));
            let response = NativeMsg::<T::Response>::from(&response);
            // SAFETY: the response has the service's type.
            let code = unsafe { rcl_send_response(handle.get(), &mut caller, response.msg.cast()) };
            if let Err(error) = check(code) {
                // The caller may have gone. The calls behind it must still be answered.
                tracing::warn!("cannot answer a service call: {error}");
            }
            Ok(true)
        })
    }
}
