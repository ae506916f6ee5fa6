//! Reading one side. Unlike any other program, an expression here may hold `?Name`.

use anyhow::Result;

use crate::equiv::SIDES;
use crate::equiv::run::Side;
use crate::load::{Input, Options, Request, Unit, diagnosed, read_text};
use crate::machine::TextId;
use crate::syntax::{self, Origin, Source, Text, ast};
use crate::term::Atom;

pub struct Read {
    pub side: Side,
    pub name: String,
    pub content: Content,
    /// Loads it again, even if it came from standard input.
    pub request: Request,
}

pub enum Content {
    Module(Atom),
    Expression(TextId, ast::Expr),
}

pub fn read(input: Input, options: &Options, index: usize) -> Result<Read> {
    let mut request = Request {
        options: options.clone(),
        ..Request::of(input.clone())
    };
    let mut workspace = request.workspace();
    let (name, text) = match &input {
        Input::Text { text, .. } => (format!("<{}>", SIDES[index]), Some(text.clone())),
        Input::Compiled { name, core, .. } => (name.clone(), Some(core.clone())),
        Input::File(path) if path.as_os_str() == "-" => {
            ("<stdin>".to_owned(), Some(read_text(path)?))
        }
        Input::File(path) => {
            let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
            let is_core = !["erl", "beam", "ex", "exs"]
                .iter()
                .any(|it| extension == *it);
            let text = is_core.then(|| read_text(path)).transpose()?;
            (
                path.display().to_string(),
                text.filter(|text| !is_module(text)),
            )
        }
    };
    let unit = match (text, &input) {
        (None, Input::File(path)) => workspace.add_file(path)?,
        (Some(text), _) if !is_module(&text) => {
            let core = Source::new(&name, text);
            let tree = syntax::parse_schematic(&core.text).map_err(|it| diagnosed(&it, &core))?;
            let (erlang, origin) = (None, Origin::User);
            Unit::Expression(
                workspace.program_mut().add_text(Text {
                    core,
                    erlang,
                    origin,
                }),
                tree,
            )
        }
        (text, _) => {
            let (name, text) = (name.clone(), text.unwrap_or_default());
            let unit = workspace.add_text(&name, &text)?;
            request.inputs = vec![Input::Text { name, text }];
            unit
        }
    };
    Ok(Read {
        side: Side::new(workspace, index),
        name,
        content: match unit {
            Unit::Module(name) => Content::Module(name),
            Unit::Expression(text, tree) => Content::Expression(text, tree),
        },
        request,
    })
}

fn is_module(text: &str) -> bool {
    let lines = text
        .lines()
        .map(|line| line.trim_start_matches(['(', ' ', '\t']));
    let mut code = lines.filter(|line| !line.is_empty() && !line.starts_with('%'));
    code.next().is_some_and(|line| line.starts_with("module"))
}
