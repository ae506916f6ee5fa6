//! What a search for counterexamples needs of a configuration.

use std::rc::Rc;

use super::{Activation, Control, ExprId, Machine, Program, Shape};
use crate::term::Value;

impl Machine {
    /// If the next rule is PParams, the expression that pushed the frame, and all its values.
    #[inline]
    pub fn complete_parameters(&self, program: &Program) -> Option<(ExprId, &[Value])> {
        let frame = self.stack.top()?;
        let (Control::Values { count: 1, .. }, Shape::Params { taken }) = (self.redex, frame.shape)
        else {
            return None;
        };
        let node = program.node(frame.node);
        let held = &self.stack.values[(frame.base + node.height) as usize..];
        (taken as usize == node.expr.parameters().len()).then_some((frame.node, held))
    }

    /// Gives the exception that this step raised another stack trace.
    pub fn replace_trace(&mut self, trace: &Value) {
        if let Some(exception) = self.exception.as_mut().and_then(Rc::get_mut) {
            exception.details = Value::tuple([exception.class.atom().into(), trace.clone()]);
        }
    }
}

impl Activation<'_> {
    /// The value of a key or a size in a pattern, unless it names an earlier segment.
    pub fn value_in_pattern(self, program: &Program, e: ExprId) -> Option<Value> {
        self.calculate(program, e)
    }
}
