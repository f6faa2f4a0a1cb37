//! Compares `Number` with the checked operations of `u128` and `i128`.

use super::exact::{Exact, FromNumber};
use super::number::Number;

const MAGNITUDES: [u128; 12] =
    [0, 1, 2, 3, 7, 127, 128, u64::MAX as u128, 1 << 64, (1 << 127) - 1, 1 << 127, u128::MAX];

macro_rules! agrees {
    ($int:ident, $values:expr) => {
        for (a, b) in $values.into_iter().flat_map(|a: $int| $values.map(|b: $int| (a, b))) {
            let (x, y) = (a.number(), b.number());
            let by = u32::try_from(b).ok();
            let doubled = |by| if a == 0 { Some(0) } else { a.checked_shl(by).filter(|shifted| shifted >> by == a) };
            let pairs = [
                (x + y, a.checked_add(b)),
                (x - y, a.checked_sub(b)),
                (x * y, a.checked_mul(b)),
                (x / y, a.checked_div(b)),
                (x % y, (b != 0).then(|| a.wrapping_rem(b))),
                (x & y, Some(a & b)),
                (x | !y, Some(a | !b)),
                (!x ^ y, Some(!a ^ b)),
                (-x, a.checked_neg()),
                (x.div_euclid(y), a.checked_div_euclid(b)),
                (x.min(y), Some(a.min(b))),
                (x.pow(y), by.and_then(|by| a.checked_pow(by))),
            ];
            for (index, (number, expected)) in pairs.into_iter().enumerate() {
                assert_eq!($int::try_from_number(number), expected, "operation {index} on {a} and {b}");
            }
            if let Some(by) = by {
                assert_eq!($int::try_from_number(x << y), doubled(by), "{a} << {b}");
                assert_eq!($int::try_from_number(x >> y), Some(a.unbounded_shr(by)), "{a} >> {b}");
            }
            assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
        }
    };
}

#[test]
fn it_agrees_with_u128() {
    agrees!(u128, MAGNITUDES);
}

#[test]
fn it_agrees_with_i128() {
    agrees!(i128, MAGNITUDES.map(|magnitude| magnitude as i128));
    agrees!(i128, MAGNITUDES.map(|magnitude| (magnitude as i128).wrapping_neg()));
}

#[test]
fn it_passes_through_values_that_neither_holds() {
    let (max, one) = (u128::MAX.number(), Number::signed(1));
    assert_eq!(u128::try_from_number(-(-max)), Some(u128::MAX));
    assert_eq!(i128::try_from_number(-max >> one), Some(i128::MIN));
    assert!(-max < i128::MIN.number() && !(-max - one).is_valid());
}
