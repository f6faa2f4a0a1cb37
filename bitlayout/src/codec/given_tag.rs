//! An enum's tag that comes from its context: `tag = expr` and `tag_of`.

use bitlayout_derive::inlined;

use super::computed::{ComputeError, ComputedValue};
use super::field_list::FieldList;
use super::tag::{shown, unknown};
use crate::bits::{Order, mask};
use crate::driver::{pack_integer, unpack_integer};
use crate::error::ErrorKind;
use crate::expr::{Exact, IntegerType, Number};
use crate::protocol::{Abort, CursorResult, Sink, Source, Wire, evaluated};
use crate::schema::{Schema, letter_order};

/// A value that can stand for a tag: an integer, or any small layout as the integer that it packs to.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a tag",
    label = "not a tag",
    note = "a tag is an integer, or a layout of up to 64 bits such as `[u8; 4]` or a plain enum"
)]
pub trait AsTag {
    /// The tag that the value stands for. `order` is the order in which bytes make a number.
    fn as_tag(&self, order: Order) -> Number;
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        #[inlined]
        #[diagnostic::do_not_recommend]
        impl AsTag for $number {
            fn as_tag(&self, _order: Order) -> Number {
                self.number().settled()
            }
        }
    )*};
}

numbers!(Number usize isize);

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Wire<(), ()>> AsTag for T {
    fn as_tag(&self, order: Order) -> Number {
        if const { is_integer::<T>() } {
            return self.__number();
        }
        pack_integer(self, letter_order(T::__SCHEMA, order)).map_or(Number::INVALID, Number::unsigned)
    }
}

const fn is_integer<T: Wire<(), ()>>() -> bool {
    const { assert!(T::__SCHEMA.size.is_within(128), "a tag has a fixed size; use an integer or `[u8; N]`") };
    T::__ELEMENT.integer.is_some() && !T::__ELEMENT.is_in_array
}

/// Converts the result of [`tag_of`] to the type of the field that stores it.
#[inlined]
pub fn from_tag<T: Wire<(), ()>>((tag, order): (Number, Order)) -> ComputedValue<T> {
    let bits = const { T::__SCHEMA.size.min_bits() as u32 };
    let is_signed = if const { is_integer::<T>() } { const { T::__ELEMENT.is_signed() } } else { tag.is_negative() };
    if !tag.is_valid() {
        return Err(ComputeError::NoTag);
    } else if !tag.fits(IntegerType::new(bits, is_signed)) {
        return Err(ComputeError::DoesNotFit(tag));
    }
    unpack_integer(tag.wrapped() & mask(bits), letter_order(T::__SCHEMA, order))
        .map_err(|Abort| ComputeError::DoesNotFit(tag))
}

/// An enum whose tag comes from its context.
#[diagnostic::on_unimplemented(
    message = "`tag_of` needs an enum whose tag comes from its context, and `{Self}` is not one",
    label = "no such tag",
    note = "give the enum `#[layout(ctx(kind: u8), tag = kind)]`, and the field `args(...)`"
)]
pub trait Tagged {
    /// The value's tag in a container of `order`, and the order in which the bytes of a byte-string tag make that
    /// number.
    fn tag(&self, order: Order) -> (Number, Order);
}

#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Tagged> Tagged for Option<T> {
    fn tag(&self, order: Order) -> (Number, Order) {
        self.as_ref().map_or((Number::INVALID, order), |value| value.tag(order))
    }
}

#[cfg(feature = "alloc")]
#[inlined]
#[diagnostic::do_not_recommend]
impl<T: Tagged> Tagged for alloc::boxed::Box<T> {
    fn tag(&self, order: Order) -> (Number, Order) {
        T::tag(self, order)
    }
}

/// The `tag_of` of the expression language.
#[inlined]
pub fn tag_of<T: Tagged>(value: &T, order: Order) -> (Number, Order) {
    value.tag(order)
}

/// The tag of the variant `index`, from a table of all the tags.
#[inlined]
pub fn listed_tag<T: Copy + Into<u128>>(tags: &[T], index: usize) -> Number {
    Number::unsigned(tags[index].into())
}

/// Calls `value` with the result of a [`tag_of`] as a number.
#[inlined]
pub fn with_tag<T>(
    (tag, _): (Number, Order),
    value: impl FnOnce(Option<i128>) -> ComputedValue<T>,
) -> ComputedValue<T> {
    value(tag.quantity())
}

/// The tag that a decoder got from its context.
#[derive(Clone, Copy)]
pub struct GivenTag(Number);

#[inlined]
impl GivenTag {
    /// Takes the result of the enum's `tag` expression, and fails if no variant could have it.
    pub fn new<S: Source>(source: &mut S, tag: Option<Number>, schema: &Schema) -> CursorResult<Self> {
        let tag = evaluated(tag.filter(|tag| tag.is_valid()), "tag", source)?;
        if tag.fits(IntegerType::new(64, tag.is_negative())) {
            Ok(Self(tag))
        } else {
            Err(Self(tag).unknown(source, schema))
        }
    }

    /// The tag, for the generated `match`.
    pub fn code(self) -> u64 {
        self.0.wrapped() as u64
    }

    /// The tag as the value of the variant's first field.
    pub fn keep<T: Wire<(), ()>, S: Source>(self, source: &mut S, list: FieldList) -> CursorResult<T> {
        let kept = from_tag((self.0, letter_order(list.0, source.order())));
        let result = kept.map_err(|cause| cause.report("tag", source.offset(), source));
        list.in_field(source, 0, result)
    }

    /// Fails because no variant has this tag.
    pub fn unknown<S: Source>(self, source: &mut S, schema: &Schema) -> Abort {
        unknown(source, source.offset(), self.0, schema)
    }
}

#[inlined]
impl FieldList {
    /// Fails if the variant's tag, `own`, is not the one that a decoder will be `given`.
    pub fn check_given_tag<S: Sink>(self, sink: &mut S, given: Option<Number>, own: Number) -> CursorResult<()> {
        if S::MEASURING {
            return Ok(());
        }
        let (variant, order) = (&self.0.variants[self.1], sink.order());
        let given = evaluated(given.filter(|tag| tag.is_valid() && own.is_valid()), "tag", sink)?;
        let show = |tag| core::fmt::from_fn(move |f| write!(f, "{}", shown(tag, self.0, order)));
        if given != own {
            let (given, own, name) = (show(given), show(own), variant.name);
            let reason = format_args!("the tag is given as {given}, but this {name} has {own}");
            return Err(sink.fail_here(ErrorKind::Inconsistent, reason));
        }
        Ok(())
    }

    /// Fails if the tag that the variant's first field keeps, `own`, belongs to another variant.
    pub fn check_kept_given_tag<S: Sink>(
        self,
        sink: &mut S,
        own: Number,
        is_own: impl Fn(u64) -> bool,
    ) -> CursorResult<()> {
        let order = sink.order();
        let shown = core::fmt::from_fn(move |f| write!(f, "{}", shown(own, self.0, order)));
        let result = self.check_kept_tag(sink, own.wrapped() as u64, is_own, shown);
        self.in_field(sink, 0, result)
    }
}
