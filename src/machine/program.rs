//! All loaded code, and what each `call` refers to. A program only ever grows.

mod vocabulary;

use rustc_hash::FxHashMap;

use self::vocabulary::Vocabularies;

use super::code::{Binding, BindingId, Expr, Function, FunctionKind, Node};
use super::folded::Folded;
use super::stride::Plan;
use super::{ExprId, Halt, Name};
use crate::builtins::{self, Builtin, ModuleInfo};
use crate::syntax::{Origin, Span, Text};
use crate::term::{Atom, FunId, Mfa};

#[derive(Default)]
pub struct Program {
    pub(super) nodes: Vec<Node>,
    /// One for each node.
    pub(super) plans: Vec<Plan>,
    pub(super) folded: Vec<Folded>,
    /// What errors call the segments of a bit string, where that is not their place in it.
    pub(super) segment_numbers: FxHashMap<ExprId, Box<[u32]>>,
    pub(super) functions: Vec<Function>,
    pub(super) bindings: Vec<Binding>,
    pub(super) modules: Vec<Module>,
    texts: Vec<Text>,
    /// For each function of a module, the index of that module.
    homes: Vec<u32>,
    vocabularies: Vocabularies,
    links: FxHashMap<Mfa, Target>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextId(u32);

pub struct Module {
    pub info: ModuleInfo,
    pub text: TextId,
    /// Its functions, exported or not, in the order of their definitions.
    pub functions: Vec<FunId>,
    pub(super) by_name: FxHashMap<(Atom, usize), FunId>,
    /// Functions that are native in OTP, whose definition only stands in for that.
    pub(super) stubs: Vec<FunId>,
    /// The function that must have run before any other can be called.
    pub on_load: Option<FunId>,
}

impl Module {
    pub fn function(&self, name: Atom, arity: usize) -> Option<FunId> {
        self.by_name.get(&(name, arity)).copied()
    }

    /// What a `call` of one of its functions reaches; `None` if it does not export it.
    pub fn export(&self, mfa: Mfa) -> Option<Target> {
        let id = self.function(mfa.function, mfa.arity)?;
        if self.stubs.contains(&id) {
            let lack = format!("{mfa} is not supported: it is native code in OTP");
            return Some(Target::Unsupported(lack));
        }
        self.info
            .exports
            .contains(&(mfa.function, mfa.arity))
            .then_some(Target::Function(id))
    }
}

/// An expression, and its free names with where each first occurs.
#[derive(Clone, Debug)]
pub struct OpenExpression {
    pub function: FunId,
    pub free: Vec<(Name, Span)>,
}

/// What a `call` reaches.
#[derive(Clone)]
pub enum Target {
    Native(&'static Builtin),
    Function(FunId),
    /// A function of the layer above the machine, by its number there.
    Above(usize),
    Undefined,
    /// With a sentence that names the function.
    Unsupported(String),
}

impl Program {
    #[inline]
    pub fn node(&self, id: ExprId) -> &Node {
        (self.nodes.get(id.index())).unwrap_or_else(|| self.folded_node(id))
    }

    #[inline]
    pub fn expr(&self, id: ExprId) -> &Expr {
        &self.node(id).expr
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (ExprId, &Node)> {
        self.nodes
            .iter()
            .enumerate()
            .map(|(index, node)| (ExprId(index as u32), node))
    }

    #[inline]
    pub fn function(&self, id: FunId) -> &Function {
        &self.functions[id.0 as usize]
    }

    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    /// The function that an expression is part of.
    pub fn function_at(&self, id: ExprId) -> &Function {
        self.function(self.node(id).function)
    }

    pub(super) fn binding(&self, id: BindingId) -> &Binding {
        &self.bindings[id.0 as usize]
    }

    pub fn add_text(&mut self, text: Text) -> TextId {
        self.texts.push(text);
        TextId(self.texts.len() as u32 - 1)
    }

    pub fn text(&self, id: TextId) -> &Text {
        &self.texts[id.0 as usize]
    }

    /// In the order of loading, so the first is the one that the user named first.
    pub fn texts(&self) -> impl Iterator<Item = (TextId, &Text)> {
        (0..).map(TextId).zip(&self.texts)
    }

    /// Every name that something binds.
    pub fn bound_names(&self) -> impl Iterator<Item = Name> {
        self.bindings.iter().map(|binding| binding.name)
    }

    /// The text that an expression is part of.
    pub fn text_at(&self, id: ExprId) -> &Text {
        self.text(self.function_at(id).text)
    }

    /// The module that a function is part of.
    pub fn module_of(&self, function: &Function) -> Option<&Module> {
        let home = function
            .traced_as
            .and(self.homes.get(function.info.id.0 as usize));
        Some(&self.modules[*home? as usize])
    }

    /// `file:line`, in the text that the user reads.
    pub fn location(&self, id: ExprId) -> String {
        format!("{}:{}", self.text_at(id).shown().name, self.node(id).line)
    }

    /// What to call the function that an expression is part of; `None` for a bare expression.
    pub fn function_title(&self, id: ExprId) -> Option<String> {
        let function = self.function_at(id);
        let arity = function.parameters.len();
        match (function.traced_as, &function.kind, function.name()) {
            (Some(name), ..) => Some(name.to_string()),
            (None, FunctionKind::Expression, _) => None,
            (None, _, Some(name)) => Some(format!("{name}/{arity}")),
            (None, _, None) => Some(format!("fun/{arity}")),
        }
    }

    /// In the order of loading. The prelude and OTP may each give a module of one name.
    pub fn modules(&self) -> &[Module] {
        &self.modules
    }

    /// The index among [`Self::modules`] of the one that has this function.
    #[inline]
    pub fn home_of(&self, function: FunId) -> usize {
        self.homes[function.0 as usize] as usize
    }

    pub fn on_load(&self, module: Atom) -> Option<FunId> {
        let mut namesakes = self.modules.iter().filter(|it| it.info.name == module);
        namesakes.find_map(|it| it.on_load)
    }

    /// Answers [`Halt::Needs`].
    pub fn link(&mut self, mfa: Mfa, target: Target) {
        self.links.insert(mfa, target);
    }

    /// A built-in wins over a loaded definition.
    pub fn target(&self, mfa: Mfa) -> Result<Target, Halt> {
        let linked = self.links.get(&mfa).cloned();
        linked
            .or_else(|| builtins::find(mfa).map(Target::Native))
            .ok_or(Halt::Needs(mfa))
    }

    /// The index of the module that a built-in is asked about, whether it was loaded before or not.
    pub(super) fn module_named(&self, name: Atom) -> Result<Option<usize>, Halt> {
        let module = self.modules.iter().position(|it| it.info.name == name);
        match module.map(|it| self.text(self.modules[it].text).origin) {
            Some(Origin::User) => return Ok(module),
            _ if builtins::is_described(name) => return Ok(None),
            Some(Origin::Prelude) => return Ok(module),
            _ => {}
        }
        match self.target(Mfa::new(name, Atom::new("module_info"), 0))? {
            Target::Unsupported(lack) => Err(Halt::Unsupported(lack)),
            _ => Ok(module),
        }
    }
}
