//! Tokens to terms, by the precedence of Elixir's operators.

mod text;

use std::ops::Range;

use super::tokens::{self, Piece, Token};
use super::{Built, Form, Term};
use crate::syntax::{Diagnostic, Span, tree};
use crate::term::{Atom, Value};

/// A higher level binds tighter. The second says whether a row of them groups to the right.
fn precedence(operator: &str) -> Option<(u8, bool)> {
    Some(match operator {
        "::" => (1, true),
        "|" => (2, true),
        "=" => (4, true),
        "||" | "or" => (5, false),
        "&&" | "and" => (6, false),
        "==" | "!=" | "=~" | "===" | "!==" => (7, false),
        "<" | ">" | "<=" | ">=" => (8, false),
        "|>" => (9, false),
        "in" | "not" => (10, false),
        "//" => (11, true),
        "++" | "--" | ".." | "<>" => (12, true),
        "+" | "-" => (13, false),
        "*" | "/" => (14, false),
        "**" => (15, false),
        _ => return None,
    })
}

const CAPTURE: u8 = 3;
const PREFIX: u8 = 16;
/// Macros that take a block, which need Elixir's compiler.
const BLOCKS: [&str; 9] = [
    "case", "cond", "for", "if", "quote", "receive", "try", "unless", "with",
];

pub fn whole(text: &str, range: Range<usize>, depth: usize) -> Built<Term<'_>> {
    let (tokens, end) = (tokens::scan(text, range.clone())?, range.end);
    let mut parser = Parser {
        text,
        tokens,
        at: 0,
        end,
        depth,
    };
    let term = parser.term(0)?;
    match parser.peek() {
        None => Ok(term),
        Some(_) => Err(parser.expected("an operator, or nothing more")),
    }
}

struct Parser<'s> {
    text: &'s str,
    tokens: Vec<(Token<'s>, Span)>,
    at: usize,
    end: usize,
    depth: usize,
}

