//! The traits behind the `const` conversions of packed types.
//!
//! A `const fn` cannot call a trait method. So each layout names a type that has inherent `const` functions, and
//! generated code calls those on [`ConstCodec::INSTANCE`].

/// A unit type whose inherent `const` functions convert a layout to and from its bits.
pub trait ConstCodec: Sized {
    /// The type's only value.
    const INSTANCE: Self;
    /// Whether the layout has `const` conversions. If not, the functions only satisfy the compiler.
    const EXISTS: bool;
    /// How the getter of a packed type returns the layout.
    type Getter: Getter;
}

/// Chooses the return type of a packed type's getter.
pub trait Getter {
    /// `T`, or `Option<T>` if some codes are not a `T`.
    type Of<T>;
}
