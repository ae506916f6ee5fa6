//! The forms of redexes and frames, as finely as the left sides of the rules tell them apart.

use crate::machine::code::Expr;
use crate::machine::{Frame, Program, Redex, Rule, RuleSet, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RedexForm {
    Cons,
    Let,
    Seq,
    Apply,
    Call,
    PrimOp,
    ValueList,
    Tuple,
    Map,
    EmptyMap,
    Case,
    Fun,
    LetRec,
    Value,
    Try,
    Catch,
    MapUpdate,
    Binary,
    Record,
    Values,
    Exception,
    Hole,
}

impl RedexForm {
    pub fn of(program: &Program, redex: Redex<'_>) -> Self {
        let e = match redex {
            Redex::Expr(e, _) => e,
            Redex::Values(_) => return Self::Values,
            Redex::Exception(_) => return Self::Exception,
            Redex::Hole => return Self::Hole,
        };
        match program.expr(e) {
            Expr::Literal(_) | Expr::Name(..) => Self::Value,
            Expr::Fun(_) => Self::Fun,
            Expr::Values(_) => Self::ValueList,
            Expr::Tuple(_) => Self::Tuple,
            Expr::Cons { .. } => Self::Cons,
            Expr::Map(parts) if parts.is_empty() => Self::EmptyMap,
            Expr::Map(_) => Self::Map,
            Expr::MapUpdate { .. } => Self::MapUpdate,
            Expr::Binary { .. } => Self::Binary,
            Expr::Record(_) => Self::Record,
            Expr::Let { .. } => Self::Let,
            Expr::Seq { .. } => Self::Seq,
            Expr::LetRec { .. } => Self::LetRec,
            Expr::Case { .. } => Self::Case,
            Expr::Apply { .. } => Self::Apply,
            Expr::Call(_) => Self::Call,
            Expr::PrimOp { .. } => Self::PrimOp,
            Expr::Try(_) => Self::Try,
            Expr::Catch(_) => Self::Catch,
        }
    }

    pub fn is_expression(self) -> bool {
        !matches!(self, Self::Values | Self::Exception | Self::Hole)
    }

    pub fn phrase(self) -> &'static str {
        match self {
            Self::Cons => "a cons expression",
            Self::Let => "a let expression",
            Self::Seq => "a do expression",
            Self::Apply => "an apply expression",
            Self::Call => "a call expression",
            Self::PrimOp => "a primop expression",
            Self::ValueList => "an unevaluated value list",
            Self::Tuple => "a tuple expression",
            Self::Map => "a non-empty map expression",
            Self::EmptyMap => "the empty map expression",
            Self::Case => "a case expression",
            Self::Fun => "a fun expression",
            Self::LetRec => "a letrec expression",
            Self::Value => "a bare value",
            Self::Try => "a try expression",
            Self::Catch => "a catch expression",
            Self::MapUpdate => "a map update",
            Self::Binary => "a bit string expression",
            Self::Record => "a native record expression",
            Self::Values => "a value sequence",
            Self::Exception => "an exception",
            Self::Hole => "the marker □",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrameForm {
    ConsTail,
    ConsHead,
    Let,
    Seq,
    Apply,
    CallModule,
    CallFunction,
    Params,
    Case,
    Guard,
    Try,
    Catch,
}

impl FrameForm {
    pub fn of(frame: &Frame) -> Self {
        match frame.shape {
            Shape::ConsTail { .. } => Self::ConsTail,
            Shape::ConsHead => Self::ConsHead,
            Shape::Let { .. } => Self::Let,
            Shape::Seq { .. } => Self::Seq,
            Shape::Apply => Self::Apply,
            Shape::CallModule { .. } => Self::CallModule,
            Shape::CallFunction => Self::CallFunction,
            Shape::Params { .. } => Self::Params,
            Shape::Case { .. } => Self::Case,
            Shape::Guard { .. } => Self::Guard,
            Shape::Try { .. } => Self::Try,
            Shape::Catch { .. } => Self::Catch,
        }
    }

    pub fn phrase(self) -> &'static str {
        match self {
            Self::ConsTail => "a cons frame that waits for its tail",
            Self::ConsHead => "a cons frame that waits for its head",
            Self::Let => "a let frame",
            Self::Seq => "a do frame",
            Self::Apply => "an apply frame that waits for its function",
            Self::CallModule => "a call frame that waits for its module",
            Self::CallFunction => "a call frame that waits for its function's name",
            Self::Params => "a parameter list",
            Self::Case => "a case frame that waits for values to match",
            Self::Guard => "a case frame that waits for a guard",
            Self::Try => "a try frame",
            Self::Catch => "a catch frame",
        }
    }
}

/// What the left side of a rule asks for, before any side condition.
#[derive(Clone, Copy)]
pub struct LeftSide {
    /// `None` if the schema names no particular frame.
    pub frame: Option<FrameForm>,
    pub redex: RedexForm,
}

impl LeftSide {
    pub fn of(rule: Rule) -> Self {
        use {FrameForm as F, RedexForm as R, Rule::*};
        let (frame, redex) = match rule {
            SConsTail => (None, R::Cons),
            SLet => (None, R::Let),
            SSeq => (None, R::Seq),
            SApp => (None, R::Apply),
            SCallMod => (None, R::Call),
            SPrimOp => (None, R::PrimOp),
            SVals => (None, R::ValueList),
            STuple => (None, R::Tuple),
            SMap => (None, R::Map),
            SCase => (None, R::Case),
            PMap0 => (None, R::EmptyMap),
            PFun => (None, R::Fun),
            PLetRec => (None, R::LetRec),
            PValue => (None, R::Value),
            STry => (None, R::Try),
            XCatch => (None, R::Catch),
            XMapUpdate => (None, R::MapUpdate),
            XBinary => (None, R::Binary),
            XRecord => (None, R::Record),
            SConsHead => (Some(F::ConsTail), R::Values),
            PCons => (Some(F::ConsHead), R::Values),
            SCallFun => (Some(F::CallModule), R::Values),
            SCallParam => (Some(F::CallFunction), R::Values),
            SAppParam => (Some(F::Apply), R::Values),
            SCaseFail | SCaseSuccess | ExcCase => (Some(F::Case), R::Values),
            SCaseFalse | PCaseTrue => (Some(F::Guard), R::Values),
            SParams0 | PParams0 => (Some(F::Params), R::Hole),
            SParams | PParams => (Some(F::Params), R::Values),
            PLet => (Some(F::Let), R::Values),
            PSeq => (Some(F::Seq), R::Values),
            PTry => (Some(F::Try), R::Values),
            XCatchValue => (Some(F::Catch), R::Values),
            ExcTry => (Some(F::Try), R::Exception),
            XCatchExc => (Some(F::Catch), R::Exception),
            ExcProp => (None, R::Exception),
            // The rules for processes are told apart by more than these two.
            _ => (Some(F::Params), R::Values),
        };
        Self { frame, redex }
    }
}

/// Rules that deal with one construct, or with two that look alike.
const FAMILIES: &[&[Rule]] = {
    use Rule::*;
    &[
        &[SConsTail, SConsHead, PCons],
        &[SLet, PLet, PLetRec],
        &[SSeq, PSeq],
        &[PFun, PLetRec, SApp, SAppParam],
        &[SCallMod, SCallFun, SCallParam],
        &[SPrimOp, SParams0, PParams],
        &[SVals, STuple, PValue],
        &[SMap, PMap0, XMapUpdate],
        &[XBinary, SParams0, SParams],
        &[XRecord, XMapUpdate],
        &[SParams0, SParams, PParams0, PParams],
        &[
            SCase,
            SCaseFail,
            SCaseSuccess,
            SCaseFalse,
            PCaseTrue,
            ExcCase,
        ],
        &[STry, PTry, ExcTry, ExcProp],
        &[XCatch, XCatchValue, XCatchExc, ExcProp],
        &[Seq, NOther],
        &[NSend, NArrive, NOther, NSpawn],
        &[Send, Msg, NSend],
        &[Send, Exit, Link, XBadarg],
        &[Msg, ExitDrop, ExitTerm, ExitConv, NArrive],
        &[Link, Unlink, LinkArr, UnlinkArr],
        &[Exit, Dead, Term, TermExc, ExitTerm],
        &[OwnPid, Spawn, XInfo],
        &[Spawn, SpawnLink, XSpawnMonitor, NSpawn],
        &[Peek, PeekNone, Next, Remove, Wake],
        &[Wake, Timeout, TimeoutExc, XExpire],
        &[Flag, FlagExc, ExitConv, XSet],
        &[XMonitor, XMonitorArr, XDemonitor, XDemonitorArr, XAlias],
        &[Dead, XDown, XDownArr, XMonitor],
        &[XNoProc, XLost, LinkArr, XMonitorArr],
        &[XName, XAlias, XInfo, XSet, XBadarg],
        &[XTimer, XFire, XExpire, XHibernate],
        &[XStart, XStarted, Spawn],
    ]
};

/// The other rules that work with this one, or are easily taken for it.
pub fn relatives(rule: Rule) -> RuleSet {
    let families = FAMILIES.iter().filter(|family| family.contains(&rule));
    (families.flat_map(|family| family.iter().copied()))
        .filter(|&other| other != rule)
        .collect()
}
