//! Conversions between the wire's `Side` and `cozy_chess::Color`.

use cozy_chess::Color;

use crate::wire::common::Side;

impl From<Side> for Color {
    #[inline(always)]
    fn from(side: Side) -> Self {
        if side == Side::White { Self::White } else { Self::Black }
    }
}

impl From<Color> for Side {
    #[inline(always)]
    fn from(color: Color) -> Self {
        if color == Color::White { Self::White } else { Self::Black }
    }
}
