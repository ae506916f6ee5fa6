//! The frames of a witness: those that use a result, and the last, which ends on one side only.

use crate::equiv::judge::{ResultKind, Split};
use crate::equiv::play::{Action, Use};
use crate::equiv::relation::{Counterparts, Turn, is_plain};
use crate::equiv::spell::{commas, constant, erlang_call};
use crate::equiv::term::{MAX_SIZE, Term};
use crate::term::Value;

/// What a frame does where it must not terminate. [`with_loop`] binds its name.
const NEVER: &str = "apply 'loop'/0()";
pub const LOOP_DEFINITION: &str = "'loop'/0 = fun () -> apply 'loop'/0()";

/// The text before the hole and after it. The hole is the first thing that is evaluated.
#[derive(Clone)]
pub struct Frame(String, String);

impl Frame {
    pub fn mentions_loop(&self) -> bool {
        self.1.contains(NEVER)
    }
}

/// The frames are innermost first.
pub fn plugged(frames: &[Frame], expression: &str) -> String {
    let before = frames.iter().rev().map(|it| it.0.as_str());
    let after = frames.iter().map(|it| it.1.as_str());
    before.chain([expression]).chain(after).collect()
}

pub fn with_loop(expression: &str) -> String {
    format!("letrec {LOOP_DEFINITION} in {expression}")
}

fn frame(before: impl Into<String>, after: impl AsRef<str>) -> Frame {
    Frame(before.into(), after.as_ref().to_owned())
}

/// `None` if the way to the fun cannot be written.
pub fn using(Use { of, action }: &Use) -> Option<Frame> {
    let (path, body) = match (action, *of) {
        (Action::ReadDictionary, kind) => return Some(whatever(kind, &erlang_call("get", ""))),
        (Action::AskArity(path, arity), _) => {
            (path, erlang_call("is_function", &format!("V, {arity}")))
        }
        (Action::Apply(path, arguments), kind) => {
            let arguments = commas(arguments.iter().map(Term::core));
            if kind == ResultKind::Values(1) && path.len() == 1 {
                return Some(frame("apply ", format!("({arguments})")));
            }
            (path, format!("apply V({arguments})"))
        }
    };
    let clause = format!("{} when 'true' -> {body}", patterns(path, "V")?);
    Some(matching(*of, &clause, "V"))
}

/// The frames in which the left side terminates and the right does not.
pub fn telling_apart(split: &Split) -> Option<Vec<Frame>> {
    Some(match split {
        Split::Termination(_) => Vec::new(),
        Split::Kinds([ResultKind::Values(count), _]) => vec![trying(*count, "'ok'", NEVER)],
        Split::Kinds([_, ResultKind::Values(count)]) => vec![trying(*count, NEVER, "'ok'")],
        Split::Data(kind, Counterparts { path, values }) => {
            let (pattern, guard) = only_left(values)?;
            let Turn::Item { of, .. } = *path.first()? else {
                return None;
            };
            let (patterns, others) = (patterns(path, &pattern)?, wildcards(of));
            let clauses =
                format!("{patterns} when {guard} -> 'ok' <{others}> when 'true' -> {NEVER}");
            vec![matching(*kind, &clauses, NEVER)]
        }
        Split::Kinds(_) | Split::Output => return None,
    })
}

fn wildcards(count: usize) -> String {
    vec!["_"; count].join(", ")
}

fn trying(count: usize, on_value: &str, on_exception: &str) -> Frame {
    let variables = wildcards(count);
    frame(
        "try ",
        format!(" of <{variables}> -> {on_value} catch <_, _, _> -> {on_exception}"),
    )
}

/// Goes on with `body`, whatever the result of this kind.
fn whatever(kind: ResultKind, body: &str) -> Frame {
    match kind {
        ResultKind::Values(1) => frame("do ", format!(" {body}")),
        ResultKind::Values(count) => frame(
            format!("let <{}> = ", wildcards(count)),
            format!(" in {body}"),
        ),
        ResultKind::Exception => trying(1, body, body),
    }
}

/// Matches the values, or the class and the reason.
fn matching(kind: ResultKind, clauses: &str, on_value: &str) -> Frame {
    match kind {
        ResultKind::Values(_) => frame("case ", format!(" of {clauses} end")),
        ResultKind::Exception => frame(
            "try ",
            format!(" of <V> -> {on_value} catch <C, R, _> -> case <C, R> of {clauses} end"),
        ),
    }
}

/// `<p1, p2>`, with `inner` at the end of the path and wildcards everywhere else.
fn patterns(path: &[Turn], inner: &str) -> Option<String> {
    if path.len() > MAX_SIZE {
        return None;
    }
    let (mut text, mut closers) = (String::new(), Vec::new());
    let mut is_in_list = false;
    for (depth, turn) in path.iter().enumerate() {
        let next_cell = if is_in_list { ", " } else { "[" };
        let (opener, closer) = match *turn {
            Turn::Tail => (format!("{next_cell}_"), String::new()),
            Turn::Head => (next_cell.to_owned(), "|_]".to_owned()),
            Turn::Key(ref key) => (format!("~{{{} := ", data(key)?), "}~".to_owned()),
            Turn::Field(ref shape, index) => {
                let names = [shape.module, shape.name, shape.fields[index]];
                let [module, name, field] = names.map(|name| constant(&name.into()));
                (format!("~#{module}:{name}{{{field} = "), "}".to_owned())
            }
            Turn::Item { index, of } => {
                let [open, close] = if depth == 0 { ["<", ">"] } else { ["{", "}"] };
                (
                    format!("{open}{}", "_, ".repeat(index)),
                    ", _".repeat(of - index - 1) + close,
                )
            }
        };
        if is_in_list && !matches!(turn, Turn::Head | Turn::Tail) {
            text.push('|');
            closers.push("]".to_owned());
        }
        text.push_str(&opener);
        closers.push(closer);
        is_in_list = matches!(turn, Turn::Tail);
    }
    text += &if is_in_list {
        format!("|{inner}]")
    } else {
        inner.to_owned()
    };
    Some(closers.iter().rfold(text, |text, closer| text + closer))
}

fn data(value: &Value) -> Option<String> {
    Term::of(value, MAX_SIZE).map(|term| term.core())
}

/// A pattern and a guard that take the left value, and not the right one, which looks different.
fn only_left([left, right]: &[Value; 2]) -> Option<(String, String)> {
    let tested =
        |function, arguments: &str| Some(("V".to_owned(), erlang_call(function, arguments)));
    let pattern = match (left, right) {
        (Value::Cons(_), _) => "[_|_]".to_owned(),
        (Value::Tuple(items), _) => format!("{{{}}}", wildcards(items.len())),
        (Value::Map(left), Value::Map(right)) => {
            match left
                .iter()
                .find(|it| is_plain(it.0) && right.get(it.0).is_none())
            {
                Some((key, _)) => format!("~{{{} := _}}~", data(key)?),
                None => {
                    return tested(
                        "=:=",
                        &format!("{}, {}", erlang_call("map_size", "V"), left.len()),
                    );
                }
            }
        }
        (Value::Map(_), _) => "~{}~".to_owned(),
        (Value::Record(_), _) => return tested("=:=", &format!("V, {}", data(left)?)),
        (Value::Fun(_), _) => return tested("is_function", "V"),
        (Value::Ref(_), _) => return tested("is_reference", "V"),
        (Value::Pid(_), _) => return tested("=:=", &format!("V, {}", constant(left))),
        _ => data(left)?,
    };
    Some((pattern, "'true'".to_owned()))
}
