//! The options of `re:compile` and `re:run`.

use pcre2_sys::*;

use super::engine::{Limits, Settings};
use crate::builtins::{Fault, argument};
use crate::release::Change;
use crate::term::Value;

const COMPILING: [(&str, u32); 13] = [
    ("caseless", PCRE2_CASELESS),
    ("dollar_endonly", PCRE2_DOLLAR_ENDONLY),
    ("dotall", PCRE2_DOTALL),
    ("dupnames", PCRE2_DUPNAMES),
    ("extended", PCRE2_EXTENDED),
    ("firstline", PCRE2_FIRSTLINE),
    ("multiline", PCRE2_MULTILINE),
    ("never_utf", PCRE2_NEVER_UTF),
    ("no_auto_capture", PCRE2_NO_AUTO_CAPTURE),
    ("no_start_optimize", PCRE2_NO_START_OPTIMIZE),
    ("ucp", PCRE2_UCP),
    ("ungreedy", PCRE2_UNGREEDY),
    ("unicode", PCRE2_UTF),
];

const MATCHING: [(&str, u32); 4] = [
    ("notbol", PCRE2_NOTBOL),
    ("noteol", PCRE2_NOTEOL),
    ("notempty", PCRE2_NOTEMPTY),
    ("notempty_atstart", PCRE2_NOTEMPTY_ATSTART),
];

const NEWLINES: [(&str, u32); 6] = [
    ("cr", PCRE2_NEWLINE_CR),
    ("lf", PCRE2_NEWLINE_LF),
    ("crlf", PCRE2_NEWLINE_CRLF),
    ("any", PCRE2_NEWLINE_ANY),
    ("anycrlf", PCRE2_NEWLINE_ANYCRLF),
    ("nul", PCRE2_NEWLINE_NUL),
];

/// The BEAM's default for both limits.
const DEFAULT_LIMIT: u32 = 10_000_000;

pub struct Options<'o> {
    pub settings: Settings,
    pub match_flags: u32,
    pub offset: usize,
    pub limits: Limits,
    pub global: bool,
    pub report_errors: bool,
    pub export: bool,
    /// Which groups, and as what. They are checked later, and with another error.
    pub capture: Option<&'o Value>,
    pub capture_as: Option<&'o Value>,
    /// A global search keeps this when a later `capture` names no form.
    pub last_form: Option<&'o Value>,
    /// Whether any option is for `re:run` alone.
    pub for_matching: bool,
}

pub fn bad_option() -> Fault {
    Fault::because("badopt")
}

/// To PCRE 8 these settings are flags, which add up.
fn choose(setting: &mut u32, choice: u32) {
    *setting = choice | if Change::Pcre2.applies() { 0 } else { *setting };
}

impl<'o> Options<'o> {
    pub fn read(list: Option<&'o Value>) -> Result<Self, Fault> {
        let mut options = Self {
            settings: Settings::default(),
            match_flags: 0,
            offset: 0,
            limits: Limits {
                steps: DEFAULT_LIMIT,
                depth: DEFAULT_LIMIT,
            },
            global: false,
            report_errors: false,
            export: false,
            capture: None,
            capture_as: None,
            last_form: None,
            for_matching: false,
        };
        let read = argument::list(list.unwrap_or(&Value::Nil))
            .and_then(|mut list| list.try_for_each(|option| options.take(option)));
        read.map_err(|_| bad_option()).map(|()| options)
    }

    /// Whether any option is for compiling alone.
    pub fn for_compiling(&self) -> bool {
        self.settings.flags & !PCRE2_ANCHORED != 0
    }

    fn take(&mut self, option: &'o Value) -> Result<(), Fault> {
        let among = |table: &[(&str, u32)], name| {
            let row = table.iter().find(|row| row.0 == name);
            row.map(|row| row.1).ok_or(Fault::BADARG)
        };
        let (name, settings) = match option.as_tuple() {
            Some([name, settings @ ..]) if !settings.is_empty() => {
                (argument::name(name)?, settings)
            }
            _ => (argument::name(option)?, &[][..]),
        };
        match (name, settings) {
            ("anchored", []) => {
                self.settings.flags |= PCRE2_ANCHORED;
                self.match_flags |= PCRE2_ANCHORED;
            }
            ("bsr_anycrlf", []) => choose(&mut self.settings.bsr, PCRE2_BSR_ANYCRLF),
            ("bsr_unicode", []) => choose(&mut self.settings.bsr, PCRE2_BSR_UNICODE),
            ("newline", [kind]) => {
                let kind = among(&NEWLINES, argument::name(kind)?)?;
                argument::require(kind != PCRE2_NEWLINE_NUL || Change::Pcre2.applies())?;
                choose(&mut self.settings.newline, kind);
            }
            ("export", []) if Change::Pcre2.applies() => self.export = true,
            (_, []) if let Ok(flag) = among(&COMPILING, name) => self.settings.flags |= flag,
            _ => {
                self.for_matching = true;
                let count = |value| argument::fitting::<u32>(value);
                match (name, settings) {
                    ("global", []) => self.global = true,
                    ("report_errors", []) => self.report_errors = true,
                    ("offset", [offset]) => {
                        argument::fitting::<i32>(offset)?;
                        self.offset = argument::fitting(offset)?;
                    }
                    ("match_limit", [limit]) => self.limits.steps = count(limit)?,
                    ("match_limit_recursion", [limit]) => self.limits.depth = count(limit)?,
                    ("capture", [groups, form @ ..]) if form.len() <= 1 => {
                        (self.capture, self.capture_as) = (Some(groups), form.first());
                        self.last_form = form.first().or(self.last_form);
                    }
                    (_, []) => self.match_flags |= among(&MATCHING, name)?,
                    _ => return Err(Fault::BADARG),
                }
            }
        }
        Ok(())
    }
}

/// All that an option can set in `Settings::flags`.
pub const COMPILE_FLAGS: u32 = {
    let (mut flags, mut index) = (PCRE2_ANCHORED, 0);
    while index < COMPILING.len() {
        flags |= COMPILING[index].1;
        index += 1;
    }
    flags
};
