//! A module's native records, from the attributes that declare and export them.
//!
//! `'native_record' = [{Name, Fields}]` has the fields as Erlang's syntax trees, defaults and all.

use std::rc::Rc;

use super::Resolved;
use crate::builtins::{self, Native, RecordDefinition};
use crate::syntax::{Diagnostic, Span, ast, format};
use crate::term::segment::{self, Format, Kind};
use crate::term::{Atom, Map, Mfa, RecordShape, Value, atom};

const DECLARATION: &str = "native_record";
const EXPORT: &str = "export_record";

/// Whether an attribute is about records, and so is not one of the loaded module's.
pub(super) fn is_about_records(attribute: Atom) -> bool {
    [DECLARATION, EXPORT].contains(&attribute.text())
}

pub(super) fn declared_in(module: &ast::Module) -> Resolved<Vec<RecordDefinition>> {
    let listed = |key| {
        let attributes = module.attributes.iter();
        (attributes.filter(move |it| it.0.text() == key)).flat_map(|it| it.1.iter())
    };
    let definition = |declaration: &Value| {
        let [name, fields] = declaration.as_tuple()? else {
            return None;
        };
        let fields = fields.iter().map(field);
        let (fields, defaults): (Vec<_>, _) = fields.collect::<Option<_>>()?;
        let shape = Rc::new(RecordShape {
            module: module.name,
            name: name.as_atom()?,
            exported: listed(EXPORT).any(|it| it == name),
            fields: fields.into(),
        });
        Some(RecordDefinition { shape, defaults })
    };
    let definitions = listed(DECLARATION).map(definition);
    definitions.collect::<Option<_>>().ok_or_else(|| {
        let message = "a 'native_record' attribute is not as the compiler writes it";
        Diagnostic::new(Span::default(), message)
    })
}

/// A syntax tree's tag, and what follows its position.
fn tree(form: &Value) -> Option<(&str, &[Value])> {
    match form.as_tuple()? {
        [Value::Atom(tag), _, parts @ ..] => Some((tag.text(), parts)),
        _ => None,
    }
}

fn field(form: &Value) -> Option<(Atom, Option<Value>)> {
    let untyped = match tree(form)? {
        ("typed_record_field", _) => &form.as_tuple()?[1],
        _ => form,
    };
    match tree(untyped)? {
        ("record_field", [name]) => Some((constant(name)?.as_atom()?, None)),
        ("record_field", [name, value]) => {
            Some((constant(name)?.as_atom()?, Some(constant(value)?)))
        }
        _ => None,
    }
}

/// The compiler allows terms, and operators on them.
fn constant(form: &Value) -> Option<Value> {
    let all = |forms: &Value| forms.iter().map(constant).collect::<Option<Vec<_>>>();
    stacker::maybe_grow(super::RED_ZONE, super::STACK_GROWTH, || {
        Some(match tree(form)? {
            ("atom" | "char" | "float" | "integer" | "string", [value]) => value.clone(),
            ("nil", []) => Value::Nil,
            ("cons", [head, tail]) => Value::cons(constant(head)?, constant(tail)?),
            ("tuple", [items]) => Value::tuple(all(items)?),
            ("map", [pairs]) => {
                let pairs = pairs.iter().map(|pair| match tree(pair)? {
                    (_, [key, value]) => constant(key).zip(constant(value)),
                    _ => None,
                });
                pairs.collect::<Option<Map>>()?.into()
            }
            ("bin", [elements]) => bit_string(elements)?,
            ("op", [Value::Atom(operator), operands @ ..]) => {
                let builtin = builtins::find(Mfa::new(atom::ERLANG, *operator, operands.len()))?;
                let Native::Pure(operate) = builtin.native else {
                    return None;
                };
                operate(&operands.iter().map(constant).collect::<Option<Vec<_>>>()?).ok()?
            }
            _ => return None,
        })
    })
}

/// Each element is a string.
fn bit_string(elements: &Value) -> Option<Value> {
    let (mut formats, mut parts) = (Vec::new(), Vec::new());
    for element in elements.iter() {
        let ("bin_element", [string, size, specifiers]) = tree(element)? else {
            return None;
        };
        let format = (specifiers.iter()).try_fold(format::plain(Kind::Integer, 1), specified)?;
        let size = match (size.as_atom(), format.kind) {
            (None, _) => constant(size)?,
            (_, Kind::Float) => Value::Int(64),
            _ => Value::Int(8),
        };
        for character in constant(string)?.iter() {
            formats.push(format);
            parts.extend([character.clone(), size.clone()]);
        }
    }
    Some(segment::build(&formats, &parts).ok()?.into())
}

fn specified(format: Format, specifier: &Value) -> Option<Format> {
    if let Some([_, unit]) = specifier.as_tuple() {
        let unit = format::unit(unit)?;
        return Some(Format { unit, ..format });
    }
    let word = specifier.as_atom()?.text();
    let kind = format::kind(word).map(|kind| Format { kind, ..format });
    kind.or_else(|| format::with_flag(format, word))
}
