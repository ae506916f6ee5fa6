//! `re`, on PCRE2. Splitting and replacing are OTP's own Erlang.

mod capture;
mod complaints;
mod engine;
mod latin1;
mod options;
mod pattern;
mod pcre8;
mod search;

use pcre2_sys::*;

use capture::Capture;
use options::{Options, bad_option};
use pattern::{Complaint, Source};
use search::Search;

use crate::builtins::{self, Answer, Builtin, Fault, Native, argument, iodata, pure, result};
use crate::release::Change;
use crate::term::{Atom, Bits, Mfa, Value};

pub(super) const BUILTINS: &[Builtin] = &[
    // Elixir compiles its literal patterns again because this is not the version that it saw.
    pure("re", "version", 0, |_| {
        Ok(Value::binary(engine::version() + " framestep"))
    }),
    pure("re", "compile", 1, compile),
    pure("re", "compile", 2, compile),
    pure("re", "import", 1, import).since(Change::Pcre2),
    pure("re", "run", 2, run),
    pure("re", "run", 3, run),
    pure("re", "inspect", 2, |args| {
        argument::require(argument::name(&args[1])? == "namelist")?;
        let names = pattern::name_list(&args[0])?.into_iter().map(Value::binary);
        Ok(result::tagged("namelist", Value::list(names)))
    }),
];

const EXPORTED: &str = "re_exported_pattern";

/// Calls a function of `unicode` on characters in UTF-8.
fn convert(function: &str, characters: &Value) -> Answer {
    let mfa = Mfa::new(Atom::new("unicode"), Atom::new(function), 2);
    match builtins::find(mfa).map(|builtin| builtin.native) {
        Some(Native::Pure(run)) => run(&[characters.clone(), Value::atom("unicode")]),
        _ => unreachable!("{mfa} is native"),
    }
}

fn flatten(data: &Value, unicode: bool) -> Result<Bits, Fault> {
    match data {
        Value::Cons(_) if unicode => {
            argument::binary(&convert("characters_to_binary", data)?).cloned()
        }
        _ => iodata::to_binary(data),
    }
}

fn source(text: &Value, options: &Options) -> Result<Source, Fault> {
    let settings = options.settings;
    let text = flatten(text, settings.flags & PCRE2_UTF != 0)?;
    let text = text.whole_bytes().to_vec();
    Ok(Source { text, settings })
}

fn complaint(Complaint(text, offset): Complaint) -> Value {
    Value::tuple([Value::string(&text), offset.into()])
}

fn compile(args: &[Value]) -> Answer {
    let options = Options::read(args.get(1))?;
    if options.for_matching {
        return Err(bad_option());
    }
    let source = source(&args[0], &options)?;
    Ok(match source.compile()? {
        Ok(_) if options.export => {
            let (text, no_code) = (Value::binary(source.text), Value::binary([]));
            // The BEAM compiles from the source when it does not know the header.
            let header = Value::binary(*b"re-PCRE2\0\0\0\0\0\0");
            let parts = [
                Value::atom(EXPORTED),
                header,
                text,
                args[1].clone(),
                no_code,
            ];
            result::tagged("ok", Value::tuple(parts))
        }
        Ok(code) => result::tagged("ok", source.to_term(&code)),
        Err(error) => result::tagged("error", complaint(error)),
    })
}

fn import(args: &[Value]) -> Answer {
    let [tag, header, text, options, code] = argument::tuple_of(&args[0])?;
    argument::require(argument::name(tag)? == EXPORTED)?;
    argument::binary(header).and(argument::binary(code))?;
    let source = source(text, &Options::read(Some(options)).or(Err(Fault::BADARG))?)?;
    let code = source.compile()?.or(Err(Fault::BADARG))?;
    Ok(source.to_term(&code))
}

/// A compiled pattern, with the line ends that the options of a match give it.
fn precompiled(pattern: &Value, options: &Options) -> Result<Source, Fault> {
    let mut source = Source::from_term(pattern)?;
    argument::require(!options.for_compiling())?;
    let (given, own) = (options.settings, &mut source.settings);
    let pairs = [
        (given.newline, &mut own.newline, PCRE2_NEWLINE_LF),
        (given.bsr, &mut own.bsr, PCRE2_BSR_UNICODE),
    ];
    for (given, own, default) in pairs.into_iter().filter(|pair| pair.0 != 0) {
        let compiled_with = if *own == 0 { default } else { *own };
        argument::require(given == compiled_with || !Change::Pcre2.applies())?;
        *own = given;
    }
    Ok(source)
}

fn run(args: &[Value]) -> Answer {
    let options = Options::read(args.get(2))?;
    if options.export {
        return Err(bad_option());
    }
    let source = match &args[1] {
        Value::Tuple(_) => precompiled(&args[1], &options)?,
        text => source(text, &options)?,
    };
    let code = match source.compile()? {
        Ok(code) => code,
        Err(error) if options.report_errors => {
            return Ok(result::tagged(
                "error",
                result::tagged("compile", complaint(error)),
            ));
        }
        Err(_) => return Err(Fault::BADARG),
    };
    let unicode = source.settings.flags & PCRE2_UTF != 0;
    let (subject, capture) = (
        flatten(&args[0], unicode)?,
        Capture::new(&options, &code, unicode)?,
    );
    let search = Search {
        code,
        offset: options.offset,
        flags: options.match_flags,
        limits: options.limits,
        global: options.global,
        unicode,
        distinct: Change::Pcre2.applies(),
        strict: options.report_errors,
    };
    let matches = match search.run(&subject.whole_bytes()) {
        Ok(matches) => matches,
        Err(error) => return failure(error),
    };
    let mut captured = matches.iter().map(|groups| capture.of(groups, &subject));
    Ok(match options.global {
        _ if matches.is_empty() => Value::atom("nomatch"),
        _ if capture.is_empty() => Value::atom("match"),
        true => result::tagged(
            "match",
            Value::list(captured.collect::<Result<Vec<_>, _>>()?),
        ),
        false => result::tagged("match", captured.next().transpose()?.unwrap_or_default()),
    })
}

fn failure(error: i32) -> Answer {
    let unsupported = |what: String| Err(Fault::Unsupported(what));
    match error {
        PCRE2_ERROR_MATCHLIMIT => Ok(result::tagged("error", Value::atom("match_limit"))),
        PCRE2_ERROR_DEPTHLIMIT => Ok(result::tagged(
            "error",
            Value::atom("match_limit_recursion"),
        )),
        PCRE2_ERROR_BADOFFSET | PCRE2_ERROR_BADUTFOFFSET => Err(Fault::BADARG),
        PCRE2_ERROR_UTF8_ERR21..=PCRE2_ERROR_UTF8_ERR1 => Err(Fault::BADARG),
        PCRE2_ERROR_NOMEMORY | search::TOO_MANY_MATCHES => Err(Fault::OutOfMemory),
        PCRE2_ERROR_HEAPLIMIT => unsupported(format!(
            "a match that needs more than {} MiB",
            engine::HEAP_LIMIT_MIB
        )),
        _ => unsupported(format!("a match that meets \"{}\"", engine::message(error))),
    }
}
