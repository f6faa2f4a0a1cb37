//! The SIMD kernel for x86-64 processors with AVX2, for widths of up to 32 bits.
//!
//! [`kernel`] detects AVX2 at run time, and has all the `unsafe` code of the crate. The other modules are safe
//! `#[target_feature]` functions that access memory only through slices. [`unpack`] decodes with byte shuffles and
//! shifts. [`pack`] encodes by joining neighbouring values into wider units, and merging those into the output.

mod join;
mod kernel;
mod lanes;
mod merge;
mod pack;
mod unpack;
mod unpack_16;
mod unpack_32;

pub(super) use kernel::Avx2;
