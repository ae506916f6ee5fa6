//! The paper's semantics, as naively as it can be written: each step rewrites whole terms.
//!
//! It shares only the parser, values and built-ins with the machine, and spells its configurations
//! by itself.

mod eval;
mod matching;
mod show;
mod term;

use std::rc::Rc;

use self::term::{Abstraction, Clause, Ext, Id, Name, Pattern, Substitution, Term};
use crate::builtins::World;
use crate::syntax::{self, ast};
use crate::term::{Atom, Closure, Fun, FunId, FunInfo, Map, Mfa, Value};

pub struct Reference {
    /// The top frame is last.
    stack: Vec<Frame>,
    redex: Redex,
    /// The paper's `clos(ext, xs, e)`. A fun among values is an index into this.
    closures: Vec<(Ext, Abstraction)>,
    /// Whether `show` spells out a closure that has an `ext`, or only names it.
    pub unfold: bool,
    world: World,
}

#[derive(Clone)]
enum Redex {
    Term(Term),
    Values(Vec<Value>),
    Exception([Value; 3]),
    Hole,
}

#[derive(Clone)]
enum Frame {
    ConsTail(Term),
    ConsHead(Value),
    Let(Abstraction),
    Seq(Term),
    Apply(Vec<Term>),
    CallModule(Term, Vec<Term>),
    CallFunction(Value, Vec<Term>),
    Parameters(Id, Vec<Value>, Vec<Term>),
    Case(Vec<Clause>),
    Guard(Vec<Value>, Vec<Pattern>, Term, Vec<Clause>),
    Try(Abstraction, Abstraction),
    Catch,
}

/// A rule's name, the frame that it leaves on top if it makes one, and the new redex.
type Step = (&'static str, Option<Frame>, Redex);

impl Reference {
    pub fn new(text: &str) -> Self {
        let Ok(ast::Unit::Expression(e)) = syntax::parse(text) else {
            panic!("this is no expression: {text}");
        };
        Self {
            stack: Vec::new(),
            redex: Redex::Term(Term::read(&e)),
            closures: Vec::new(),
            unfold: false,
            world: World::default(),
        }
    }

    /// The name of the rule that it applied, if any applies.
    pub fn step(&mut self) -> Option<&'static str> {
        let (rule, frame, redex) = match self.redex.clone() {
            Redex::Term(term) => self.descend(term),
            result => {
                let step = self.ascend(self.stack.last()?.clone(), result)?;
                self.stack.pop();
                step
            }
        };
        self.stack.extend(frame);
        self.redex = redex;
        Some(rule)
    }

    /// ⟨K, e⟩
    fn descend(&mut self, term: Term) -> Step {
        let push = |rule, frame, e: Box<Term>| (rule, Some(frame), Redex::Term(*e));
        match term {
            Term::Cons(e1, e2) => push("SConsTail", Frame::ConsTail(*e1), e2),
            Term::Let(e1, e2) => push("SLet", Frame::Let(*e2), e1),
            Term::Seq(e1, e2) => push("SSeq", Frame::Seq(*e2), e1),
            Term::Apply(e, es) => push("SApp", Frame::Apply(es), e),
            Term::Call(em, ef, es) => push("SCallMod", Frame::CallModule(*ef, es), em),
            Term::Case(e, cls) => push("SCase", Frame::Case(cls), e),
            Term::Try(e1, e2, e3) => push("STry", Frame::Try(*e2, *e3), e1),
            Term::Catch(e) => push("XCatch", Frame::Catch, e),
            Term::Parameters(Id::Map, es) if es.is_empty() => pop("PMap0", Map::default().into()),
            Term::Parameters(Id::Map, es) => hand_out("SMap", Id::Map, Vec::new(), es),
            Term::Parameters(id, es) => {
                let rule = match id {
                    Id::Values => "SVals",
                    Id::Tuple => "STuple",
                    Id::PrimOp(_) => "SPrimOp",
                    Id::Update(_) => "XMapUpdate",
                    Id::Binary(_) => "XBinary",
                    Id::Map | Id::App(_) | Id::Call(..) => unreachable!(),
                };
                open(rule, id, es)
            }
            Term::Fun(fun) => pop("PFun", self.close(Atom::new("fun"), &Ext::new(), &fun)),
            Term::LetRec(ext, e) => ("PLetRec", None, Redex::Term(self.unroll(&ext).term(&e))),
            Term::Value(value) | Term::String(value) => pop("PValue", value),
            Term::Name(_) => panic!("a closed program has reached a name"),
        }
    }

    /// ⟨F :: K, r⟩, where `r` is no expression.
    fn ascend(&mut self, frame: Frame, redex: Redex) -> Option<Step> {
        Some(match (frame, redex) {
            (Frame::Parameters(id, vs, es), Redex::Hole) if es.is_empty() => {
                ("PParams0", None, self.eval(id, vs))
            }
            (Frame::Parameters(id, vs, es), Redex::Hole) => hand_out("SParams0", id, vs, es),
            (Frame::Try(_, e3), Redex::Exception(parts)) => bind("ExcTry", &e3, &parts),
            (Frame::Catch, Redex::Exception(parts)) => pop("XCatchExc", eval::caught(parts)),
            (_, exception @ Redex::Exception(_)) => ("ExcProp", None, exception),
            (Frame::Let(e), Redex::Values(vs)) if e.0.len() == vs.len() => bind("PLet", &e, &vs),
            (Frame::Try(e, _), Redex::Values(vs)) if e.0.len() == vs.len() => bind("PTry", &e, &vs),
            (Frame::Case(cls), Redex::Values(vs)) => try_clause(cls, vs),
            (frame, Redex::Values(vs)) if vs.len() == 1 => self.take(frame, vs[0].clone())?,
            _ => return None,
        })
    }

    /// ⟨F :: K, <v>⟩
    fn take(&mut self, frame: Frame, v: Value) -> Option<Step> {
        Some(match frame {
            Frame::ConsTail(e1) => ("SConsHead", Some(Frame::ConsHead(v)), Redex::Term(e1)),
            Frame::ConsHead(v2) => pop("PCons", Value::cons(v, v2)),
            Frame::Seq(e) => ("PSeq", None, Redex::Term(e)),
            Frame::CallModule(ef, es) => (
                "SCallFun",
                Some(Frame::CallFunction(v, es)),
                Redex::Term(ef),
            ),
            Frame::CallFunction(vm, es) => open("SCallParam", Id::Call(vm, v), es),
            Frame::Apply(es) => open("SAppParam", Id::App(v), es),
            Frame::Parameters(id, mut vs, es) => {
                vs.push(v);
                if es.is_empty() {
                    ("PParams", None, self.eval(id, vs))
                } else {
                    hand_out("SParams", id, vs, es)
                }
            }
            Frame::Guard(_, _, b, _) if v == Value::TRUE => ("PCaseTrue", None, Redex::Term(b)),
            Frame::Guard(vs, _, _, cls) if v == Value::FALSE => {
                ("SCaseFalse", Some(Frame::Case(cls)), Redex::Values(vs))
            }
            Frame::Catch => pop("XCatchValue", v),
            Frame::Guard(..) | Frame::Let(_) | Frame::Try(..) | Frame::Case(_) => return None,
        })
    }

    fn close(&mut self, name: Atom, ext: &Ext, fun: &Abstraction) -> Value {
        let index = self.closures.len() as u32;
        self.closures.push((ext.clone(), fun.clone()));
        let info = Rc::new(FunInfo {
            id: FunId(index),
            name: Mfa::new(Atom::new("reference"), name, fun.0.len()),
            index,
        });
        let captured = Box::default();
        Fun::Closure(Closure { info, captured }).into()
    }

    /// The paper's `mk_closlist`.
    fn unroll(&mut self, ext: &Ext) -> Substitution {
        Substitution(
            (ext.iter()
                .map(|(name, fun)| (*name, self.close(name.atom(), ext, fun))))
            .collect(),
        )
    }
}

