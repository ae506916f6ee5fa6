//! Modules, definitions and funs.

use super::{Builder, Built, Children, Node, Rule, inside, unwrap, zip};
use crate::syntax::ast::{Definition, Fun, FunctionName, Module, Variable};
use crate::syntax::tree::Tree;
use crate::syntax::{Diagnostic, constant};
use crate::term::{Atom, Value};

impl Builder<'_> {
    /// `next_part` gives each definition after the header, and then the module's end.
    pub(super) fn module(
        &mut self,
        header: Node,
        mut next_part: impl FnMut() -> Built<Tree<Rule>>,
    ) -> Built<Module> {
        let mut parts = header.children();
        let mut module = Module {
            name: self.literal(unwrap(&mut parts)).atom()?,
            exports: inside(parts.expect()).read_all(|names| self.function_name(unwrap(names)))?,
            attributes: inside(parts.expect()).read_all(|all| self.attribute(all.expect()))?,
            definitions: Vec::new(),
        };
        while let part = next_part()?
            && part.root().rule() == Rule::definition
        {
            module.definitions.push(self.definition(part.root())?);
        }
        Ok(module)
    }

    fn attribute(&mut self, node: Node) -> Built<(Atom, Value)> {
        let mut parts = node.children();
        let key = self.literal(unwrap(&mut parts)).atom()?;
        let value = constant::value_of(&self.expression(parts.expect())?, |part| {
            Diagnostic::new(part.place.span, "an attribute's value must be a constant")
        })?;
        Ok((key, value))
    }

    pub(super) fn definitions(&mut self, parts: &mut Children) -> Built<Vec<Definition>> {
        std::iter::from_fn(|| parts.accept(Rule::definition))
            .map(|node| self.definition(node))
            .collect()
    }

    fn definition(&mut self, node: Node) -> Built<Definition> {
        let mut parts = node.children();
        let name = self.function_name(unwrap(&mut parts))?;
        let paren = parts.accept(Rule::paren);
        let mut fun = self.fun(parts.expect())?;
        let mut file = None;
        if let Some((paren, annotation)) = paren.zip(parts.next()) {
            self.annotate(&mut fun.place, paren, annotation);
            file = self.annotated_file(annotation);
        }
        let mut definition = Definition { name, fun, file };
        zip::mend(&mut definition);
        Ok(definition)
    }

    pub(super) fn function_name(&self, node: Node) -> Built<FunctionName> {
        let mut parts = node.children();
        Ok(FunctionName {
            name: self.literal(parts.expect()).atom()?,
            arity: self.literal(parts.expect()).arity()?,
            span: node.span(),
        })
    }

    pub(super) fn fun(&mut self, node: Node) -> Built<Fun> {
        let mut parts = node.children();
        Ok(Fun {
            parameters: self.variables(parts.expect())?,
            body: self.boxed(&mut parts)?,
            place: self.place(node.span()),
        })
    }

    /// The variables of `binders` or `parameters`.
    pub(super) fn variables(&self, node: Node) -> Built<Vec<Variable>> {
        let variables = node.children().filter(|part| part.rule() == Rule::variable);
        variables
            .map(|variable| {
                Ok(Variable {
                    name: self.name(variable)?,
                    span: variable.span(),
                })
            })
            .collect()
    }
}
