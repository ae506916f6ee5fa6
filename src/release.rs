//! The OTP release whose answers a run gives, and all that varies with it.
//!
//! Equality itself varies, and terms are compared everywhere, so the release is the thread's: a run
//! lives on one thread.

use std::cell::Cell;
use std::fmt;
use std::ops::Index;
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
    /// Map iterators in an order, and the modifiers `k` and `K` of a format.
    OrderedIterators = 26,
    /// `nth`, `nthtail` and the merges of `lists` check the types of their arguments first.
    StrictLists = 26,
    /// An integer may have an eighth as many bits.
    SmallerIntegers = 26,
    /// Standard output takes the option `echo`.
    EchoOption = 26,
    /// Standard input is read as UTF-8, and no longer as Latin-1.
    UnicodeInput = 26,
    /// `$\^?` is 127, and no longer 31.
    CaretDelete = 26,
    /// The `error_info` of `io` names the request that failed.
    IoCauses = 26,
    /// A bad `utf8` segment is noticed with the sizes, before other bad values.
    EarlyUtf8Check = 26,
    /// `math:tau/0`.
    Tau = 26,
    /// `ets:lookup_element/4`.
    LookupDefault = 26,
    /// A list that is put in a bag is no longer reversed.
    BagsKeepListOrder = 26,
    /// Eight more guard functions in match specifications.
    MatchSpecGuards = 26,
    /// The external format has atoms in UTF-8 by default, and takes the option `local`.
    Utf8Atoms = 26,
    /// `external_size/2` takes every option of `term_to_binary/2`.
    SizeOptions = 26,
    /// The hashes `shake128` and `shake256`.
    Shake = 26,
    /// `decode_packet/3` knows IPv6 addresses in a URI.
    BracketedHosts = 26,

    /// The key `include_shared_binaries` of a process's `max_heap_size`.
    SharedBinariesInHeapLimit = 27,
    /// `process_info` takes `{dictionary, Key}`.
    DictionaryItem = 26,
    /// `process_info` takes `label`.
    LabelItem = 27,
    /// `erlang:processes_iterator/0`.
    ProcessIterators = 28,
    /// A time that is said to be daylight saving time is not, where the zone has none.
    SummerTimeOnlyIfKnown = 28,
    /// Priority messages, and exit signals to aliases.
    PriorityMessages = 28,
    /// `0.0` and `-0.0` no longer match.
    TwoZeros = 27,
    /// The option `flush_timeout` of `erlang:halt/2`.
    FlushTimeout = 27,
    /// `maybe` and `else` are reserved words.
    MaybeByDefault = 27,
    /// `binary:replace/3,4` take a fun.
    ReplaceByFun = 27,
    /// A search checks its pattern even if there is nothing to search.
    PatternAlwaysChecked = 27,
    /// `fun_info` names `init` as the process that made a closure.
    FunsWithoutCreator = 27,
    /// Standard output takes the option `log`.
    LogOption = 27,
    /// Sigils, and strings in three quotes.
    Sigils = 27,
    /// `ets:first_lookup/1` and its kin.
    WalkWithLookup = 27,
    /// `ets:update_element/4`.
    UpdateDefault = 27,
    /// The hash `sm3`.
    Sm3 = 27,

    /// The table option `{heir, Pid}`.
    SilentHeir = 28,
    /// `lists:sort/1` and `keysort/2` are stable on every list.
    StableSorts = 28,
    /// `persistent_term:put_new/2`.
    PutNew = 28,
    /// `re` stands on PCRE2, and no longer on PCRE 8.
    Pcre2 = 28,
    /// The hashes `sha512_224` and `sha512_256`.
    TruncatedSha512 = 28,

    /// Floats such as `2#1.1`.
    BasedFloats = 28,
    /// `is_integer/3`.
    IntegerRangeTest = 29,
    /// Native records, and the module `records`.
    NativeRecords = 29,
    /// The default object of an update in a table is checked even if it is not needed.
    DefaultsChecked = 29,
    /// The feature `compr_assign`.
    ComprehensionAssignment = 29,
}

/// The version of a release from which framestep's answers were taken.
pub struct Versions {
    pub otp: &'static str,
    pub runtime: &'static str,
    pub nif: &'static str,
}

#[rustfmt::skip]
static VERSIONS: PerRelease<Versions> = PerRelease([
    Versions { otp: "25.2.3", runtime: "13.1.5", nif: "2.16" },
    Versions { otp: "26.2.5", runtime: "14.2.5", nif: "2.17" },
    Versions { otp: "27.3.4", runtime: "15.2.7", nif: "2.17" },
    Versions { otp: "28.5", runtime: "16.4", nif: "2.17" },
    Versions { otp: "29.0.1", runtime: "17.0.1", nif: "2.18" },
]);

/// One for each release, the oldest first.
pub struct PerRelease<T>(pub [T; (Release::NEWEST.0 - Release::OLDEST.0 + 1) as usize]);

impl<T> Index<Release> for PerRelease<T> {
    type Output = T;

    fn index(&self, release: Release) -> &T {
        &self.0[usize::from(release.0 - Release::OLDEST.0)]
    }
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

    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        (Self::OLDEST.0..=Self::NEWEST.0).map(Self)
    }

    pub fn versions(self) -> &'static Versions {
        &VERSIONS[self]
    }

    /// Whether OTP in this version, such as `27.1`, is no later than the one that framestep knows.
    pub fn covers(self, version: &str) -> bool {
        // A patch adds no function.
        let numbers = |version: &str| {
            Vec::from_iter(
                version
                    .split('.')
                    .take(2)
                    .map_while(|part| part.parse::<u32>().ok()),
            )
        };
        numbers(version) <= numbers(self.versions().otp)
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
