//! Closing a side: its text with a trial substituted into it.

use rustc_hash::FxHashSet;

use super::frames::{Frame, plugged};
use crate::equiv::pair::{Code, Subject, Wording, remote_name};
use crate::equiv::spell::{commas, erlang_call, quoted};
use crate::equiv::term::Term;
use crate::equiv::trial::{Trial, Unknown};
use crate::load::{Request, Unit};
use crate::machine::code::{Expr, FunctionKind};
use crate::machine::{Name, Program};
use crate::notation::Notation;
use crate::syntax::Span;
use crate::term::{Atom, Mfa};

/// One part of a substitution, as it is shown.
pub enum Given {
    Name(String, String),
    /// The function with its arguments.
    Call(String),
    Dictionary(String),
    /// The arguments of the funs in the results, at one level.
    Applied(String),
}

/// The arguments of funs in results are left out unless the trial has rows for them.
pub fn substitution(subject: &Subject, trial: &Trial) -> Vec<Given> {
    let (terms, rows) = trial
        .parts()
        .split_at(subject.unknowns.len().min(trial.parts().len()));
    let call = subject.function().map(
        |Mfa {
             function, arity, ..
         }| {
            Given::Call(format!(
                "{function}({})",
                commas(terms[..arity].iter().map(Term::shown))
            ))
        },
    );
    let given = |(unknown, term): (&Unknown, &Term)| match unknown {
        Unknown::Free(name) => Some(Given::Name(name.to_string(), term.core())),
        Unknown::Expression { name, variables } => Some(Given::Name(
            format!("?{}", name.text()),
            filling(term, variables),
        )),
        Unknown::Dictionary if !term.parts().is_empty() => Some(Given::Dictionary(term.shown())),
        Unknown::Dictionary | Unknown::Argument => None,
    };
    let named = subject.unknowns.iter().zip(terms).filter_map(given);
    let applied = rows.iter().filter(|row| !row.parts().is_empty());
    let applied = applied.map(|row| Given::Applied(commas(row.parts().iter().map(Term::core))));
    call.into_iter().chain(named).chain(applied).collect()
}

/// What `?Name` stands for, given the fun that it was tried as.
fn filling(fun: &Term, variables: &[Atom]) -> String {
    let names: Vec<_> = variables.iter().map(|it| it.text().to_owned()).collect();
    fun.parts()[0].core_with(&names)
}

/// A side in its frames. A module's functions are left free in it.
pub fn closed(
    program: &Program,
    code: &Code,
    unknowns: &[Unknown],
    trial: &Trial,
    frames: &[Frame],
) -> String {
    let terms = trial.parts();
    let inner = match &code.wording {
        &Wording::Function(Mfa {
            function, arity, ..
        }) => {
            let arguments = commas(terms[..arity].iter().map(Term::core));
            format!("apply {}({arguments})", Name::Function(function, arity))
        }
        Wording::Expression {
            text,
            span,
            metavariables,
        } => {
            let edit = |&(place, index): &(Span, usize)| match &unknowns[index] {
                Unknown::Expression { variables, .. } => {
                    Some((place, filling(&terms[index], variables)))
                }
                _ => None,
            };
            let edits = metavariables.iter().filter_map(edit).collect();
            edited(&program.text(*text).core.text, *span, edits)
        }
    };
    let mut text = String::new();
    for (unknown, term) in unknowns.iter().zip(terms) {
        match unknown {
            Unknown::Free(name @ Name::Variable(_)) => {
                text += &format!("let <{name}> = {} in ", term.core())
            }
            Unknown::Free(name) => text += &format!("letrec {name} = {} in ", term.core()),
            Unknown::Dictionary => text.extend(term.parts().chunks(2).map(|pair| {
                format!(
                    "do {} ",
                    erlang_call("put", &commas(pair.iter().map(Term::core)))
                )
            })),
            Unknown::Argument | Unknown::Expression { .. } => {}
        }
    }
    text + &plugged(frames, &inner)
}

/// Part of a text, with other words in some places. They are kept from running into their neighbours.
fn edited(text: &str, part: Span, mut edits: Vec<(Span, String)>) -> String {
    edits.sort_by_key(|(place, _)| place.start);
    let joins = |next: char| next.is_alphanumeric() || "_@?!#$-+.".contains(next);
    let (mut result, mut at) = (String::new(), part.start as usize);
    for (place, words) in edits {
        result += &text[at..place.start as usize];
        at = place.end as usize;
        let before = if result.ends_with(joins) { " " } else { "" };
        let after = if text[at..].starts_with(joins) {
            " "
        } else {
            ""
        };
        result.extend([before, &words, after]);
    }
    result + &text[at..part.end as usize]
}

/// `letrec … in `, with the functions of the module that a side needs. Where they call each other
/// by the module's name, they are made to do so without it.
pub fn definitions(program: &Program, code: &Code) -> Option<String> {
    let Wording::Function(Mfa { module, .. }) = code.wording else {
        return Some(String::new());
    };
    let mut seen = FxHashSet::default();
    let functions = code.reachable.iter().map(|&e| program.node(e).function);
    let definitions = functions
        .filter(|&id| {
            matches!(program.function(id).kind, FunctionKind::Module(_)) && seen.insert(id)
        })
        .map(|id| Notation::source(program).definition(id).to_string());
    let text = format!("letrec {} in 0", definitions.collect::<Vec<_>>().join("\n"));
    let exports = &program
        .modules()
        .iter()
        .find(|it| it.info.name == module)?
        .info
        .exports;
    let is_own = |it: &Mfa| it.module == module && exports.contains(&(it.function, it.arity));
    let edits = local_calls(&text, is_own)?;
    Some(edited(&text, Span::from(0..text.len() - 1), edits))
}

fn local_calls(text: &str, is_own: impl Fn(&Mfa) -> bool) -> Option<Vec<(Span, String)>> {
    let mut workspace = Request::default().workspace();
    let Ok(Unit::Expression(id, tree)) = workspace.add_text("a witness", text) else {
        return None;
    };
    workspace.program_mut().add_closed(id, &tree).ok()?;
    let program = workspace.program();
    let edits = program.nodes().filter_map(|(e, node)| {
        let named = remote_name(program, e).filter(&is_own)?;
        let name = format!("{}/{}", quoted(named.function), named.arity);
        Some(match &node.expr {
            Expr::Call(call) if call.known == Some(named) => (
                node.span.to(program.node(call.function).span),
                format!("apply {name}"),
            ),
            _ => (node.span, name),
        })
    });
    Some(edits.collect())
}
