//! Constants, constructors and calls of built-ins, by the type of their result.

use super::{Generator, Type};

pub(super) const KEYS: [&str; 3] = ["'a'", "'b'", "'c'"];

pub(super) fn segment(value: &str, size: &str, format: &str) -> String {
    format!("#<{value}>({size}, {format})")
}

pub(super) const INTEGER: &str = "1, 'integer', ['unsigned', 'big']";
pub(super) const BINARY: &str = "1, 'binary', ['unsigned', 'big']";

impl Generator {
    pub(super) fn leaf(&mut self, of: Type) -> String {
        let name = self.name_of(of).filter(|_| !self.one_in(5));
        name.unwrap_or_else(|| self.constant(of))
    }

    pub(super) fn constant(&mut self, of: Type) -> String {
        let choices: &[&str] = match of {
            Type::Int if self.extends(12) => &["1.0", "-2.5", "$a"],
            Type::Int if self.one_in(20) => &["9223372036854775807", "-36893488147419103232"],
            Type::Int => &["0", "0", "1", "1", "2", "3", "-1", "10"],
            Type::Bool => &["'true'", "'false'"],
            Type::Atom => &KEYS,
            Type::List if self.extends(5) => &["\"ab\""],
            Type::List => &["[]", "[1]", "[0, 2]", "[3|[2|[1|[]]]]"],
            Type::Pair => &["{0, 'a'}", "{1, {}}"],
            Type::Map => &["~{}~", "~{'a' => 1}~", "~{'b' => 0, 'a' => 2, 'b' => 3}~"],
            Type::Bits => &["#{}#", "#{#<513>(16, 1, 'integer', ['unsigned', 'big'])}#"],
            Type::Fun(1) if self.extends(3) => &["fun 'erlang':'abs'/1"],
            Type::Fun(arity) => return self.fun(arity, 0),
            Type::Any => {
                let of = self.any_type();
                return self.constant(of);
            }
        };
        self.pick(choices).to_owned()
    }

    fn fun(&mut self, arity: usize, fuel: usize) -> String {
        let parameters = vec![Type::Int; arity];
        let (names, body) = self.binding(&parameters, |this| this.expr(Type::Int, fuel));
        format!("fun ({names}) -> {body}")
    }

    pub(super) fn operation(&mut self, of: Type, fuel: usize) -> String {
        use Type::{Any, Atom, Bits, Bool, Fun, Int, List, Map, Pair};
        match (of, self.rng.usize(..8)) {
            (Int, 0 | 1) => {
                let arity = self.rng.usize(..3);
                let function = self.expr(Fun(arity), fuel / 2);
                format!(
                    "apply {function}({})",
                    self.row(&vec![Int; arity], fuel / 2)
                )
            }
            (Int, 2) => self.builtin(&["length", "length", "hd"], &[List], fuel),
            (Int, 3) if self.extends(2) => self.builtin(&["bit_size"], &[Bits], fuel),
            (Int, 3) => self.builtin(&["map_size"], &[Map], fuel),
            (Int, _) => self.builtin(
                &["+", "+", "-", "-", "*", "*", "div", "rem"],
                &[Int; 2],
                fuel,
            ),
            (Bool, 0) => self.builtin(&["not"], &[Bool], fuel),
            (Bool, 1) => self.builtin(&["and", "or"], &[Bool; 2], fuel),
            (Bool, 2) => self.builtin(&["is_atom", "is_list", "is_function"], &[Any], fuel),
            (Bool, 3) => self.builtin(&["=:=", "<"], &[List; 2], fuel),
            (Bool, _) => self.builtin(&["<", "=<", ">", ">=", "==", "=:=", "/="], &[Int; 2], fuel),
            (Atom, _) => self.leaf(Atom),
            (List, 0) => self.builtin(&["++", "--"], &[List; 2], fuel),
            (List, 1) => self.builtin(&["tl"], &[List], fuel),
            (List, 2 | 3) => format!("[{}]", self.row(&[Int; 3], fuel)),
            (List, _) => format!(
                "[{}|{}]",
                self.expr(Int, fuel / 2),
                self.expr(List, fuel / 2)
            ),
            (Pair, _) => format!("{{{}}}", self.row(&[Int, Any], fuel)),
            (Map, _) => self.map(fuel),
            (Bits, _) => self.bits(fuel),
            (Fun(arity), _) => self.fun(arity, fuel),
            (Any, 0) if self.extends(2) => self.builtin(&["get"], &[Atom], fuel),
            (Any, _) => {
                let of = self.any_type();
                self.operation(of, fuel)
            }
        }
    }

    /// Now and then the names too have to be worked out.
    fn builtin(&mut self, names: &[&str], parameters: &[Type], fuel: usize) -> String {
        let (name, arguments) = (self.pick(names), self.row(parameters, fuel));
        match self.rng.usize(..24) {
            0 => format!("call do 0 'erlang':'{name}'({arguments})"),
            1 => format!("let <F> = '{name}' in call 'erlang':F({arguments})"),
            _ => format!("call 'erlang':'{name}'({arguments})"),
        }
    }

    fn map(&mut self, fuel: usize) -> String {
        let is_update = self.extends(2);
        let pair = |this: &mut Self| {
            let sign = if is_update && this.one_in(4) {
                ":="
            } else {
                "=>"
            };
            let key = this.expr(Type::Atom, fuel / 8);
            format!("{key} {sign} {}", this.expr(Type::Int, fuel / 4))
        };
        let pairs: Vec<_> = (0..self.rng.usize(1..=3)).map(|_| pair(self)).collect();
        let base = is_update.then(|| format!("|{}", self.expr(Type::Map, fuel / 3)));
        format!("~{{{}{}}}~", pairs.join(", "), base.unwrap_or_default())
    }

    fn bits(&mut self, fuel: usize) -> String {
        let one = |this: &mut Self| match this.rng.usize(..6) {
            0 => segment(&this.expr(Type::Bits, fuel / 3), "'all'", BINARY),
            1 => segment(
                &this.expr(Type::Int, fuel / 3),
                "2",
                "8, 'integer', ['signed', 'little']",
            ),
            _ => segment(
                &this.expr(Type::Int, fuel / 3),
                this.pick(&["8", "8", "3"]),
                INTEGER,
            ),
        };
        let segments: Vec<_> = (0..self.rng.usize(..4)).map(|_| one(self)).collect();
        format!("#{{{}}}#", segments.join(", "))
    }
}
