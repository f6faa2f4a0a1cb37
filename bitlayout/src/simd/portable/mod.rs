//! The kernels for any processor, in 64-bit words. They touch no byte beyond those that they are given.

mod pack;
mod unpack;

pub(super) use pack::pack;
pub(super) use unpack::unpack;
