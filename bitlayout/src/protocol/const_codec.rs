//! The traits behind the `const` conversions of packed types.

pub trait ConstCodec: Sized {
    const ITSELF: Self;
    /// Whether its functions work.
    const EXISTS: bool;
    /// How a packed type's getter returns it.
    type Getter: Getter;
}

pub trait Getter {
    type Of<T>;
}
