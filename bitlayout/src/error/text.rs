//! The strings inside an error: growable with an allocator, inline and clipped without one.

use core::fmt;

/// A string that, without an allocator, is limited to `N` bytes and ends in `...` if it was clipped.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct ErrorText<const N: usize> {
    #[cfg(feature = "alloc")]
    text: alloc::string::String,
    #[cfg(not(feature = "alloc"))]
    text: InlineText<N>,
}

impl<const N: usize> ErrorText<N> {
    pub(crate) fn new(content: fmt::Arguments<'_>) -> Self {
        let mut text = Self { text: Default::default() };
        // Writing fails if the text is clipped or a user's `Display` fails. What was written is still worth showing.
        let _ = fmt::write(&mut text.text, content);
        text
    }

    pub(crate) fn as_str(&self) -> &str {
        self.text.as_str()
    }
}

#[cfg(any(test, not(feature = "alloc")))]
#[derive(Clone, PartialEq, Eq)]
struct InlineText<const N: usize> {
    bytes: [u8; N],
    len: u8,
}

#[cfg(any(test, not(feature = "alloc")))]
mod inline {
    use super::{InlineText, fmt};

    const ELLIPSIS: &[u8] = b"...";

    impl<const N: usize> Default for InlineText<N> {
        fn default() -> Self {
            Self { bytes: [0; N], len: 0 }
        }
    }

    impl<const N: usize> InlineText<N> {
        pub(super) fn as_str(&self) -> &str {
            core::str::from_utf8(&self.bytes[..self.len.into()]).unwrap_or_default()
        }

        fn append(&mut self, bytes: &[u8]) {
            self.bytes[self.len.into()..][..bytes.len()].copy_from_slice(bytes);
            self.len += bytes.len() as u8;
        }
    }

    impl<const N: usize> fmt::Write for InlineText<N> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for letter in text.chars() {
                if usize::from(self.len) + letter.len_utf8() + ELLIPSIS.len() > N {
                    self.append(ELLIPSIS);
                    return Err(fmt::Error);
                }
                self.append(letter.encode_utf8(&mut [0; 4]).as_bytes());
            }
            Ok(())
        }
    }

    #[test]
    fn long_text_is_clipped_between_characters() {
        let mut text = InlineText::<8>::default();
        assert!(fmt::write(&mut text, format_args!("{}", "abcdéfgh")).is_err());
        assert_eq!(text.as_str(), "abcd...");
    }
}
