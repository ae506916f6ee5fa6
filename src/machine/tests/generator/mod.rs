//! Seeded random closed programs.
//!
//! They are built by type, so that most run for a while, with a few slips that raise or get stuck.
//! Names come from a small pool, so that they often shadow each other. Funs are never compared,
//! since their identity does not survive being written down.

mod clause;
mod data;

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Paper,
    /// Also `catch`, map updates, bit strings, floats, strings, effects and the patterns for them.
    Extended,
}

/// One closed expression, on one line. Few loop for ever.
pub fn program(seed: u64, syntax: Syntax) -> String {
    let mut generator = Generator::new(seed, syntax);
    let fuel = generator.rng.usize(4..70);
    generator.expr(Type::Any, fuel)
}

/// A closed expression with one `□`, which the machine reaches before anything can go wrong.
pub fn context(seed: u64, syntax: Syntax) -> String {
    let mut generator = Generator::new(seed, syntax);
    let frames = generator.rng.usize(1..4);
    (0..frames).fold("□".to_owned(), |inner, _| generator.frame(&inner))
}

/// A program that does its work under a hundred calls or more.
pub fn deep_program(seed: u64, syntax: Syntax) -> String {
    let calls = Rng::with_seed(seed).usize(100..400);
    let call = "apply 'deep'/1(call 'erlang':'-'(Depth, 1))";
    let (bottom, step) = (
        program(seed, syntax),
        context(seed, syntax).replace('□', call),
    );
    format!(
        "letrec 'deep'/1 = fun (Depth) -> case Depth of <0> when 'true' -> {bottom} \
         <_> when 'true' -> {{Depth, {step}, Depth}} end in apply 'deep'/1({calls})"
    )
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Int,
    Bool,
    Atom,
    /// Of integers.
    List,
    /// An integer and anything.
    Pair,
    /// From atoms to integers.
    Map,
    Bits,
    /// From this many integers to an integer.
    Fun(usize),
    Any,
}

const VARIABLES: [&str; 6] = ["A", "B", "C", "X", "Y", "_0"];
const FUNCTIONS: [&str; 3] = ["'f'", "'g'", "'h'"];

struct Generator {
    rng: Rng,
    syntax: Syntax,
    /// Innermost last. A name with no type only hides earlier ones.
    scope: Vec<(String, Option<Type>)>,
}

