//! Enums that users spell out in files, flags and parameters.

/// A word that names none of the choices.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("unknown {kind} {word:?}: expected one of {expected}")]
pub struct UnknownChoice {
    pub(crate) kind: &'static str,
    pub(crate) word: String,
    pub(crate) expected: String,
}

/// Gives an enum `ALL`, `name` and `FromStr`, from what it derives with strum: `Display`,
/// `VariantArray` and `VariantNames`. strum's own `FromStr` has no error that lists the choices.
macro_rules! choice {
    ($type:ident, $kind:literal) => {
        impl $type {
            /// Every choice.
            pub const ALL: &'static [Self] = <Self as strum::VariantArray>::VARIANTS;

            /// The spelling in files, flags and messages.
            pub const fn name(self) -> &'static str {
                <Self as strum::VariantNames>::VARIANTS[self as usize]
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::network::UnknownChoice;

            fn from_str(word: &str) -> Result<Self, Self::Err> {
                let found = Self::ALL.iter().find(|choice| choice.name() == word);
                found
                    .copied()
                    .ok_or_else(|| $crate::network::UnknownChoice {
                        kind: $kind,
                        word: word.to_owned(),
                        expected: <Self as strum::VariantNames>::VARIANTS.join(", "),
                    })
            }
        }
    };
}

pub(crate) use choice;
