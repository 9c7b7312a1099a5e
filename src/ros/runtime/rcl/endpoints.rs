//! Publishers, subscriptions and services. Dropping one removes it from the graph.

use std::ffi::c_void;
use std::marker::PhantomData;
use std::ptr;
use std::sync::Arc;

use anyhow::Result;
use r2r::{NativeMsg, QosProfile, WrappedServiceTypeSupport, WrappedTypesupport};
use r2r_rcl::*;

use super::{Node, c_string, check};

/// Called on a thread of the middleware when something has arrived, so it must not block.
pub type OnArrival = Box<dyn Fn() + Send + Sync>;

/// # Safety
/// `on_arrival` must point to a live [`OnArrival`].
unsafe extern "C" fn announce(on_arrival: *const c_void, _count: usize) {
    // SAFETY: the caller's promise.
    unsafe { (*on_arrival.cast::<OnArrival>())() }
}

pub struct Publisher<M> {
    handle: rcl_publisher_t,
    node: Arc<Node>,
    message: PhantomData<fn(M)>,
}

// SAFETY: rcl allows several threads to publish at once.
unsafe impl<M> Send for Publisher<M> {}
unsafe impl<M> Sync for Publisher<M> {}

impl<M: WrappedTypesupport + 'static> Publisher<M> {
    pub fn new(node: &Arc<Node>, topic: &str, qos: QosProfile) -> Result<Self> {
        let topic = c_string(topic)?;
        // SAFETY: rcl copies the name and the options.
        unsafe {
            let mut handle = rcl_get_zero_initialized_publisher();
            let mut options = rcl_publisher_get_default_options();
            options.qos = qos.into();
            check(rcl_publisher_init(
                &mut handle,
                &*node.handle(),
                M::get_ts(),
                topic.as_ptr(),
                &options,
            ))?;
            Ok(Self {
                handle,
                node: Arc::clone(node),
                message: PhantomData,
            })
        }
    }

    pub fn publish(&self, native: &NativeMsg<M>) -> Result<()> {
        // SAFETY: the message has the publisher's type.
        check(unsafe { rcl_publish(&self.handle, native.msg.cast(), ptr::null_mut()) })
    }

    pub fn subscriber_count(&self) -> Result<usize> {
        let mut count = 0;
        // SAFETY: the publisher is live.
        check(unsafe { rcl_publisher_get_subscription_count(&self.handle, &mut count) })?;
        Ok(count)
    }
}

impl<M> Drop for Publisher<M> {
    fn drop(&mut self) {
        // SAFETY: this node created the publisher.
        unsafe { rcl_publisher_fini(&mut self.handle, &mut *self.node.handle()) };
    }
}

pub struct Subscription<M> {
    handle: rcl_subscription_t,
    node: Arc<Node>,
    /// Boxed again, so that the middleware can keep a plain pointer to it.
    on_arrival: Box<OnArrival>,
    message: PhantomData<fn() -> M>,
}

// SAFETY: rcl ties a subscription to no thread.
unsafe impl<M> Send for Subscription<M> {}

impl<M: WrappedTypesupport + 'static> Subscription<M> {
    pub fn new(
        node: &Arc<Node>,
        topic: &str,
        qos: QosProfile,
        on_arrival: OnArrival,
    ) -> Result<Self> {
        let topic = c_string(topic)?;
        // SAFETY: rcl copies the name and the options. `drop` withdraws the callback before it is freed.
        unsafe {
            let mut handle = rcl_get_zero_initialized_subscription();
            let mut options = rcl_subscription_get_default_options();
            options.qos = qos.into();
            check(rcl_subscription_init(
                &mut handle,
                &*node.handle(),
                M::get_ts(),
                topic.as_ptr(),
                &options,
            ))?;
            let this = Self {
                handle,
                node: Arc::clone(node),
                on_arrival: Box::new(on_arrival),
                message: PhantomData,
            };
            let data = ptr::from_ref(&*this.on_arrival).cast();
            check(rcl_subscription_set_on_new_message_callback(
                &this.handle,
                Some(announce),
                data,
            ))?;
            Ok(this)
        }
    }

    /// The oldest message that waits, if any does.
    pub fn take(&mut self) -> Result<Option<M>> {
        let native = NativeMsg::<M>::new();
        // SAFETY: the message has the subscription's type, and rcl accepts null for the other two.
        let code = unsafe {
            rcl_take(
                &self.handle,
                native.msg.cast(),
                ptr::null_mut(),
                ptr::null_mut(),
            )
        };
        if code == RCL_RET_SUBSCRIPTION_TAKE_FAILED as rcl_ret_t {
            return Ok(None);
        }
        check(code).map(|()| Some(M::from_native(&native)))
    }
}

impl<M> Drop for Subscription<M> {
    fn drop(&mut self) {
        // SAFETY: this node created the subscription.
        unsafe {
            rcl_subscription_set_on_new_message_callback(&self.handle, None, ptr::null());
            rcl_subscription_fini(&mut self.handle, &mut *self.node.handle());
        }
    }
}

pub struct Service<T> {
    handle: rcl_service_t,
    node: Arc<Node>,
    on_arrival: Box<OnArrival>,
    service: PhantomData<fn() -> T>,
}

// SAFETY: rcl ties a service to no thread.
unsafe impl<T> Send for Service<T> {}

impl<T: WrappedServiceTypeSupport + 'static> Service<T> {
    pub fn new(node: &Arc<Node>, name: &str, on_arrival: OnArrival) -> Result<Self> {
        let name = c_string(name)?;
        // SAFETY: as for a subscription.
        unsafe {
            let (mut handle, options) = (
                rcl_get_zero_initialized_service(),
                rcl_service_get_default_options(),
            );
            check(rcl_service_init(
                &mut handle,
                &*node.handle(),
                T::get_ts(),
                name.as_ptr(),
                &options,
            ))?;
            let this = Self {
                handle,
                node: Arc::clone(node),
                on_arrival: Box::new(on_arrival),
                service: PhantomData,
            };
            let data = ptr::from_ref(&*this.on_arrival).cast();
            check(rcl_service_set_on_new_request_callback(
                &this.handle,
                Some(announce),
                data,
            ))?;
            Ok(this)
        }
    }

    /// Answers the oldest call that waits. Returns whether there was one.
    pub fn answer(&mut self, respond: impl FnOnce(T::Request) -> T::Response) -> Result<bool> {
        let request = NativeMsg::<T::Request>::new();
        // SAFETY: the id holds only integers.
        let mut caller: rmw_request_id_t = unsafe { std::mem::zeroed() };
        // SAFETY: the request has the service's type.
        let code = unsafe { rcl_take_request(&self.handle, &mut caller, request.msg.cast()) };
        if code == RCL_RET_SERVICE_TAKE_FAILED as rcl_ret_t {
            return Ok(false);
        }
        check(code)?;
        let response = respond(T::Request::from_native(&request));
        let response = NativeMsg::<T::Response>::from(&response);
        // SAFETY: the response has the service's type.
        let code = unsafe { rcl_send_response(&self.handle, &mut caller, response.msg.cast()) };
        if let Err(error) = check(code) {
            // The caller may have gone. The calls behind it must still be answered.
            tracing::warn!("cannot answer a service call: {error}");
        }
        Ok(true)
    }
}

impl<T> Drop for Service<T> {
    fn drop(&mut self) {
        // SAFETY: this node created the service.
        unsafe {
            rcl_service_set_on_new_request_callback(&self.handle, None, ptr::null());
            rcl_service_fini(&mut self.handle, &mut *self.node.handle());
        }
    }
}
