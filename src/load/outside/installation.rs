//! Answers about the system, OTP and the applications.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};

use crate::load::library::Library;
use crate::syntax::ast::ExprKind;
use crate::syntax::erlang;
use crate::term::{Map, Value, elixir};

pub fn items(library: &Library) -> Value {
    let text = |path: &PathBuf| Value::string(&path.to_string_lossy());
    let pid = Value::string(&std::process::id().to_string());
    let mut items = Map::default();
    for (item, value) in [
        ("os_pid", pid),
        ("os_version", os_version()),
        ("host", Value::string(host_name().trim())),
        ("root", library.root().as_ref().map_or(Value::FALSE, text)),
        ("path", Value::list(library.code_path().iter().map(text))),
    ] {
        items.insert(Value::atom(item), value);
    }
    items.into()
}

fn host_name() -> String {
    fs::read_to_string("/proc/sys/kernel/hostname").unwrap_or_else(|_| "localhost".to_owned())
}

fn os_version() -> Value {
    let release = fs::read_to_string("/proc/sys/kernel/osrelease").unwrap_or_default();
    let mut numbers = release.split(|it: char| !it.is_ascii_digit());
    let mut next = || numbers.next().and_then(|it| it.parse().ok());
    Value::tuple([(); 3].map(|()| Value::Int(next().unwrap_or(0))))
}

/// `{Kernel, Stdlib, Configurations, OfElixir}`. Reading them here spares a run OTP's scanner and parser.
pub fn applications(library: &Library) -> Result<Value> {
    let path = library.code_path();
    let resource = |name: &str| {
        let mut files = path.iter().map(|it| it.join(name));
        let file = files.find(|it| it.is_file());
        let text = fs::read_to_string(file.as_deref().unwrap_or(Path::new(name)));
        (text.map_err(Into::into).and_then(|it| term(&it)))
            .with_context(|| format!("cannot read {name}"))
    };
    let configurations = Value::list(configurations(library.configuration())?);
    let (kernel, stdlib) = (resource("kernel.app")?, resource("stdlib.app")?);
    let of_elixir = ["compiler.app", "elixir.app", "logger.app", "ex_unit.app"].into_iter();
    let of_elixir = of_elixir.filter(|_| elixir::is_spoken()).flat_map(resource);
    Ok(Value::tuple([
        kernel,
        stdlib,
        configurations,
        Value::list(of_elixir),
    ]))
}

pub fn configurations(texts: &[String]) -> Result<Vec<Value>> {
    let read = |text: &String| term(text).context("cannot read the configuration of applications");
    texts.iter().map(read).collect()
}

/// One term and its full stop.
fn term(text: &str) -> Result<Value> {
    // The stop is the one after which the rest parses, since comments may follow it.
    let mut failure = anyhow!("it does not end with a full stop");
    for (stop, _) in text.rmatch_indices('.') {
        let mut rest = text[stop + 1..].lines().map(str::trim);
        if !rest.all(|line| line.is_empty() || line.starts_with('%')) {
            continue;
        }
        let call = format!("f({}\n)", &text[..stop]);
        match erlang::parse_call(&call)
            .as_ref()
            .map(|it| &it.arguments[..])
        {
            Ok([only]) => match &only.kind {
                ExprKind::Literal(value) => return Ok(value.clone()),
                _ => bail!("it is not a constant term"),
            },
            Ok(_) => bail!("it is not one term"),
            Err(why) => failure = anyhow!("{}", why.message),
        }
    }
    Err(failure)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_may_stand_among_comments() {
        let text =
            "%% One.\n[{app, [{key, \"a. %\"}, % Two.\n {m, #{1.5 => <<\"b\">>}}]}]. % Three.\n";
        assert_eq!(term(text).unwrap().length(), Some(1));
        assert!(term("[a]").is_err() && term("[a. ").is_err());
    }
}
