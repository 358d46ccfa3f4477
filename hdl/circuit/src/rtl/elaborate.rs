//! Walks a rust-hdl block and builds the modules that describe it.

use rust_hdl_core::ast::Verilog;
use rust_hdl_core::atom::{Atom, AtomKind};
use rust_hdl_core::probe::Probe;

use super::about::Heading;
use super::atom::{is_blank, text_of, value_of};
use super::kernel::{self, Names};
use super::storage::{MEMORY, REGISTER};
use super::{Block, Word};
use crate::Error;
use crate::ir::{Circuit, Class, Driver, Expr, Instance, Module, Note, Ram, Signal};

/// Lowers `top` and all the blocks in it. A construct that cannot be lowered is an error.
pub fn elaborate(top: &dyn Block) -> Result<Circuit, Error> {
    let mut walker = Walker::default();
    top.accept("", &mut walker);
    walker.failure.map_or(Ok(walker.circuit), |why| Err(Error(why)))
}

struct Field {
    name: String,
    kind: AtomKind,
    value: Word,
}

enum Child {
    Inline(Scope),
    Module { name: String, module: usize, fields: Vec<Field> },
}

#[derive(Default)]
struct Scope {
    name: String,
    about: Heading,
    fields: Vec<Field>,
    children: Vec<Child>,
    code: Verilog,
}

impl Scope {
    fn kind(&self) -> Option<&str> {
        Some(self.about.kind.as_str()).filter(|kind| !kind.is_empty())
    }

    /// Its own inputs, and its blocks' outputs, that this design does without.
    fn absent_sources(&self) -> Vec<String> {
        let absent = |fields: &[Field], kind: AtomKind, prefix: &str| -> Vec<String> {
            let absent = fields.iter().filter(|it| it.kind == kind && it.value.bits() == 0);
            absent.map(|it| format!("{prefix}{}", it.name)).collect()
        };
        let of_children = self.children.iter().flat_map(|child| match child {
            Child::Inline(inner) if inner.kind() == Some(REGISTER) => Vec::new(),
            Child::Inline(Scope { name, fields, .. }) | Child::Module { name, fields, .. } => {
                absent(fields, AtomKind::OutputParameter, &format!("{name}$"))
            }
        });
        of_children.chain(absent(&self.fields, AtomKind::InputParameter, "")).collect()
    }
}

#[derive(Default)]
struct Walker {
    open: Vec<Scope>,
    circuit: Circuit,
    failure: Option<String>,
}

impl Probe for Walker {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.open.push(Scope { name: name.into(), ..Scope::default() });
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let Some(scope) = self.open.last_mut() else { return };
        if is_blank(atom) {
            let path = self.open.iter().skip(1).map(|scope| scope.name.as_str()).chain([name]);
            let path = path.collect::<Vec<_>>().join(".");
            self.failure.get_or_insert(format!("`{path}` was given no width or value"));
        } else if name == "about" {
            let mut heading = Heading::parse(&text_of(atom));
            scope.about.notes.append(&mut heading.notes);
            if !heading.kind.is_empty() {
                scope.about = Heading { notes: std::mem::take(&mut scope.about.notes), ..heading };
            }
        } else {
            scope.fields.push(Field {
                name: name.into(),
                kind: atom.kind(),
                value: value_of(atom),
            });
        }
    }

    fn visit_end_scope(&mut self, name: &str, block: &dyn Block) {
        let Some(mut scope) = self.open.pop().filter(|_| self.failure.is_none()) else { return };
        scope.code = block.hdl();
        if self.open.is_empty() && scope.kind().is_none() {
            scope.about.kind = "top".into();
        }
        // A module is built as soon as it ends, so that one lane's syntax tree is held at a time.
        let child = match scope.kind() {
            None | Some(REGISTER | MEMORY) => Child::Inline(scope),
            Some(kind) => match self.module(&scope) {
                Ok(module) => Child::Module { name: scope.name, module, fields: scope.fields },
                Err(why) => return self.failure = Some(format!("in `{kind}`: {why}")),
            },
        };
        match (self.open.last_mut(), child) {
            (Some(parent), Child::Inline(io)) if name == "io" => {
                parent.fields.extend(io.fields);
                parent.about.notes.extend(io.about.notes);
            }
            (Some(parent), child) => parent.children.push(child),
            (None, _) => {}
        }
    }
}

impl Walker {
    fn module(&mut self, scope: &Scope) -> Result<usize, String> {
        let Heading { kind: name, is_opaque, comment, .. } = scope.about.clone();
        let mut module = Module { name, comment, is_opaque, ..Module::default() };
        Builder { module: &mut module, circuit: &self.circuit }.scope(scope, "")?;
        module.tidy()?;
        Ok(self.circuit.intern(module))
    }
}

struct Builder<'a> {
    module: &'a mut Module,
    circuit: &'a Circuit,
}

