//! Finding the expressions that a function or a line stands for.

use std::path::Path;

use anyhow::{Result, bail};

use super::Trigger;
use crate::load::Workspace;
use crate::machine::code::Function;
use crate::machine::{ExprId, Program, Target, TextId};
use crate::suggest::did_you_mean;
use crate::syntax::Origin;
use crate::term::{Atom, Mfa};

/// Where in the code a breakpoint lies.
#[derive(Default)]
pub struct Place {
    /// In order. A step reaches the place by making one of them the redex.
    pub expressions: Vec<ExprId>,
    /// A built-in has no body, so its place is the step that calls it.
    pub natives: Vec<Mfa>,
    pub line: Option<(TextId, u32)>,
}

/// Also makes the trigger name the place in a way that holds before any module has been called.
pub fn find(workspace: &mut Workspace, trigger: &mut Trigger) -> Result<Place> {
    if let (Some(other), Trigger::Function { name, .. }) = (trigger.other_reading(), &*trigger) {
        let program = workspace.program();
        let mut own =
            (program.functions().iter()).filter(|it| program.text(it.text).origin == Origin::User);
        if !own.any(|it| it.name() == Some(*name)) {
            *trigger = other;
        }
    }
    match trigger {
        Trigger::Function {
            module,
            name,
            arity,
        } => function(workspace, module, *name, *arity),
        Trigger::Line { file, line } => {
            let text = match file {
                Some(file) => text_named(workspace, file)?,
                None => first_text(workspace.program()),
            };
            line_of(workspace.program(), text, line)
        }
        Trigger::Rules(..) | Trigger::Raise { .. } | Trigger::Event { .. } | Trigger::Depth(_) => {
            Ok(Place::default())
        }
    }
}

fn first_text(program: &Program) -> TextId {
    program.texts().next().expect("step 0 is in a text").0
}

fn function(
    workspace: &mut Workspace,
    module: &mut Option<Atom>,
    name: Atom,
    arity: Option<usize>,
) -> Result<Place> {
    let mut natives = Vec::new();
    if let Some(module) = *module {
        for arity in arity.map_or(0..=8, |arity| arity..=arity) {
            let wanted = Mfa::new(module, name, arity);
            natives.extend(
                matches!(
                    workspace.target(wanted),
                    Target::Native(_) | Target::Above(_)
                )
                .then_some(wanted),
            );
        }
    }
    let program = workspace.program();
    let is_candidate = |it: &&Function| match *module {
        Some(module) => it.info.name.module == module,
        None => program.text(it.text).origin == Origin::User,
    };
    let candidates = program.functions().iter().filter(is_candidate);
    let namesakes = candidates.clone().filter(|it| it.name() == Some(name));
    let fits = |it: &&Function| arity.is_none_or(|arity| it.parameters.len() == arity);
    let found: Vec<_> = namesakes.clone().filter(fits).collect();
    if found.is_empty() && natives.is_empty() {
        let wanted = Trigger::Function {
            module: *module,
            name,
            arity,
        };
        if let Some(other) = namesakes.clone().next() {
            bail!(
                "there is no function {wanted}: did you mean {name}/{}?",
                other.parameters.len()
            );
        }
        let names = candidates.filter_map(|it| Some(it.name()?.text()));
        // With an arity it can only be meant as a function.
        let words = Trigger::words().filter(|_| arity.is_none());
        let hint = match did_you_mean(name.text(), names.chain(words)) {
            none if none.is_empty() && module.is_none() => {
                format!(": for one in another module, write m:{wanted}")
            }
            hint => hint,
        };
        bail!("there is no function {wanted}{hint}");
    }
    if let [first, ..] = found[..]
        && first.text != first_text(program)
        && first.traced_as.is_some()
        && found.iter().all(|it| it.text == first.text)
    {
        *module = Some(first.info.name.module);
    }
    let mut expressions: Vec<_> = found.iter().map(|it| it.body).collect();
    expressions.sort_unstable();
    Ok(Place {
        expressions,
        natives,
        line: None,
    })
}

/// The text of a file, named with or without its folders and extension.
fn text_named(workspace: &mut Workspace, file: &str) -> Result<TextId> {
    let find = |program: &Program| {
        let mut texts = program.texts().filter(|(_, text)| {
            let path = Path::new(&text.shown().name);
            path.ends_with(file) || path.file_stem().is_some_and(|stem| stem == file)
        });
        texts.next().map(|(id, _)| id)
    };
    workspace.load_file(file);
    if find(workspace.program()).is_none() {
        let stem = Path::new(file).file_stem().unwrap_or_default();
        workspace.load_module(Atom::new(&stem.to_string_lossy()));
    }
    match find(workspace.program()) {
        Some(text) => Ok(text),
        None => bail!("the program has no file {file}"),
    }
}

/// A line with no code of its own stands for the next that has some.
fn line_of(program: &Program, text: TextId, line: &mut u32) -> Result<Place> {
    let source = program.text(text).shown();
    // A header is a text of each module that includes it.
    let is_here = |e| program.text_at(e).shown().name == source.name;
    let openers = || {
        let nodes = program.nodes();
        nodes.filter(|&(e, node)| node.opens_line && is_here(e))
    };
    let lines = openers().map(|(_, node)| node.line);
    match lines.filter(|&it| it >= *line).min() {
        Some(found) if *line > 0 => *line = found,
        _ if (1..=source.line_count()).contains(line) => {
            bail!("{} has no code on line {line} or after it", source.name)
        }
        _ => bail!(
            "{} has no line {line}: its last is {}",
            source.name,
            source.line_count()
        ),
    }
    let on_line = openers().filter(|(_, node)| node.line == *line);
    Ok(Place {
        expressions: on_line.map(|(e, _)| e).collect(),
        natives: Vec::new(),
        line: Some((text, *line)),
    })
}
