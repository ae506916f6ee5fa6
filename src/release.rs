//! The OTP release whose answers a run gives, and all that varies with it.
//!
//! Equality itself varies, and terms are compared everywhere, so the release is the thread's: a run
//! lives on one thread.

use std::cell::Cell;
use std::fmt;
use std::str::FromStr;

thread_local! {
    static CURRENT: Cell<Release> = const { Cell::new(Release::OLDEST) };
}

/// Declares the changes, each with the release that brought it.
macro_rules! changes {
    ($($(#[$doc:meta])* $name:ident = $release:literal,)*) => {
        /// A way in which a release answers otherwise than the one before it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Change {
            $($(#[$doc])* $name,)*
        }

        impl Change {
            pub const fn since(self) -> Release {
                match self {
                    $(Self::$name => Release($release),)*
                }
            }
        }
    };
}

changes! {
    /// Generators over maps, and the built-ins that they call.
    MapGenerators = 26,
    /// `math:tau/0`.
    Tau = 26,
    /// `ets:lookup_element/4`.
    LookupDefault = 26,
    /// A list that is put in a bag is no longer reversed.
    BagsKeepListOrder = 26,
    /// `min/2` and `max/2` in match specifications.
    MatchSpecMinMax = 26,

    /// `0.0` and `-0.0` no longer match.
    TwoZeros = 27,
    /// The option `flush_timeout` of `erlang:halt/2`.
    FlushTimeout = 27,
    /// `ets:first_lookup/1` and its kin.
    WalkWithLookup = 27,
    /// `ets:update_element/4`.
    UpdateDefault = 27,
    /// The remaining guard functions in match specifications.
    MatchSpecGuards = 27,

    /// The table option `{heir, Pid}`.
    SilentHeir = 28,

    /// `is_integer/3`.
    IntegerRangeTest = 29,
    /// Native records, and the module `records`.
    NativeRecords = 29,
}

impl Change {
    /// Whether the current release has it.
    #[inline]
    pub fn applies(self) -> bool {
        Release::current() >= self.since()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Release(u8);

impl Release {
    pub const OLDEST: Self = Self(25);
    pub const NEWEST: Self = Self(29);

    /// The known release that is nearest to this one.
    pub fn nearest(number: u32) -> Self {
        Self(number.clamp(Self::OLDEST.number(), Self::NEWEST.number()) as u8)
    }

    pub const fn number(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    pub fn current() -> Self {
        CURRENT.get()
    }

    pub fn make_current(self) {
        CURRENT.set(self);
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Release {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (oldest, newest) = (Self::OLDEST, Self::NEWEST);
        let known = |number: &u32| (oldest.number()..=newest.number()).contains(number);
        let number = text.parse().ok().filter(known);
        (number.map(Self::nearest))
            .ok_or_else(|| format!("framestep knows the releases {oldest} to {newest}"))
    }
}
