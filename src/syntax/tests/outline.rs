//! A tree on one line, with its structure in parentheses and without its places.

use crate::syntax::ast::*;
use crate::term::Atom;
use crate::term::segment::Format;

pub fn expr(tree: &Expr) -> String {
    match &tree.kind {
        ExprKind::Literal(value) => value.to_string(),
        ExprKind::Data(data) => format!("data({})", data.value),
        ExprKind::Record(record) => {
            let base = record.base.as_ref().map(expr).unwrap_or_default();
            base + &record_of(record.name, &record.fields, expr)
        }
        ExprKind::Variable(name) => name.text().to_owned(),
        ExprKind::Metavariable(name) => format!("?{}", name.text()),
        ExprKind::FunctionName(name) => function(name),
        ExprKind::Fun(inner) => fun(inner),
        ExprKind::Values(items) => format!("<{}>", row(items, expr)),
        ExprKind::Tuple(items) => format!("{{{}}}", row(items, expr)),
        ExprKind::List(cells, tail) => {
            format!("[{} | {}]", row(cells, |cell| expr(&cell.head)), expr(tail))
        }
        ExprKind::Map { pairs, base } => {
            let arrow = |pair: &MapPair| if pair.exact { ":=" } else { "=>" };
            let pairs = row(pairs, |pair| {
                format!("{}{}{}", expr(&pair.key), arrow(pair), expr(&pair.value))
            });
            format!(
                "{}#{{{pairs}}}",
                base.as_deref().map(expr).unwrap_or_default()
            )
        }
        ExprKind::Binary(segments) => binary(segments, expr),
        ExprKind::Block(statements, body) => {
            let statement = |statement: &Statement| match &statement.variables {
                Some(names) => format!("{}={}", variables(names), expr(&statement.value)),
                None => expr(&statement.value),
            };
            format!("(block {} in {})", row(statements, statement), expr(body))
        }
        ExprKind::LetRec(all, body) => {
            format!("(letrec {} in {})", row(all, definition), expr(body))
        }
        ExprKind::Case(subject, clauses) => {
            format!("(case {} of {})", expr(subject), row(clauses, clause))
        }
        ExprKind::Apply(callee, arguments) => format!("{}({})", expr(callee), row(arguments, expr)),
        ExprKind::Call {
            module,
            function,
            arguments,
        } => {
            format!(
                "{}:{}({})",
                expr(module),
                expr(function),
                row(arguments, expr)
            )
        }
        ExprKind::PrimOp(name, arguments) => format!("(primop {name} {})", row(arguments, expr)),
        ExprKind::Try {
            body,
            variables: names,
            on_value,
            catch_variables,
            on_exception,
        } => {
            let on_value = format!("{} {}", variables(names), expr(on_value));
            let on_exception = format!("{} {}", variables(catch_variables), expr(on_exception));
            format!("(try {} of {on_value} catch {on_exception})", expr(body))
        }
        ExprKind::Catch(body) => format!("(catch {})", expr(body)),
        ExprKind::Receive {
            clauses,
            timeout,
            on_timeout,
        } => {
            format!(
                "(receive {} after {} {})",
                row(clauses, clause),
                expr(timeout),
                expr(on_timeout)
            )
        }
    }
}

fn record_of<T>(name: RecordName, fields: &[(Atom, T)], value: fn(&T) -> String) -> String {
    let fields = row(fields, |(field, it)| format!("{field}={}", value(it)));
    match name {
        RecordName::Local(name) => format!("#{name}{{{fields}}}"),
        RecordName::External(module, name) => format!("#{module}:{name}{{{fields}}}"),
        RecordName::Any => format!("#_{{{fields}}}"),
    }
}

pub fn pattern(tree: &Pattern) -> String {
    match &tree.kind {
        PatternKind::Literal(value) => value.to_string(),
        PatternKind::Record(name, fields) => record_of(*name, fields, pattern),
        PatternKind::Variable(name) => name.text().to_owned(),
        PatternKind::Alias(variable, inner) => {
            format!("{}={}", variable.name.text(), pattern(inner))
        }
        PatternKind::Tuple(items) => format!("{{{}}}", row(items, pattern)),
        PatternKind::List(heads, tail) => format!("[{} | {}]", row(heads, pattern), pattern(tail)),
        PatternKind::Map(pairs) => {
            format!(
                "#{{{}}}",
                row(pairs, |(key, value)| format!(
                    "{}:={}",
                    expr(key),
                    pattern(value)
                ))
            )
        }
        PatternKind::Binary(segments) => binary(segments, pattern),
    }
}

pub fn definition(tree: &Definition) -> String {
    format!("{}={}", function(&tree.name), fun(&tree.fun))
}

pub fn function(name: &FunctionName) -> String {
    format!("{}/{}", name.name, name.arity)
}

pub fn row<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(" ")
}

fn fun(tree: &Fun) -> String {
    format!("(fun {} {})", variables(&tree.parameters), expr(&tree.body))
}

fn variables(names: &[Variable]) -> String {
    format!(
        "<{}>",
        row(names, |variable| variable.name.text().to_owned())
    )
}

fn clause(tree: &Clause) -> String {
    format!(
        "(<{}> {} {})",
        row(&tree.patterns, pattern),
        expr(&tree.guard),
        expr(&tree.body)
    )
}

fn binary<T>(segments: &[Segment<T>], show: fn(&T) -> String) -> String {
    let segment = |segment: &Segment<T>| {
        let Format {
            kind,
            unit,
            signed,
            little_endian,
        } = segment.format;
        let sign = if signed { "-signed" } else { "" };
        let order = if little_endian { "-little" } else { "" };
        format!(
            "{}:{}*{unit}/{kind:?}{sign}{order}",
            show(&segment.value),
            expr(&segment.size)
        )
    };
    format!("<<{}>>", row(segments, segment))
}
