//! Arithmetic as narrow as a type, since the optimiser makes no vector lane narrower than it is written.

/// Evaluates `work` with `Lane` as the unsigned integer that has the size of `T`.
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
