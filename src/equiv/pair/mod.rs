//! The two sides, and what is compared in them.

mod functions;
mod reach;
mod read;
mod schema;

pub use reach::{Unreached, remote_name};
pub use schema::is_stand_in;

use anyhow::{Result, bail};

use self::read::{Content, read};
use super::run::Side;
use super::trial::Unknown;
use crate::builtins::World;
use crate::load::{Input, Options, Request};
use crate::machine::{ExprId, Machine, Name, OpenExpression, Program, TextId};
use crate::syntax::{Span, ast};
use crate::term::{FunId, Mfa, Value};

pub struct Pair {
    pub(super) sides: [Side; 2],
    pub(super) names: [String; 2],
    /// At least one.
    pub(super) subjects: Vec<Subject>,
    /// What only one side exports.
    pub(super) unmatched: [Vec<Mfa>; 2],
}

/// Two expressions, or a function of two modules.
pub struct Subject {
    /// The dictionary comes last, if it is one of them.
    pub unknowns: Vec<Unknown>,
    pub code: [Code; 2],
}

/// One side of a subject.
pub struct Code {
    expression: OpenExpression,
    /// What each of its free names is given.
    takes: Vec<Take>,
    /// The user's expressions that it may come to, each before those inside it.
    pub reachable: Vec<ExprId>,
    pub wording: Wording,
    /// Loads the side's module, if it has one.
    pub request: Request,
}

enum Take {
    /// By its index.
    Unknown(usize),
    Function(FunId),
}

/// How to write a side as a closed expression.
pub enum Wording {
    Expression {
        text: TextId,
        span: Span,
        /// Where each `?Name` is, and the index of its unknown.
        metavariables: Vec<(Span, usize)>,
    },
    Function(Mfa),
}

impl Subject {
    /// Under the left module's name.
    pub fn function(&self) -> Option<Mfa> {
        match self.code[0].wording {
            Wording::Function(function) => Some(function),
            Wording::Expression { .. } => None,
        }
    }

    fn new(mut unknowns: Vec<Unknown>, code: [Code; 2], sides: &[Side; 2]) -> Self {
        let mut both = sides.iter().zip(&code);
        if both.any(|(side, code)| reach::uses_dictionary(side.program(), &code.reachable)) {
            unknowns.push(Unknown::Dictionary);
        }
        Self { unknowns, code }
    }
}

impl Code {
    /// Step 0, given a value for each unknown.
    pub fn start(&self, program: &Program, values: &[Value], world: World) -> Machine {
        let value = |take: &Take| match *take {
            Take::Unknown(index) => values[index].clone(),
            Take::Function(id) => program.module_closure(id),
        };
        let values = self.takes.iter().map(value).collect();
        Machine::new(program, &self.expression, values, world)
    }
}

impl Pair {
    /// `wanted` names functions as `f/1` or `f`. With none, those that both export are compared.
    pub fn load(inputs: [Input; 2], options: &Options, wanted: &[String]) -> Result<Self> {
        let [left, right] = inputs;
        let (left, right) = (read(left, options, 0)?, read(right, options, 1)?);
        let mut pair = Self {
            sides: [left.side, right.side],
            names: [left.name, right.name],
            subjects: Vec::new(),
            unmatched: Default::default(),
        };
        let requests = [left.request, right.request];
        match (left.content, right.content) {
            (Content::Module(left), Content::Module(right)) => {
                pair.add_functions([left, right], &requests, wanted)?;
            }
            (Content::Expression(..), Content::Expression(..)) if !wanted.is_empty() => {
                bail!(
                    "both sides are bare expressions, so there is no function for --function to name"
                )
            }
            (Content::Expression(a, left), Content::Expression(b, right)) => {
                pair.add_expressions([(a, left), (b, right)], &requests)?;
            }
            (left, _) => {
                let module = usize::from(matches!(left, Content::Expression(..)));
                let (module, expression) = (&pair.names[module], &pair.names[1 - module]);
                bail!("{module} is a module and {expression} is an expression: give two of a kind")
            }
        }
        Ok(pair)
    }

    fn add_expressions(
        &mut self,
        mut trees: [(TextId, ast::Expr); 2],
        requests: &[Request; 2],
    ) -> Result<()> {
        let mut unknowns = schema::metavariables(trees.each_mut().map(|it| &mut it.1));
        let mut code = |index: usize| -> Result<Code> {
            let (workspace, (text, tree)) = (&mut self.sides[index].workspace, &mut trees[index]);
            let metavariables = schema::fill(tree, &unknowns);
            let expression = workspace.program_mut().add_open(*text, tree);
            let expression = expression.map_err(|it| workspace.diagnosed(*text, &it))?;
            let takes = expression
                .free
                .iter()
                .map(|it| index_of(it.0, &mut unknowns));
            Ok(Code {
                takes: takes.map(Take::Unknown).collect(),
                reachable: reach::reachable(workspace.program(), expression.function),
                expression,
                wording: Wording::Expression {
                    text: *text,
                    span: tree.place.span,
                    metavariables,
                },
                request: Request {
                    inputs: Vec::new(),
                    ..requests[index].clone()
                },
            })
        };
        let code = [code(0)?, code(1)?];
        self.subjects
            .push(Subject::new(unknowns, code, &self.sides));
        Ok(())
    }
}

/// The unknown that a free name stands for, which is added if it is new.
fn index_of(name: Name, unknowns: &mut Vec<Unknown>) -> usize {
    let known = unknowns.iter().position(|unknown| match unknown {
        Unknown::Expression { name: own, .. } => name == Name::Variable(schema::stand_in(*own)),
        other => *other == Unknown::Free(name),
    });
    known.unwrap_or_else(|| {
        unknowns.push(Unknown::Free(name));
        unknowns.len() - 1
    })
}
