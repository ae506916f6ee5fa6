//! Compiled patterns. The term holds the source, and the code is found again through a cache.

use std::cell::RefCell;
use std::sync::Arc;

use pcre2_sys::*;
use rustc_hash::FxHashMap;

use super::engine::{Code, Settings};
use super::{complaints, latin1, pcre8};
use crate::builtins::{Fault, argument};
use crate::release::Change;
use crate::term::Value;

/// How our compiled patterns begin. The settings and the source follow.
const MAGIC: &[u8] = b"framestep re";
/// How those of PCRE 8 begin, on a little-endian machine.
const PCRE8_MAGIC: &[u8] = b"ERCP";
const CACHE_BYTES: usize = 8 << 20;
/// Roughly what a pattern's code takes beyond its source.
const CODE_BYTES: usize = 2048;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Source {
    pub text: Vec<u8>,
    pub settings: Settings,
}

/// The BEAM's `{Text, Offset}`.
pub struct Complaint(pub String, pub usize);

#[derive(Default)]
struct Cache {
    codes: FxHashMap<(Source, bool), Arc<Code>>,
    bytes: usize,
}

thread_local! {
    static CACHE: RefCell<Cache> = RefCell::default();
}

impl Source {
    pub fn compile(&self) -> Result<Result<Arc<Code>, Complaint>, Fault> {
        let key = (self.clone(), Change::Pcre2.applies());
        if let Some(code) = CACHE.with_borrow(|cache| cache.codes.get(&key).cloned()) {
            return Ok(Ok(code));
        }
        let compiled = self.compile_afresh()?.map(Arc::new);
        if let Ok(code) = &compiled {
            CACHE.with_borrow_mut(|cache| {
                if cache.bytes > CACHE_BYTES {
                    *cache = Cache::default();
                }
                cache.bytes += CODE_BYTES + 4 * self.text.len();
                cache.codes.insert(key, code.clone());
            });
        }
        Ok(compiled)
    }

    fn compile_afresh(&self) -> Result<Result<Code, Complaint>, Fault> {
        if Change::Pcre2.applies() {
            let compiled = Code::compile(&self.text, self.settings, None);
            return Ok(compiled.map_err(|(error, at)| complaints::of_pcre2(error, at, &self.text)));
        }
        if self.settings.newline > PCRE2_NEWLINE_ANYCRLF || self.settings.bsr > PCRE2_BSR_ANYCRLF {
            return Ok(Err(Complaint(complaints::INCONSISTENT.to_owned(), 0)));
        }
        let translation = pcre8::translate(&self.text, self.settings.flags)?;
        let compiled = Code::compile(&translation.text, self.settings, Some(&latin1::TABLES));
        let compiled = compiled
            .map_err(|(error, at)| complaints::of_pcre8(error, translation.origin(at), &self.text));
        Ok(match (compiled, translation.refusal) {
            (Err(earlier), Some(refusal)) if earlier.1 < refusal.1 => Err(earlier),
            (_, Some(refusal)) => Err(refusal),
            (compiled, None) => compiled,
        })
    }

    pub fn to_term(&self, code: &Code) -> Value {
        let Settings {
            flags,
            newline,
            bsr,
        } = self.settings;
        let settings = [flags, newline, bsr].map(u32::to_le_bytes);
        Value::tuple([
            Value::atom("re_pattern"),
            code.groups().into(),
            Value::Int((flags & PCRE2_UTF != 0).into()),
            Value::Int(ends_lines_with_crlf(code).into()),
            Value::binary([MAGIC, settings.as_flattened(), &self.text].concat()),
        ])
    }

    pub fn from_term(term: &Value) -> Result<Self, Fault> {
        let bytes = argument::bytes(payload(term)?)?;
        if bytes.starts_with(PCRE8_MAGIC) {
            return Err(Fault::Unsupported(
                "a pattern that the BEAM compiled".to_owned(),
            ));
        }
        let parts = bytes
            .strip_prefix(MAGIC)
            .and_then(<[u8]>::split_first_chunk::<12>);
        let (settings, text) = parts.ok_or(Fault::BADARG)?;
        let [flags, newline, bsr] =
            [0, 1, 2].map(|at| u32::from_le_bytes(settings.as_chunks().0[at]));
        // Any other flag could tell PCRE2 to trust the source.
        argument::require(flags & !super::options::COMPILE_FLAGS == 0)?;
        let settings = Settings {
            flags,
            newline,
            bsr,
        };
        Ok(Self {
            text: text.to_vec(),
            settings,
        })
    }
}

fn payload(term: &Value) -> Result<&Value, Fault> {
    let [tag, _, _, _, payload] = argument::tuple_of(term)?;
    argument::require(argument::name(tag)? == "re_pattern").map(|()| payload)
}

pub fn ends_lines_with_crlf(code: &Code) -> bool {
    matches!(
        code.settings().newline,
        PCRE2_NEWLINE_CRLF | PCRE2_NEWLINE_ANY | PCRE2_NEWLINE_ANYCRLF
    )
}

/// Each name with a group that has it, in the order of the names.
pub fn names((table, entry_size): (&[u8], usize)) -> impl Iterator<Item = (&[u8], usize)> {
    table.chunks_exact(entry_size.max(3)).map(|entry| {
        let name = entry[2..].split(|&byte| byte == 0).next();
        let group = u16::from_be_bytes([entry[0], entry[1]]);
        (name.unwrap_or_default(), group.into())
    })
}

/// The distinct names of a compiled pattern's groups.
pub fn name_list(term: &Value) -> Result<Vec<Vec<u8>>, Fault> {
    let owned = |table: (&[u8], usize)| names(table).map(|name| name.0.to_vec()).collect();
    let bytes = argument::bytes(payload(term)?)?;
    // Elixir compiles a pattern again to match with it, but not to ask for its names.
    let mut names: Vec<_> = match bytes.starts_with(PCRE8_MAGIC) {
        true => owned(pcre8_name_table(&bytes).ok_or(Fault::BADARG)?),
        false => {
            let code = Source::from_term(term)?.compile()?.or(Err(Fault::BADARG))?;
            owned(code.name_table())
        }
    };
    names.dedup();
    Ok(names)
}

fn pcre8_name_table(code: &[u8]) -> Option<(&[u8], usize)> {
    let field = |at: usize| {
        Some(usize::from(u16::from_le_bytes(
            *code.get(at..)?.first_chunk()?,
        )))
    };
    let (start, entry_size, count) = (field(34)?, field(36)?, field(38)?);
    Some((code.get(start..start + entry_size * count)?, entry_size))
}
