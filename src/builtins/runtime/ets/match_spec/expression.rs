//! Guards and bodies, as programs for a stack.

use super::functions::{self, Function};
use super::pattern::Pattern;
use super::{Complaints, variable};
use crate::builtins::Fault;
use crate::memory;
use crate::term::{Atom, Map, Value, spell};

pub(super) struct Expression(Vec<Operation>);

enum Operation {
    Constant(Value),
    Variable(usize),
    Object,
    Pid,
    /// Each takes so many values from the stack.
    Call(Function, usize),
    /// If the top is this, it is the result, and so many operations are left out.
    Shortcut(bool, usize),
}

enum Task<'v> {
    Compile(&'v Value),
    Emit(Operation),
    /// Emits a shortcut whose length the `Land` that pairs with it fills in.
    Jump(bool),
    Land,
}

struct Compiler<'c, 'v> {
    pattern: &'c Pattern,
    complaints: &'c mut Complaints,
    code: Vec<Operation>,
    tasks: Vec<Task<'v>>,
}

impl Expression {
    pub fn compile(
        term: &Value,
        pattern: &Pattern,
        complaints: &mut Complaints,
    ) -> Result<Self, Fault> {
        let mut compiler = Compiler {
            pattern,
            complaints,
            code: Vec::new(),
            tasks: vec![Task::Compile(term)],
        };
        let mut jumps = Vec::new();
        while let Some(task) = compiler.tasks.pop() {
            let code = &mut compiler.code;
            memory::reserve(size_of_val(&code[..]))?;
            match task {
                Task::Compile(term) => compiler.term(term)?,
                Task::Emit(operation) => code.push(operation),
                Task::Jump(on) => {
                    jumps.push((code.len(), on));
                    code.push(Operation::Shortcut(on, 0));
                }
                Task::Land => {
                    let (at, on) = jumps.pop().expect("a jump came first");
                    code[at] = Operation::Shortcut(on, code.len() - at - 1);
                }
            }
        }
        Ok(Self(compiler.code))
    }
}

impl<'v> Compiler<'_, 'v> {
    fn term(&mut self, term: &'v Value) -> Result<(), Fault> {
        match term {
            Value::Atom(atom) => self.atom(*atom),
            Value::Cons(cell) => self.call(
                |args| Ok(Value::cons(args[0].clone(), args[1].clone())),
                [&cell.head, &cell.tail],
            ),
            Value::Map(map) => self.call(
                |args| {
                    let pairs = args.as_chunks().0.iter().cloned();
                    Ok(Map::from_iter(pairs.map(|[key, value]| (key, value))).into())
                },
                map.iter().flat_map(<[_; 2]>::from),
            ),
            Value::Tuple(tuple) => match &tuple[..] {
                [Value::Tuple(elements)] => {
                    self.call(|args| Ok(Value::tuple(args.iter().cloned())), &elements[..]);
                }
                [Value::Atom(name), args @ ..] => self.form(term, *name, args)?,
                _ => self.complaints.push(format!(
                    "{} is neither a function call, nor a tuple (tuples are written {{{{ ... }}}}).",
                    shown(term)
                )),
            },
            constant => self.code.push(Operation::Constant(constant.clone())),
        }
        Ok(())
    }

    fn atom(&mut self, atom: Atom) {
        let slots = &self.pattern.slots;
        let operation = match (atom.text(), variable(atom)) {
            ("$_", _) => Operation::Object,
            ("$$", _) => {
                (self.code).extend(slots.values().copied().map(Operation::Variable));
                Operation::Call(|args| Ok(Value::list(args.iter().cloned())), slots.len())
            }
            (_, None) => Operation::Constant(atom.into()),
            (text, Some(number)) => match slots.get(&number) {
                Some(slot) => Operation::Variable(*slot),
                None => return self.complaints.push(format!("Variable {text} is unbound.")),
            },
        };
        self.code.push(operation);
    }

    fn form(&mut self, whole: &Value, name: Atom, args: &'v [Value]) -> Result<(), Fault> {
        let mut misused = |how: &str| {
            let (name, whole) = (name.text(), shown(whole));
            (self.complaints).push(format!("Special form '{name}' called {how} in {whole}."));
        };
        match (name.text(), args) {
            ("const", [constant]) => self.code.push(Operation::Constant(constant.clone())),
            ("const", _) => misused("with more than one argument"),
            ("self", []) => self.code.push(Operation::Pid),
            ("self", _) => misused("with arguments"),
            ("and" | "or" | "andalso" | "orelse", []) => misused("without arguments"),
            (name @ ("andalso" | "orelse"), [earlier @ .., last]) => {
                self.tasks.extend(earlier.iter().map(|_| Task::Land));
                self.tasks.push(Task::Compile(last));
                for operand in earlier.iter().rev() {
                    (self.tasks).extend([Task::Jump(name == "orelse"), Task::Compile(operand)]);
                }
            }
            _ => match functions::find(name, args.len())? {
                Some(function) => self.call(function, args),
                None => {
                    let arity = args.len();
                    (self.complaints).push(format!("Function {name}/{arity} does_not_exist."));
                }
            },
        }
        Ok(())
    }

    fn call(&mut self, function: Function, args: impl IntoIterator<Item = &'v Value>) {
        let args: Vec<_> = args.into_iter().map(Task::Compile).collect();
        (self.tasks).push(Task::Emit(Operation::Call(function, args.len())));
        self.tasks.extend(args.into_iter().rev());
    }
}

fn shown(term: &Value) -> String {
    spell::abridged(term, 200)
}

/// What an expression is evaluated in.
pub(super) struct Context<'c> {
    pub object: &'c Value,
    pub pid: u64,
    pub bindings: &'c [Value],
    pub stack: &'c mut Vec<Value>,
}

impl Context<'_> {
    /// `None` if a call fails.
    pub fn guard(&mut self, guard: &Expression) -> Result<Option<Value>, Fault> {
        self.evaluate(guard, || None)
    }

    /// A call that fails gives `'EXIT'`, and the rest goes on with that.
    pub fn body(&mut self, body: &Expression) -> Result<Option<Value>, Fault> {
        self.evaluate(body, || Some(Value::atom("EXIT")))
    }

    fn evaluate(
        &mut self,
        expression: &Expression,
        failure: fn() -> Option<Value>,
    ) -> Result<Option<Value>, Fault> {
        self.stack.clear();
        let mut code = expression.0.iter();
        while let Some(operation) = code.next() {
            let value = match operation {
                Operation::Constant(constant) => Some(constant.clone()),
                Operation::Variable(slot) => Some(self.bindings[*slot].clone()),
                Operation::Object => Some(self.object.clone()),
                Operation::Pid => Some(Value::Pid(self.pid)),
                Operation::Call(function, count) => {
                    let start = self.stack.len() - count;
                    let answer = function(&self.stack[start..]);
                    self.stack.truncate(start);
                    match answer {
                        Err(Fault::Error(_)) => None,
                        answer => Some(answer?),
                    }
                }
                Operation::Shortcut(on, length) => {
                    let truth = self.stack.pop().and_then(|top| top.as_bool());
                    if truth == Some(!on) {
                        continue;
                    }
                    code = code.as_slice()[*length..].iter();
                    truth.map(Value::from)
                }
            };
            match value.or_else(failure) {
                Some(value) => self.stack.push(value),
                None => return Ok(None),
            }
        }
        Ok(self.stack.pop())
    }
}
