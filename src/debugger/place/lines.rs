//! The `with` lines of a command file: a word, and then JSON strings, numbers or nothing.
//!
//! A later release may add words. One that is unknown is an error, since the run would be another.

use std::fmt::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail};
use serde_json::{Deserializer, Value};

use super::{Fingerprint, Part, Reading, Setting, Way};
use crate::load::{Input, paths};

impl Setting {
    /// An empty one, for the lines of this command file.
    pub fn of_file(file: &Path) -> Self {
        Self {
            name: file.display().to_string(),
            home: paths::home_of(file),
            ..Self::default()
        }
    }

    /// Takes in what follows a `with`.
    pub fn read(&mut self, line: &str) -> Result<()> {
        let (word, rest) = line.split_once(' ').unwrap_or((line, ""));
        let texts = Deserializer::from_str(rest)
            .into_iter()
            .map(|value| match value {
                Ok(Value::String(text)) => Some(text),
                Ok(Value::Number(number)) => Some(number.to_string()),
                _ => None,
            });
        let texts: Option<Vec<_>> = texts.collect();
        let damaged = || format!("this `with {word}` line is damaged");
        let way = |from_home: &String, typed: &[String]| Way {
            from_home: from_home.into(),
            typed: typed.first().unwrap_or(from_home).into(),
        };
        let release = |text: &str| text.parse().map_err(|why| anyhow!("{why}: upgrade it"));
        match (word, texts.as_deref()) {
            ("folder", Some([folder])) => self.folder = folder.into(),
            ("file", Some([file, typed @ ..])) => self.parts.push(Part::File(way(file, typed))),
            ("text", Some([name, text])) => self.parts.push(Part::Inline(Input::Text {
                name: name.clone(),
                text: text.clone(),
            })),
            ("text", Some([name, core, erlang])) => {
                let [name, core, erlang] = [name, core, erlang].map(String::clone);
                (self.parts).push(Part::Inline(Input::Compiled { name, erlang, core }));
            }
            ("project", Some([root])) => self.project = Some(root.into()),
            ("test", Some([test])) => self.test = Some(test.clone()),
            ("call", Some([call])) => self.call = Some(call.clone()),
            ("path", Some([folder, typed @ ..])) => self.path.push(way(folder, typed)),
            ("include", Some([folder, typed @ ..])) => self.includes.push(way(folder, typed)),
            ("define", Some([definition])) => self.defines.push(definition.clone()),
            ("optimise", Some([])) => self.optimise = true,
            ("otp", Some([number])) => self.otp = Some(release(number)?),
            ("installed", Some([number])) => self.installed = Some(release(number)?),
            ("schedule", Some([seed])) => self.schedule = Some(seed.parse().with_context(damaged)?),
            ("clock", Some([time])) => {
                self.clock = Some((time.parse().ok().filter(|&it| it >= 0)).with_context(damaged)?)
            }
            ("seed", Some([seed])) => self.seed = Some(seed.parse().ok().with_context(damaged)?),
            ("read", Some([kind, name, print])) => self.readings.push(Reading {
                kind: kind.clone(),
                name: name.clone(),
                fingerprint: Fingerprint::read(print).with_context(damaged)?,
            }),
            ("input", Some([lines, print])) => {
                self.input =
                    Some((lines.parse().ok().zip(Fingerprint::read(print))).with_context(damaged)?)
            }
            ("max-steps", Some([steps])) => {
                self.max_steps = Some(steps.parse().with_context(damaged)?)
            }
            ("max-memory", Some([size])) => {
                self.max_memory = Some(size.parse().ok().with_context(damaged)?)
            }
            ("code", Some([module, print])) => self.code.push((module.clone(), print.clone())),
            _ => bail!(
                "this framestep cannot read this `with {word}` line: \
                 upgrade it if a later one saved the file"
            ),
        }
        Ok(())
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = |word: &str, values: &[Value]| {
            write!(f, "with {word}")?;
            values.iter().try_for_each(|value| write!(f, " {value}"))?;
            f.write_char('\n')
        };
        let text = |text: &str| Value::from(text);
        let path = |path: &Path| text(&path.to_string_lossy());
        let way = |way: &Way| {
            let mut both = vec![path(&way.from_home), path(&way.typed)];
            both.dedup();
            both
        };
        if self.folder != Path::new(".") {
            line("folder", &[path(&self.folder)])?;
        }
        for part in &self.parts {
            match part {
                Part::File(file) => line("file", &way(file)),
                Part::Inline(Input::File(file)) => line("file", &[path(file)]),
                Part::Inline(Input::Text { name, text: core }) => {
                    line("text", &[text(name), text(core)])
                }
                Part::Inline(Input::Compiled { name, erlang, core }) => {
                    line("text", &[text(name), text(core), text(erlang)])
                }
            }?;
        }
        (self.project.iter()).try_for_each(|it| line("project", &[path(it)]))?;
        (self.test.iter()).try_for_each(|it| line("test", &[text(it)]))?;
        (self.call.iter()).try_for_each(|it| line("call", &[text(it)]))?;
        (self.path.iter()).try_for_each(|it| line("path", &way(it)))?;
        (self.includes.iter()).try_for_each(|it| line("include", &way(it)))?;
        (self.defines.iter()).try_for_each(|it| line("define", &[text(it)]))?;
        if self.optimise {
            line("optimise", &[])?;
        }
        (self.otp.iter()).try_for_each(|it| line("otp", &[it.number().into()]))?;
        (self.installed.iter()).try_for_each(|it| line("installed", &[it.number().into()]))?;
        (self.schedule.iter()).try_for_each(|&it| line("schedule", &[it.into()]))?;
        (self.clock.iter()).try_for_each(|&it| line("clock", &[it.into()]))?;
        (self.seed.iter()).try_for_each(|it| line("seed", &[text(&it.to_hex())]))?;
        for it in &self.readings {
            line(
                "read",
                &[text(&it.kind), text(&it.name), text(&it.fingerprint.text())],
            )?;
        }
        (self.input.iter())
            .try_for_each(|(lines, it)| line("input", &[(*lines).into(), text(&it.text())]))?;
        (self.max_steps.iter()).try_for_each(|&it| line("max-steps", &[it.into()]))?;
        (self.max_memory.iter()).try_for_each(|it| line("max-memory", &[it.0.into()]))?;
        (self.code.iter()).try_for_each(|(name, print)| line("code", &[text(name), text(print)]))
    }
}
