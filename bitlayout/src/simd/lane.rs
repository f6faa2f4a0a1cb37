//! Picks arithmetic as narrow as the element type, because the auto-vectoriser does not narrow SIMD lanes itself.

/// Evaluates `$work` with `$lane` as the unsigned integer type that has the size of `$int`.
macro_rules! in_lanes {
    ($int:ty, $lane:ident, $work:block) => {
        in_lanes!(@each $int, $lane, $work, u8 u16 u32 u64)
    };
    (@each $int:ty, $lane:ident, $work:block, $($narrow:ty)*) => {
        $(if const { size_of::<$int>() == size_of::<$narrow>() } {
            type $lane = $narrow;
            $work
        } else)* {
            type $lane = u128;
            $work
        }
    };
}

pub(super) use in_lanes;
