//! The method as docs/method.md states it, with no thought for speed and no code from the library.

mod budget;
mod forcing;
mod greedy;
mod linear;
mod minimum;

#[allow(unused_imports, reason = "each test binary and benchmark uses a part")]
pub use {budget::*, forcing::*, greedy::*, linear::*, minimum::*};