fn pop(rule: &'static str, result: Value) -> Step {
    (rule, None, Redex::Values(vec![result]))
}

fn open(rule: &'static str, id: Id, es: Vec<Term>) -> Step {
    (
        rule,
        Some(Frame::Parameters(id, Vec::new(), es)),
        Redex::Hole,
    )
}

fn hand_out(rule: &'static str, id: Id, vs: Vec<Value>, mut es: Vec<Term>) -> Step {
    let e = es.remove(0);
    (rule, Some(Frame::Parameters(id, vs, es)), Redex::Term(e))
}

fn bind(rule: &'static str, e: &Abstraction, vs: &[Value]) -> Step {
    (rule, None, Redex::Term(instantiate(e, vs)))
}

/// `e[xs ↦ vs]`
fn instantiate(Abstraction(xs, e): &Abstraction, vs: &[Value]) -> Term {
    let names = xs.iter().copied().map(Name::Variable);
    Substitution(names.zip(vs.iter().cloned()).collect()).term(e)
}

fn try_clause(mut cls: Vec<Clause>, vs: Vec<Value>) -> Step {
    if cls.is_empty() {
        let parts = [
            Value::atom("error"),
            Value::atom("if_clause"),
            Value::tuple([]),
        ];
        return ("ExcCase", None, Redex::Exception(parts));
    }
    let Clause {
        patterns,
        guard,
        body,
    } = cls.remove(0);
    match matching::all(&patterns, &vs) {
        Some(sigma) => {
            let frame = Frame::Guard(vs, patterns, sigma.term(&body), cls);
            ("SCaseSuccess", Some(frame), Redex::Term(sigma.term(&guard)))
        }
        None => ("SCaseFail", Some(Frame::Case(cls)), Redex::Values(vs)),
    }
}
