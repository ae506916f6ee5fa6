//! One side's program, to which the search adds the code of the funs that it makes up.

use rustc_hash::FxHashMap;

use super::cost::Site;
use crate::builtins::World;
use crate::equiv::spell::hole;
use crate::equiv::term::Term;
use crate::load::{Unit, Workspace};
use crate::machine::{ExprId, Machine, OpenExpression, Program, Redex};
use crate::term::Value;

/// What reading a fun costs, in steps.
const WORK_PER_TEXT: u64 = 3_000;

pub struct Side {
    pub workspace: Workspace,
    /// 0 for the left.
    pub(super) index: usize,
    /// One for each expression of the program.
    sites: Vec<Site>,
    /// For each text its code, and which hole each of its free names is.
    made_up: FxHashMap<String, (OpenExpression, Vec<usize>)>,
    loading_work: u64,
}

impl Side {
    pub fn new(workspace: Workspace, index: usize) -> Self {
        Self {
            workspace,
            index,
            sites: Vec::new(),
            made_up: FxHashMap::default(),
            loading_work: 0,
        }
    }

    pub fn program(&self) -> &Program {
        self.workspace.program()
    }

    /// Whether a run has come to this guard or body of a clause.
    pub fn has_reached(&self, e: ExprId) -> bool {
        self.sites.get(e.index()).is_some_and(|it| it.is_reached)
    }

    pub fn take_loading_work(&mut self) -> u64 {
        std::mem::take(&mut self.loading_work)
    }

    pub(super) fn sites(&mut self) -> (&Program, &mut [Site]) {
        self.add_sites(false);
        (self.workspace.program(), &mut self.sites)
    }

    fn add_sites(&mut self, is_made_up: bool) {
        let program = self.workspace.program();
        let new = program.nodes().len() - self.sites.len();
        if new > 0 {
            let nodes = program.nodes().skip(self.sites.len());
            (self.sites).extend(nodes.map(|(_, node)| Site::new(&node.expr, is_made_up)));
        }
    }

    /// Funs that differ only in the values in their bodies share their code.
    pub fn realise(&mut self, term: &Term) -> Value {
        let mut closure = |fun: &Term| {
            let (text, holes) = fun.outline();
            let values: Vec<_> = holes.iter().map(|term| self.realise(term)).collect();
            let mut machine = self.start(text, &values, World::default());
            machine.step(self.program()).ok()?;
            match machine.redex() {
                Redex::Values([closure]) => Some(closure.clone()),
                _ => None,
            }
        };
        term.value(&mut closure).expect("a trial holds only values")
    }

    /// Step 0 of an expression whose free variables are holes.
    pub fn start(&mut self, text: String, holes: &[Value], world: World) -> Machine {
        if !self.made_up.contains_key(&text) {
            let code = self.read(&text, holes.len());
            self.made_up.insert(text.clone(), code);
        }
        let (code, order) = &self.made_up[&text];
        let values = order.iter().map(|&index| holes[index].clone()).collect();
        Machine::new(self.program(), code, values, world)
    }

    fn read(&mut self, text: &str, holes: usize) -> (OpenExpression, Vec<usize>) {
        self.add_sites(false);
        let Ok(Unit::Expression(id, tree)) = self.workspace.add_text("a context", text) else {
            unreachable!("the search writes only expressions");
        };
        let code = self.workspace.program_mut().add_open(id, &tree);
        let code = code.expect("the search binds no name twice");
        self.add_sites(true);
        self.loading_work += WORK_PER_TEXT;
        let index_of = |name: String| (0..holes).find(|&index| hole(index) == name);
        let order = code.free.iter().filter_map(|it| index_of(it.0.to_string()));
        let order = order.collect();
        (code, order)
    }
}
