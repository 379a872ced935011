//! Options that take one of a few words.

/// Declares the values of an option, each with the name that its flag takes.
macro_rules! named_values {
    ($(#[$about:meta])* $kind:ident { $($(#[$doc:meta])* $value:ident = $name:literal,)* }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $kind {
            $($(#[$doc])* $value,)*
        }

        impl $kind {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$value),*];

            /// The name that its flag takes.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$value => $name,)*
                }
            }
        }

        impl std::str::FromStr for $kind {
            type Err = String;

            fn from_str(name: &str) -> Result<Self, String> {
                let known = Self::ALL.iter().find(|value| value.name().eq_ignore_ascii_case(name));
                let kind = stringify!($kind).to_lowercase();
                known.copied().ok_or_else(|| format!("there is no {kind} named `{name}`, only {}", [$($name),*].join(", ")))
            }
        }
    };
}
pub(crate) use named_values;
