//! Enums whose values have the names that the command line, JSON and Python use.

use crate::error::{Error, quoted};

/// Defines such an enum. strum derives its names; this adds the inherent items, so that a user of the
/// library needs none of strum's traits.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$meta:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
        #[derive(strum::IntoStaticStr, strum::VariantArray)]
        #[strum(parse_err_ty = $crate::Error, parse_err_fn = Self::unknown)]
        #[non_exhaustive]
        pub enum $name { $($(#[$meta])* #[strum(serialize = $text)] $variant,)+ }

        impl $name {
            /// Every value.
            pub const ALL: &'static [Self] = <Self as strum::VariantArray>::VARIANTS;

            /// The value's name on the command line and in JSON.
            pub fn name(self) -> &'static str {
                self.into()
            }

            fn unknown(text: &str) -> $crate::Error {
                $crate::choice::unknown(text, &[$($text),+])
            }
        }
    };
}

/// The error for a text that is none of the `names`.
pub(crate) fn unknown(text: &str, names: &[&str]) -> Error {
    Error::Invalid(format!("{} is not one of {}", quoted(text), names.join(", ")))
}
