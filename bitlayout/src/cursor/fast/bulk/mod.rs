//! Bulk paths for arrays and lists whose elements have one fixed size. The first path that applies is taken:
//!
//! 1. Plain bytes are copied, and nibbles have a kernel of their own.
//! 2. Many plain integers go to the bit-packing kernels in [`simd`](crate::simd).
//! 3. Many other small elements go to the same kernels as integer codes, a block at a time.
//! 4. Elements that line up with bytes get a counted loop without bounds checks, which the optimiser can vectorise.
//! 5. All others go one by one.

mod read;
mod shape;
mod write;
