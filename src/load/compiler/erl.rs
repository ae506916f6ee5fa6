//! One `erl` process, which runs `driver/framestep_driver.erl` for as long as it is wanted.
//!
//! Its command line is fixed. Names and paths reach it through a pipe, as data.

use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, bail};
use tempfile::TempDir;

use super::installation::{Otp, extra_libraries};
use crate::load::cache::{Cache, Digest};

macro_rules! module {
    ($name:literal) => {
        ($name, include_str!(concat!("driver/", $name, ".erl")))
    };
}

/// The name and source of each of the driver's modules.
pub const DRIVER: [(&str, &str); 5] = [
    module!("framestep_inputs"),
    module!("framestep_driver"),
    module!("framestep_printer"),
    module!("framestep_rebar"),
    module!("framestep_transforms"),
];

/// Compiles those modules of the driver that did not come from the cache, loads all, and serves.
const BOOT: &str = "\
    [{ok, _} = compile:noenv_file(F, [report_errors]) || F <- filelib:wildcard(\"*.erl\")], \
    [{module, _} = code:load_abs(filename:rootname(F)) || F <- filelib:wildcard(\"*.beam\")], \
    framestep_driver:serve().";

/// 2 GiB, for each Erlang process.
const MAX_HEAP_WORDS: &str = "268435456";

pub struct Erl {
    child: Child,
    output: BufReader<PipeReader>,
}

pub struct Reply {
    /// `None` if the request failed.
    pub core: Option<String>,
    /// The compiler's errors.
    pub output: String,
    facts: String,
}

impl Reply {
    /// Turns the paths that start with `stand_in` into those that start with `real`.
    pub fn rename(&mut self, stand_in: &Path, real: &str) {
        let stand_in = stand_in.to_string_lossy();
        let texts = self.core.iter_mut();
        for text in texts.chain([&mut self.output, &mut self.facts]) {
            *text = text.replace(&*stand_in, real);
        }
    }

    pub fn facts(&self, key: &str) -> Vec<&str> {
        let fields: Vec<_> = self.facts.split('\0').collect();
        let pairs = fields.as_chunks().0.iter();
        let wanted = pairs.filter(|[found, _]| *found == key);
        wanted.map(|[_, value]| *value).collect()
    }
}

/// An `erl` that ignores the user's settings, leaves the terminal alone and writes no crash dump.
pub fn command(erl: &Path) -> Command {
    let mut command = Command::new(erl);
    command.args("+Bd +fnu -noinput -boot no_dot_erlang".split(' '));
    // These only make it start sooner.
    command.args("+S 1 +SDcpu 1 +SDio 1 +sbwt none -mode minimal".split(' '));
    // ERL_FLAGS, ERL_AFLAGS, ERL_OTP27_FLAGS and so on.
    let is_flags = |name: &str| name.starts_with("ERL_") && name.ends_with("FLAGS");
    for (variable, _) in env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_flags)) {
        command.env_remove(variable);
    }
    command.env("ERL_CRASH_DUMP_SECONDS", "0");
    // Or Ctrl-C, which is meant for a run, would end it.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command
}

pub fn scratch() -> Result<TempDir> {
    TempDir::with_prefix("framestep-").context("cannot make a temporary folder")
}

impl Erl {
    pub fn start(otp: &Otp, cache: &Cache) -> Result<Self> {
        // It starts here because it would load any .beam in its working folder.
        let home = scratch()?;
        let mut uncached = Vec::new();
        for (module, source) in DRIVER {
            let key = Digest::of((&otp.version, source));
            let beam = home.path().join(module).with_extension("beam");
            match cache.get(&key) {
                Some(bytes) => fs::write(beam, bytes)?,
                None => {
                    fs::write(beam.with_extension("erl"), source)?;
                    uncached.push((key, beam));
                }
            }
        }
        let mut erl = Self::spawn(otp, home.path())
            .with_context(|| format!("cannot start {}", otp.erl.display()))?;
        erl.read_output()?;
        for (key, beam) in uncached {
            cache.put(&key, &fs::read(beam)?);
        }
        Ok(erl)
    }

    fn spawn(otp: &Otp, folder: &Path) -> io::Result<Self> {
        let (output, writer) = io::pipe()?;
        let mut command = command(&otp.erl);
        command.args(["+hmax", MAX_HEAP_WORDS, "+hmaxel", "false", "-eval", BOOT]);
        command.env(
            "ERL_LIBS",
            env::join_paths(extra_libraries()).unwrap_or_default(),
        );
        command.current_dir(folder).stdin(Stdio::piped());
        command.stdout(writer.try_clone()?).stderr(writer);
        Ok(Self {
            child: command.spawn()?,
            output: BufReader::new(output),
        })
    }

    /// Has the driver carry out a verb with its arguments, in a working folder.
    pub fn ask(&mut self, folder: &Path, request: &[String]) -> Result<Reply> {
        let answers = scratch()?;
        let folders = [answers.path(), folder].map(|path| path.to_string_lossy().into_owned());
        let fields = folders.iter().chain(request);
        let packet: Vec<u8> = fields.flat_map(|field| field.bytes().chain([0])).collect();
        let length = u32::try_from(packet.len())?.to_be_bytes();
        let input = self.child.stdin.as_mut().context("erl has no input")?;
        (input.write_all(&[&length[..], &packet].concat())).context("erl has stopped")?;
        let output = self.read_output()?;
        let answer = |file| fs::read_to_string(answers.path().join(file)).ok();
        Ok(Reply {
            core: answer("core"),
            facts: answer("facts").unwrap_or_default(),
            output,
        })
    }

    fn read_output(&mut self) -> Result<String> {
        let mut bytes = Vec::new();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
        loop {
            if self.output.read_until(b'\n', &mut bytes)? == 0 {
                bail!("erl has stopped: {}", text(&bytes));
            }
            if let Some(output) = bytes.strip_suffix(b"\n\0\n") {
                return Ok(text(output));
            }
        }
    }
}

impl Drop for Erl {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
