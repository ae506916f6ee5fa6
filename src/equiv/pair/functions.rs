//! Two modules: which of their functions are compared.

use anyhow::{Result, bail};

use super::{Code, Pair, Subject, Take, Wording, reach};
use crate::equiv::run::Side;
use crate::equiv::spell::{commas, hole, quoted};
use crate::equiv::trial::Unknown;
use crate::load::{Request, Unit};
use crate::suggest::did_you_mean;
use crate::term::{Atom, Mfa};

impl Pair {
    pub(super) fn add_functions(
        &mut self,
        modules: [Atom; 2],
        requests: &[Request; 2],
        wanted: &[String],
    ) -> Result<()> {
        for (name, arity) in self.choose_functions(modules, wanted)? {
            let mut code = |index: usize| {
                let function = Mfa::new(modules[index], name, arity);
                call_of(function, &mut self.sides[index], requests[index].clone())
            };
            let code = [code(0)?, code(1)?];
            self.subjects.push(Subject::new(
                vec![Unknown::Argument; arity],
                code,
                &self.sides,
            ));
        }
        Ok(())
    }

    fn choose_functions(
        &mut self,
        modules: [Atom; 2],
        wanted: &[String],
    ) -> Result<Vec<(Atom, usize)>> {
        let [left, right] = [0, 1].map(|index| {
            let workspace = &self.sides[index].workspace;
            let module = workspace.module(modules[index]).expect("it was read");
            let names = module
                .functions
                .iter()
                .map(|&id| workspace.program().function(id).info.name);
            let names = names.map(|it| (it.function, it.arity));
            let is_offered = |it: &(Atom, usize)| match wanted.is_empty() {
                true => module.info.exports.contains(it) && !GENERATED.contains(&it.0.text()),
                false => true,
            };
            names.filter(is_offered).collect::<Vec<_>>()
        });
        let common: Vec<_> = left
            .iter()
            .filter(|it| right.contains(it))
            .copied()
            .collect();
        if !wanted.is_empty() {
            return self.named_functions(wanted, &common, [&left, &right]);
        }
        for (index, own) in [left, right].into_iter().enumerate() {
            let unmatched = own.into_iter().filter(|it| !common.contains(it));
            self.unmatched[index] = unmatched
                .map(|it| Mfa::new(modules[index], it.0, it.1))
                .collect();
        }
        if common.is_empty() {
            let [left, right] = &self.names;
            bail!(
                "{left} and {right} export no function in common: name one that both define with --function"
            );
        }
        Ok(common)
    }

    fn named_functions(
        &self,
        wanted: &[String],
        common: &[(Atom, usize)],
        defined: [&[(Atom, usize)]; 2],
    ) -> Result<Vec<(Atom, usize)>> {
        let is_named = |word: &str, &(name, arity): &(Atom, usize)| {
            let word = word.strip_suffix(&format!("/{arity}")).unwrap_or(word);
            word == name.text() || word == quoted(name)
        };
        if let Some(word) = wanted
            .iter()
            .find(|word| !common.iter().any(|it| is_named(word, it)))
        {
            let lacks = |&index: &usize| !defined[index].iter().any(|it| is_named(word, it));
            let Some(index) = [0, 1].into_iter().find(lacks) else {
                bail!("{word} takes a different number of arguments in the two modules");
            };
            let names = defined[index]
                .iter()
                .map(|(name, arity)| format!("{name}/{arity}"));
            bail!(
                "{} has no function {word}{}",
                self.names[index],
                did_you_mean(word, names)
            );
        }
        let chosen = common
            .iter()
            .filter(|it| wanted.iter().any(|word| is_named(word, it)));
        Ok(chosen.copied().collect())
    }
}

/// What compilers add to every module.
const GENERATED: [&str; 2] = ["module_info", "__info__"];

fn call_of(function: Mfa, side: &mut Side, request: Request) -> Result<Code> {
    let workspace = &mut side.workspace;
    let module = workspace.module(function.module);
    let id = module.and_then(|it| it.function(function.function, function.arity));
    let text = format!("apply F({})", commas((0..function.arity).map(hole)));
    let (Some(id), Unit::Expression(text, tree)) = (id, workspace.add_text("a call", &text)?)
    else {
        unreachable!("the function was found in the module, and an application is an expression");
    };
    let expression = workspace.program_mut().add_open(text, &tree);
    let arguments = (0..function.arity).map(Take::Unknown);
    Ok(Code {
        expression: expression.map_err(|it| workspace.diagnosed(text, &it))?,
        takes: std::iter::once(Take::Function(id))
            .chain(arguments)
            .collect(),
        reachable: reach::reachable(workspace.program(), id),
        wording: Wording::Function(function),
        request,
    })
}