impl<'s> Parser<'s> {
    fn peek(&self) -> Option<&Token<'s>> {
        self.tokens.get(self.at).map(|it| &it.0)
    }

    fn span(&self) -> Span {
        (self.tokens.get(self.at)).map_or(Span::from(self.end..self.end), |it| it.1)
    }

    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at - 1].1)
    }

    fn is_at(&self, sign: &str) -> bool {
        matches!(self.peek(), Some(Token::Sign(it)) if *it == sign)
    }

    fn accept(&mut self, sign: &str) -> bool {
        let is_there = self.is_at(sign);
        self.at += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, sign: &str) -> Built<()> {
        (self.accept(sign).then_some(())).ok_or_else(|| self.expected(&format!("`{sign}`")))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let message = match &self.text[self.span().range()] {
            "" => format!("expected {what}, but the text ends"),
            found => format!("expected {what}, found `{found}`"),
        };
        Diagnostic::new(self.span(), message)
    }

    fn deepen(&mut self) -> Built<()> {
        // Each level of Elixir may become several of Core Erlang.
        self.depth += 4;
        tree::check_room(self.depth, self.span())
    }

    /// Reads operands for as long as the operators between them are of level `lowest` or higher.
    fn term(&mut self, lowest: u8) -> Built<Term<'s>> {
        let (depth, start) = (self.depth, self.span());
        self.deepen()?;
        let mut left = self.operand()?;
        while let Some(&Token::Sign(operator)) = self.peek()
            && let Some((level, groups_right)) = precedence(operator).filter(|it| it.0 >= lowest)
        {
            self.deepen()?;
            self.at += 1;
            if operator == "not" {
                self.expect("in")?;
            }
            let right = self.term(level + u8::from(!groups_right))?;
            let operator = if operator == "not" {
                "not in"
            } else {
                operator
            };
            left = Term::new(
                self.since(start),
                Form::Infix(operator, left.into(), right.into()),
            );
        }
        self.depth = depth;
        Ok(left)
    }

    fn operand(&mut self) -> Built<Term<'s>> {
        let start = self.span();
        let mut term = self.primary()?;
        loop {
            let form = if self.accept("[") {
                let key = self.term(0)?;
                self.expect("]")?;
                Term::remote(start, "Elixir.Access", "get", vec![term, key]).form
            } else if self.accept(".") {
                self.after_dot(term.into())?
            } else {
                return Ok(term);
            };
            self.deepen()?;
            term = Term::new(self.since(start), form);
        }
    }

    fn after_dot(&mut self, subject: Box<Term<'s>>) -> Built<Form<'s>> {
        if self.accept("(") {
            return Ok(Form::Apply(subject, self.items(")")?));
        }
        let name = match self.peek() {
            Some(Token::Name(name) | Token::Sign(name)) => Some(Atom::new(name)),
            Some(Token::String(pieces)) if let [Piece::Bytes(name)] = &pieces[..] => {
                str::from_utf8(name).ok().map(Atom::new)
            }
            _ => None,
        };
        let name = name.ok_or_else(|| self.expected("a name"))?;
        self.at += 1;
        Ok(match self.accept("(") {
            true => Form::Call(Some(subject), name, self.items(")")?),
            false => Form::Field(subject, name),
        })
    }

    fn primary(&mut self) -> Built<Term<'s>> {
        let (start, token) = (self.span(), self.peek().cloned());
        self.at += 1;
        let form = match token {
            Some(Token::Literal(value)) => Form::Literal(value),
            Some(Token::String(pieces)) => self.string(start, pieces)?.form,
            Some(Token::Sigil(letter, inside, flags)) => {
                self.sigil(start, letter, inside, flags)?
            }
            Some(Token::Name(name)) if BLOCKS.contains(&name) => {
                return Err(
                    Diagnostic::new(start, format!("`{name}` cannot be used here"))
                        .with_hint("terms, variables, operators, calls and `fn` can"),
                );
            }
            Some(Token::Name(name)) if self.accept("(") => {
                Form::Call(None, Atom::new(name), self.items(")")?)
            }
            Some(Token::Name(name)) => Form::Variable(name),
            Some(Token::Sign("(")) => {
                let inner = self.term(0)?;
                self.expect(")")?;
                inner.form
            }
            Some(Token::Sign("{")) => Form::Tuple(self.items("}")?),
            Some(Token::Sign("[")) => Form::List(self.items("]")?),
            Some(Token::Sign("<<")) => Form::Binary(self.items(">>")?),
            Some(Token::Sign("%")) => self.map()?,
            Some(Token::Sign("fn")) => self.fun()?,
            Some(Token::Sign("&"))
                if matches!(self.peek(), Some(Token::Literal(Value::Int(_)))) =>
            {
                self.at += 1;
                Form::Variable(&self.text[self.since(start).range()])
            }
            Some(Token::Sign("&")) => Form::Prefix("&", self.term(CAPTURE)?.into()),
            Some(Token::Sign(sign @ ("+" | "-" | "!" | "^" | "not"))) => {
                Form::Prefix(sign, self.term(PREFIX)?.into())
            }
            _ => {
                self.at -= 1;
                return Err(self.expected("a value"));
            }
        };
        Ok(Term::new(self.since(start), form))
    }

    /// Terms with commas between them. Keywords at the end are a list, or the rest of one.
    fn items(&mut self, closing: &str) -> Built<Vec<Term<'s>>> {
        let mut items = Vec::new();
        while !self.is_at(closing) {
            let start = self.span();
            if let Some(Token::Key(_)) = self.peek() {
                let pair = |(key, value)| Term::new(start, Form::Tuple(vec![key, value]));
                let pairs = self.pairs(closing)?.into_iter().map(pair).collect();
                match closing {
                    "]" => items.extend(pairs),
                    _ => items.push(Term::new(self.since(start), Form::List(pairs))),
                }
                break;
            }
            items.push(self.term(0)?);
            if !self.accept(",") {
                break;
            }
        }
        self.expect(closing)?;
        Ok(items)
    }

    fn pairs(&mut self, closing: &str) -> Built<Vec<(Term<'s>, Term<'s>)>> {
        let mut pairs = Vec::new();
        while !self.is_at(closing) {
            let key = match self.peek() {
                Some(&Token::Key(key)) => {
                    self.at += 1;
                    Term::literal(self.tokens[self.at - 1].1, key)
                }
                _ => {
                    let key = self.term(CAPTURE)?;
                    self.expect("=>")?;
                    key
                }
            };
            pairs.push((key, self.term(CAPTURE)?));
            if !self.accept(",") {
                break;
            }
        }
        Ok(pairs)
    }

    fn map(&mut self) -> Built<Form<'s>> {
        let name = match self.peek() {
            Some(&Token::Literal(Value::Atom(name))) => Some(name),
            _ => None,
        };
        self.at += usize::from(name.is_some());
        self.expect("{")?;
        let base = match self.has_bar_first() {
            true => Some(Box::new(self.term(CAPTURE)?)),
            false => None,
        };
        self.accept("|");
        let pairs = self.pairs("}")?;
        self.expect("}")?;
        Ok(Form::Map { name, base, pairs })
    }

    /// Whether a map opens with `base |`.
    fn has_bar_first(&self) -> bool {
        let mut depth = 0_usize;
        for (token, _) in &self.tokens[self.at..] {
            match (token, depth) {
                (Token::Sign("|"), 0) => return true,
                (Token::Sign("=>" | "}" | ")" | "]") | Token::Key(_), 0) => break,
                (Token::Sign("(" | "[" | "{"), _) => depth += 1,
                (Token::Sign(")" | "]" | "}"), _) => depth -= 1,
                _ => {}
            }
        }
        false
    }

    fn fun(&mut self) -> Built<Form<'s>> {
        let mut clauses = Vec::new();
        loop {
            let mut patterns = Vec::new();
            while !self.is_at("->") && (patterns.is_empty() || self.accept(",")) {
                patterns.push(self.term(0)?);
            }
            let guard = self.accept("when").then(|| self.term(0)).transpose()?;
            self.expect("->")?;
            clauses.push((patterns, guard, self.term(0)?));
            if !self.accept(";") {
                return self.expect("end").map(|()| Form::Fun(clauses));
            }
        }
    }
}
