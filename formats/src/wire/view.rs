//! The `with_view!` macro, which declares an owned struct and a zero-copy view of the same bytes at once.

/// Declares `Owned as View`, where each field is `name: OwnedType as ViewType`.
///
/// The owned struct is for programs, and checks every field as it decodes. Files are framed and read through the view,
/// which allocates nothing, and whose fields take any bits, so that a damaged game can still be stepped over.
macro_rules! with_view {
    (
        $(#[$($attribute:tt)*])*
        pub struct $owned:ident as $view:ident<$input:lifetime> {
            $($(#[$($field_attribute:tt)*])* pub $field:ident: $owned_type:ty as $view_type:ty,)*
        }
    ) => {
        #[derive(bitlayout::BitLayout, Clone, Debug, PartialEq, Eq)]
        $(#[$($attribute)*])*
        pub struct $owned {
            $($(#[$($field_attribute)*])* pub $field: $owned_type,)*
        }

        #[derive(bitlayout::BitLayout, Clone, Copy)]
        $(#[$($attribute)*])*
        pub(crate) struct $view<$input> {
            $($(#[$($field_attribute)*])* pub(crate) $field: $view_type,)*
        }
    };
}

pub(super) use with_view;
