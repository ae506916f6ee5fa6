//! The paper's expressions, and substitution as the paper defines it: by rewriting the whole tree.

use crate::syntax::ast::{self, ExprKind, PatternKind};
use crate::term::segment::Format;
use crate::term::{Atom, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Name {
    Variable(Atom),
    Function(Atom, usize),
}

impl Name {
    pub fn atom(self) -> Atom {
        let (Self::Variable(atom) | Self::Function(atom, _)) = self;
        atom
    }
}

#[derive(Clone)]
pub enum Term {
    Value(Value),
    /// A value that was written between double quotes.
    String(Value),
    Name(Name),
    Fun(Box<Abstraction>),
    Cons(Box<Term>, Box<Term>),
    Parameters(Id, Vec<Term>),
    Let(Box<Term>, Box<Abstraction>),
    Seq(Box<Term>, Box<Term>),
    LetRec(Ext, Box<Term>),
    Case(Box<Term>, Vec<Clause>),
    Apply(Box<Term>, Vec<Term>),
    Call(Box<Term>, Box<Term>, Vec<Term>),
    Try(Box<Term>, Box<Abstraction>, Box<Abstraction>),
    Catch(Box<Term>),
}

/// Variables, and the term in which they are bound.
#[derive(Clone)]
pub struct Abstraction(pub Vec<Atom>, pub Term);

pub type Ext = Vec<(Name, Abstraction)>;

/// What a parameter list is for.
#[derive(Clone)]
pub enum Id {
    Values,
    Tuple,
    Map,
    /// Which pairs are `:=`.
    Update(Vec<bool>),
    Binary(Vec<Format>),
    PrimOp(Atom),
    App(Value),
    Call(Value, Value),
}

#[derive(Clone)]
pub struct Clause {
    pub patterns: Vec<Pattern>,
    pub guard: Term,
    pub body: Term,
}

#[derive(Clone)]
pub enum Pattern {
    Literal(Value),
    Variable(Atom),
    Alias(Atom, Box<Pattern>),
    Tuple(Vec<Pattern>),
    Cons(Box<Pattern>, Box<Pattern>),
    Map(Vec<(Term, Pattern)>),
    Binary(Vec<(Pattern, Term, Format)>),
}

/// Its values are closed, so substitution captures nothing.
#[derive(Clone, Default)]
pub struct Substitution(pub Vec<(Name, Value)>);

impl Substitution {
    fn without(&self, bound: impl IntoIterator<Item = Name>) -> Self {
        let bound: Vec<_> = bound.into_iter().collect();
        let free = self.0.iter().filter(|(name, _)| !bound.contains(name));
        Self(free.cloned().collect())
    }

    pub fn term(&self, term: &Term) -> Term {
        let one = |term: &Term| Box::new(self.term(term));
        let all = |terms: &[Term]| terms.iter().map(|term| self.term(term)).collect();
        let under = |abstraction: &Abstraction| Box::new(self.abstraction(abstraction));
        match term {
            Term::Value(_) | Term::String(_) => term.clone(),
            Term::Name(name) => match self.0.iter().rfind(|it| it.0 == *name) {
                Some((_, value)) => Term::Value(value.clone()),
                None => term.clone(),
            },
            Term::Fun(fun) => Term::Fun(under(fun)),
            Term::Cons(head, tail) => Term::Cons(one(head), one(tail)),
            Term::Parameters(id, es) => Term::Parameters(id.clone(), all(es)),
            Term::Let(e, body) => Term::Let(one(e), under(body)),
            Term::Seq(first, second) => Term::Seq(one(first), one(second)),
            Term::LetRec(ext, body) => {
                let inner = self.without(ext.iter().map(|it| it.0));
                let ext = ext
                    .iter()
                    .map(|(name, fun)| (*name, inner.abstraction(fun)));
                Term::LetRec(ext.collect(), Box::new(inner.term(body)))
            }
            Term::Case(e, cls) => {
                Term::Case(one(e), cls.iter().map(|it| self.clause(it)).collect())
            }
            Term::Apply(e, es) => Term::Apply(one(e), all(es)),
            Term::Call(module, function, es) => Term::Call(one(module), one(function), all(es)),
            Term::Try(e, of, catch) => Term::Try(one(e), under(of), under(catch)),
            Term::Catch(e) => Term::Catch(one(e)),
        }
    }

    fn abstraction(&self, Abstraction(xs, body): &Abstraction) -> Abstraction {
        let inner = self.without(xs.iter().copied().map(Name::Variable));
        Abstraction(xs.clone(), inner.term(body))
    }

    fn clause(&self, clause: &Clause) -> Clause {
        let inner = self.without(clause.patterns.iter().flat_map(Pattern::variables));
        Clause {
            patterns: clause.patterns.iter().map(|it| self.pattern(it)).collect(),
            guard: inner.term(&clause.guard),
            body: inner.term(&clause.body),
        }
    }

    fn pattern(&self, pattern: &Pattern) -> Pattern {
        let one = |pattern: &Pattern| Box::new(self.pattern(pattern));
        match pattern {
            Pattern::Literal(_) | Pattern::Variable(_) => pattern.clone(),
            Pattern::Alias(name, inner) => Pattern::Alias(*name, one(inner)),
            Pattern::Tuple(items) => Pattern::Tuple(items.iter().map(|it| *one(it)).collect()),
            Pattern::Cons(head, tail) => Pattern::Cons(one(head), one(tail)),
            Pattern::Map(pairs) => {
                Pattern::Map((pairs.iter().map(|(key, it)| (self.term(key), *one(it)))).collect())
            }
            Pattern::Binary(segments) => {
                let mut outside = self.clone();
                let segment = |(value, size, format): &(Pattern, Term, Format)| {
                    let size = outside.term(size);
                    outside = outside.without(value.variables());
                    (value.clone(), size, *format)
                };
                Pattern::Binary(segments.iter().map(segment).collect())
            }
        }
    }
}

impl Pattern {
    fn variables(&self) -> Vec<Name> {
        match self {
            Self::Literal(_) => Vec::new(),
            Self::Variable(name) => vec![Name::Variable(*name)],
            Self::Alias(name, inner) => [vec![Name::Variable(*name)], inner.variables()].concat(),
            Self::Tuple(items) => items.iter().flat_map(Self::variables).collect(),
            Self::Cons(head, tail) => [head.variables(), tail.variables()].concat(),
            Self::Map(pairs) => pairs.iter().flat_map(|it| it.1.variables()).collect(),
            Self::Binary(segments) => segments.iter().flat_map(|it| it.0.variables()).collect(),
        }
    }

    fn read(pattern: &ast::Pattern) -> Self {
        let one = |pattern| Box::new(Self::read(pattern));
        match &pattern.kind {
            PatternKind::Literal(value) => Self::Literal(value.clone()),
            PatternKind::Variable(name) => Self::Variable(*name),
            PatternKind::Alias(variable, inner) => Self::Alias(variable.name, one(inner)),
            PatternKind::Tuple(items) => Self::Tuple(items.iter().map(Self::read).collect()),
            PatternKind::List(heads, tail) => (heads.iter())
                .rfold(Self::read(tail), |tail, head| {
                    Self::Cons(one(head), tail.into())
                }),
            PatternKind::Map(pairs) => {
                Self::Map((pairs.iter().map(|(key, it)| (Term::read(key), *one(it)))).collect())
            }
            PatternKind::Record(..) => unreachable!("a record needs a module"),
            PatternKind::Binary(segments) => {
                let segments = segments.iter();
                Self::Binary(
                    (segments.map(|it| (*one(&it.value), Term::read(&it.size), it.format)))
                        .collect(),
                )
            }
        }
    }
}

impl Term {
    pub fn read(e: &ast::Expr) -> Self {
        let one = |e: &ast::Expr| Box::new(Self::read(e));
        let all = |es: &[ast::Expr]| es.iter().map(Self::read).collect();
        match &e.kind {
            ExprKind::Literal(list @ Value::Cons(_)) => Self::String(list.clone()),
            ExprKind::Literal(value) => Self::Value(value.clone()),
            ExprKind::Data(_) | ExprKind::Record(_) => unreachable!("none is generated"),
            ExprKind::Variable(name) => Self::Name(Name::Variable(*name)),
            ExprKind::FunctionName(it) => Self::Name(Name::Function(it.name, it.arity)),
            ExprKind::Fun(fun) => Self::Fun(bind(&fun.parameters, Self::read(&fun.body))),
            ExprKind::Values(es) => Self::Parameters(Id::Values, all(es)),
            ExprKind::Tuple(es) => Self::Parameters(Id::Tuple, all(es)),
            ExprKind::PrimOp(name, es) => Self::Parameters(Id::PrimOp(*name), all(es)),
            ExprKind::List(cells, tail) => (cells.iter()).rfold(Self::read(tail), |tail, cell| {
                Self::Cons(one(&cell.head), tail.into())
            }),
            ExprKind::Map { pairs, base } => {
                let id = match base {
                    Some(_) => Id::Update(pairs.iter().map(|pair| pair.exact).collect()),
                    None => Id::Map,
                };
                let es = pairs.iter().flat_map(|pair| [&pair.key, &pair.value]);
                Self::Parameters(id, es.chain(base.as_deref()).map(Self::read).collect())
            }
            ExprKind::Binary(segments) => {
                let id = Id::Binary(segments.iter().map(|it| it.format).collect());
                let es = segments.iter().flat_map(|it| [&it.value, &it.size]);
                Self::Parameters(id, es.map(Self::read).collect())
            }
            ExprKind::Block(statements, body) => {
                (statements.iter()).rfold(Self::read(body), |body, it| match &it.variables {
                    Some(variables) => Self::Let(one(&it.value), bind(variables, body)),
                    None => Self::Seq(one(&it.value), body.into()),
                })
            }
            ExprKind::LetRec(definitions, body) => {
                let define = |ast::Definition { name, fun, .. }: &ast::Definition| {
                    let fun = bind(&fun.parameters, Self::read(&fun.body));
                    (Name::Function(name.name, name.arity), *fun)
                };
                Self::LetRec(definitions.iter().map(define).collect(), one(body))
            }
            ExprKind::Case(e, clauses) => {
                let clause = |clause: &ast::Clause| Clause {
                    patterns: clause.patterns.iter().map(Pattern::read).collect(),
                    guard: Self::read(&clause.guard),
                    body: Self::read(&clause.body),
                };
                Self::Case(one(e), clauses.iter().map(clause).collect())
            }
            ExprKind::Apply(e, es) => Self::Apply(one(e), all(es)),
            ExprKind::Call {
                module,
                function,
                arguments,
            } => Self::Call(one(module), one(function), all(arguments)),
            ExprKind::Try {
                body,
                variables,
                on_value,
                catch_variables,
                on_exception,
            } => Self::Try(
                one(body),
                bind(variables, Self::read(on_value)),
                bind(catch_variables, Self::read(on_exception)),
            ),
            ExprKind::Catch(e) => Self::Catch(one(e)),
            ExprKind::Metavariable(_) | ExprKind::Receive { .. } => panic!("this has no rule"),
        }
    }
}

fn bind(variables: &[ast::Variable], body: Term) -> Box<Abstraction> {
    Box::new(Abstraction(
        variables.iter().map(|it| it.name).collect(),
        body,
    ))
}