impl Builder<'_> {
    /// Adds the scope's logic under `path`, and returns what its fields stand for.
    fn scope(&mut self, scope: &Scope, path: &str) -> Result<Names, String> {
        let own = self.declare(&scope.fields, path);
        let mut names = own.clone();
        let notes = scope.about.notes.iter().filter(|note| !note.text.is_empty());
        let note = |it: &Note| Note { field: format!("{path}{}", it.field), ..it.clone() };
        self.module.notes.extend(notes.map(note));
        for child in &scope.children {
            let (name, fields) = match child {
                Child::Inline(inner) => {
                    (&inner.name, self.scope(inner, &format!("{path}{}$", inner.name))?)
                }
                Child::Module { name, module, fields } => {
                    (name, self.instance(*module, name, fields, path))
                }
            };
            names.extend(fields.into_iter().map(|(field, it)| (format!("{name}${field}"), it)));
        }
        match (&scope.code, scope.kind()) {
            (_, Some(REGISTER)) => {
                let (clock, next) = (own["clock"].clone(), own["d"].clone());
                let starts_at_zero = matches!(&own["starts_at_zero"], Expr::Const(it) if it.any());
                self.drive(&own["q"], Driver::Register { clock, next, starts_at_zero });
            }
            (_, Some(MEMORY)) => self.drive(&own["q"], Driver::Ram(Box::new(ram(&own)))),
            (Verilog::Combinatorial(code), _) => {
                let assignments = kernel::lower(code, &names, &scope.absent_sources());
                for (signal, value) in assignments.map_err(|why| format!("{path}: {why}"))? {
                    self.name_tables(&value, &scope.fields, path);
                    self.module.signals[signal].driver = Driver::Wire(value);
                }
            }
            _ => return Err(format!("`{path}` is not described by a syntax tree")),
        }
        Ok(own)
    }

    /// Each constant that `value` indexes goes by its field's name.
    fn name_tables(&mut self, value: &Expr, fields: &[Field], path: &str) {
        if let Expr::Lookup(table, _) = value
            && self.module.table_name(table).is_none()
        {
            let is_table = |it: &&Field| it.kind == AtomKind::Constant && it.value.is_same(table);
            let field = fields.iter().find(is_table).map_or("table", |it| &it.name);
            let mut name = Signal::name_for(&format!("{path}{field}")).to_uppercase();
            while self.module.tables.iter().any(|(taken, _)| *taken == name) {
                name.push('_');
            }
            self.module.tables.push((name, table.clone()));
        }
        value.operands().iter().for_each(|operand| self.name_tables(operand, fields, path));
    }

    fn declare(&mut self, fields: &[Field], path: &str) -> Names {
        let declare = |field: &Field| {
            let (class, width) = match (field.kind, field.value.bits()) {
                (AtomKind::Constant, _) | (_, 0) => {
                    return (field.name.clone(), Expr::Const(field.value.clone()));
                }
                (AtomKind::InputParameter, width) if path.is_empty() => (Class::Input, width),
                (AtomKind::OutputParameter, width) if path.is_empty() => (Class::Output, width),
                (AtomKind::LocalSignal, width) => (Class::Named, width),
                (_, width) => (Class::Anonymous, width),
            };
            let signal = self.module.signals.len();
            self.module.signals.push(Signal::new(format!("{path}{}", field.name), width, class));
            (field.name.clone(), Expr::Ref { signal, offset: 0, width })
        };
        fields.iter().map(declare).collect()
    }

    fn drive(&mut self, target: &Expr, driver: Driver) {
        if let Expr::Ref { signal, .. } = target {
            self.module.signals[*signal].driver = driver;
        }
    }

    fn instance(&mut self, module: usize, name: &str, fields: &[Field], path: &str) -> Names {
        let path = format!("{path}{name}$");
        let names = self.declare(fields, &path);
        let mut connections = Vec::new();
        for (port, inner) in self.circuit.modules[module].ports() {
            let outer = &names[&inner.origin];
            if let Expr::Ref { signal, .. } = outer {
                self.module.signals[*signal].name =
                    Signal::name_for(&format!("{name}${}", inner.origin));
            }
            if inner.class == Class::Output {
                self.drive(outer, Driver::Instance { instance: self.module.instances.len(), port });
            } else {
                connections.push((port, outer.clone()));
            }
        }
        let name = name.replace('$', "_");
        self.module.instances.push(Instance { name, origin: path, module, inputs: connections });
        names
    }
}

fn ram(fields: &Names) -> Ram {
    let rows = match &fields["rows"] {
        Expr::Const(word) => usize::try_from(word.value()).unwrap_or_default(),
        _ => 0,
    };
    let [clock, write, write_address, data, read, read_address] =
        ["clock", "write", "write_address", "d", "read", "read_address"]
            .map(|name| fields[name].clone());
    Ram { rows, clock, write, write_address, data, read, read_address }
}