impl Generator {
    fn new(seed: u64, syntax: Syntax) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            syntax,
            scope: Vec::new(),
        }
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.rng.usize(..odds) == 0
    }

    fn extends(&mut self, odds: usize) -> bool {
        self.syntax == Syntax::Extended && self.one_in(odds)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn data_type(&mut self) -> Type {
        use Type::{Atom, Bool, Int, List, Map, Pair};
        if self.extends(6) {
            return Type::Bits;
        }
        self.pick(&[Int, Int, Int, Bool, Atom, List, List, Pair, Map])
    }

    fn any_type(&mut self) -> Type {
        if self.one_in(4) {
            Type::Fun(self.rng.usize(..3))
        } else {
            self.data_type()
        }
    }

    fn any_types(&mut self) -> Vec<Type> {
        let count = self.pick(&[1, 1, 1, 1, 1, 2, 2, 3, 0]);
        (0..count).map(|_| self.any_type()).collect()
    }

    /// A name in scope that has this type.
    fn name_of(&mut self, wanted: Type) -> Option<String> {
        let is_innermost =
            |index: usize, name: &str| !self.scope[index + 1..].iter().any(|it| it.0 == name);
        let suits =
            |has: Option<Type>| has == Some(wanted) || (wanted == Type::Any && has.is_some());
        let names = self.scope.iter().enumerate();
        let names: Vec<_> = names
            .filter(|(index, (name, has))| suits(*has) && is_innermost(*index, name.as_str()))
            .map(|(_, (name, _))| name.clone())
            .collect();
        self.rng.choice(names)
    }

    /// Binds distinct variables while it writes their scope. Gives them, and that text.
    fn binding(
        &mut self,
        types: &[Type],
        body: impl FnOnce(&mut Self) -> String,
    ) -> (String, String) {
        let mut names = VARIABLES;
        self.rng.shuffle(&mut names);
        let bound = names.iter().zip(types);
        let bound = bound.map(|(name, has)| (name.to_string(), Some(*has)));
        (names[..types.len()].join(", "), self.with(bound, body))
    }

    fn with<T>(
        &mut self,
        names: impl IntoIterator<Item = (String, Option<Type>)>,
        write: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.scope.len();
        self.scope.extend(names);
        let text = write(self);
        self.scope.truncate(outer);
        text
    }

    fn expr(&mut self, of: Type, fuel: usize) -> String {
        if self.one_in(120) {
            return self.slip();
        }
        if fuel == 0 {
            return self.leaf(of);
        }
        let (half, third) = (fuel / 2, fuel / 3);
        match self.rng.usize(..20) {
            0..=3 => {
                let types = self.any_types();
                let values = self.values(&types, third);
                let (names, body) = self.binding(&types, |this| this.expr(of, fuel - third - 1));
                format!("let <{names}> = {values} in {body}")
            }
            4 => format!("do {} {}", self.statement(third), self.expr(of, half)),
            5..=7 => self.case(of, fuel - 1),
            8 | 9 => self.try_catch(of, fuel - 1),
            10 | 11 => self.letrec(of, fuel - 1),
            12 => {
                let types = self.any_types();
                let (names, body) = self.binding(&types, |this| this.expr(of, half));
                format!("apply fun ({names}) -> {body}({})", self.row(&types, third))
            }
            13 if self.one_in(4) => self.raise(third),
            14 if self.extends(2) => format!("catch {}", self.catchable(of, fuel - 1)),
            _ => self.operation(of, fuel - 1),
        }
    }

    /// What a `catch` makes of an error holds a trace, and so maybe a fun: only `Any` can take that.
    fn catchable(&mut self, of: Type, fuel: usize) -> String {
        match of {
            Type::Any if self.one_in(2) => self.raise(fuel),
            Type::Any => self.expr(of, fuel),
            _ if self.one_in(2) => format!("call 'erlang':'throw'({})", self.constant(of)),
            _ => self.constant(of),
        }
    }

    fn row(&mut self, types: &[Type], fuel: usize) -> String {
        let items: Vec<_> = (types.iter().map(|&it| self.expr(it, fuel / types.len()))).collect();
        items.join(", ")
    }

    fn values(&mut self, types: &[Type], fuel: usize) -> String {
        match types {
            [only] if !self.one_in(8) => self.expr(*only, fuel),
            _ => format!("<{}>", self.row(types, fuel)),
        }
    }

    fn statement(&mut self, fuel: usize) -> String {
        if self.extends(2) {
            let (key, value) = (self.constant(Type::Atom), self.expr(Type::Any, fuel));
            return format!("call 'erlang':'put'({key}, {value})");
        }
        self.expr(Type::Any, fuel)
    }

    fn slip(&mut self) -> String {
        let slips = ["<>", "<1, 2>", "'oops'", "'oops'", "[]", "{}", "7", "[1|2]"];
        self.pick(&slips).to_owned()
    }

    fn raise(&mut self, fuel: usize) -> String {
        let reason = self.expr(Type::Any, fuel);
        match self.rng.usize(..8) {
            0 => format!("primop 'match_fail'({{'function_clause', {reason}}})"),
            1 => format!("primop 'match_fail'({{'badmatch', {reason}}})"),
            2 => format!("apply {}(1, 2, {reason})", self.leaf(Type::Any)),
            3 => format!("call 'erlang':'div'({}, 0)", self.leaf(Type::Int)),
            4 => "call 'erlang':'no_such_function'()".to_owned(),
            _ => {
                let class = self.pick(&["error", "exit", "throw"]);
                format!("call 'erlang':'{class}'({reason})")
            }
        }
    }

    fn try_catch(&mut self, of: Type, fuel: usize) -> String {
        let types = self.any_types();
        let body = if self.one_in(2) {
            let raise = self.raise(fuel / 4);
            self.frame(&raise)
        } else {
            self.values(&types, fuel / 2)
        };
        let (names, on_value) = self.binding(&types, |this| this.expr(of, fuel / 4));
        if self.extends(6) {
            let again = self.pick(&["'raise'(T, R)", "'raw_raise'(K, R, T)"]);
            return format!(
                "try {body} of <{names}> -> {on_value} catch <K, R, T> -> primop {again}"
            );
        }
        let parts = &[Type::Atom, Type::Any, Type::Any][..self.rng.usize(2..=3)];
        let (parts, on_exception) = self.binding(parts, |this| this.expr(of, fuel / 4));
        format!("try {body} of <{names}> -> {on_value} catch <{parts}> -> {on_exception}")
    }

    /// Each function counts its argument down, and calls any one of its group.
    fn letrec(&mut self, of: Type, fuel: usize) -> String {
        let mut names = FUNCTIONS.map(|name| format!("{name}/1"));
        self.rng.shuffle(&mut names);
        let names = &names[..self.pick(&[1, 1, 2, 3])];
        let group = |has| names.iter().map(move |name| (name.clone(), has));
        let definitions = self.with(group(None), |this| {
            let share = fuel / 2 / names.len();
            let define = |name| format!("{name} = {}", this.countdown(names, share));
            names.iter().map(define).collect::<Vec<_>>().join(" ")
        });
        let body = self.with(group(Some(Type::Fun(1))), |this| {
            let (first, count) = (&names[0], this.rng.usize(..4));
            let (result, body) = this.binding(&[Type::Int], |this| this.expr(of, fuel / 2));
            format!("let <{result}> = apply {first}({count}) in {body}")
        });
        format!("letrec {definitions} in {body}")
    }

    fn countdown(&mut self, group: &[String], fuel: usize) -> String {
        let callee = &group[self.rng.usize(..group.len())];
        let by = if self.one_in(100) { 0 } else { 1 };
        let call = format!("apply {callee}(call 'erlang':'-'(N, {by}))");
        self.with([("N".to_owned(), Some(Type::Int))], |this| {
            let step = match this.rng.usize(..3) {
                0 => call,
                1 => format!(
                    "call 'erlang':'+'({}, {call})",
                    this.expr(Type::Int, fuel / 2)
                ),
                _ => format!("apply fun () -> {call}()"),
            };
            let counts = "case call 'erlang':'>'(N, 0) of <'true'> when 'true' -> \
                          call 'erlang':'<'(N, 6) <_> when 'true' -> 'false' end";
            let counts = this.pick(&[
                counts,
                "call 'erlang':'=:='(N, 2)",
                "call 'erlang':'=:='(N, 1)",
            ]);
            let base = this.expr(Type::Int, fuel / 2);
            format!("fun (N) -> case <> of <> when {counts} -> {step} <> when 'true' -> {base} end")
        })
    }

    /// An expression that evaluates `inner` after nothing but constants.
    fn frame(&mut self, inner: &str) -> String {
        let (before, after) = (self.constant(Type::Int), self.expr(Type::Int, 2));
        if self.extends(4) {
            return match self.rng.usize(..3) {
                0 => format!("catch {inner}"),
                1 => format!("~{{'k' => {inner}|~{{'a' => {after}}}~}}~"),
                _ => format!("#{{#<{inner}>(8, 1, 'integer', ['unsigned', 'big'])}}#"),
            };
        }
        match self.rng.usize(..14) {
            0 => format!("[{after}|{inner}]"),
            1 => format!("[{inner}|[{before}]]"),
            2 => format!("let <V> = {inner} in {{V, {after}}}"),
            3 => format!("do {inner} {after}"),
            4 => format!("apply {inner}({after})"),
            5 => format!("apply fun (V, W) -> W({before}, {inner})"),
            6 => format!("call {inner}:'abs'({after})"),
            7 => format!("call 'erlang':{inner}({after})"),
            8 => format!("call 'erlang':'is_atom'({inner})"),
            9 => format!("{{{before}, <{inner}>, {after}}}"),
            10 => format!("~{{{before} => {inner}, 'a' => {after}}}~"),
            11 => format!("case {inner} of <[]> when 'true' -> {after} <V> when 'true' -> V end"),
            12 => format!("case {before} of <V> when {inner} -> V <_> when 'true' -> {after} end"),
            _ => format!("try {inner} of <V> -> V catch <K, R, T> -> {{K, R}}"),
        }
    }
}
