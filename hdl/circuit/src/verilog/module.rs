//! Prints one module.

use super::expression::{Printer, braces, indent, literal};
use super::notes::Notes;
use crate::ir::{Circuit, Class, Driver, Expr, Instance, Module, Ram, Signal, SignalId, UNUSED};
use crate::rtl::{Memory, index_bits};

/// Fewer rows save no LUT RAM, and a device without any would get flip-flops for them.
const MIN_ROWS: usize = 16;

pub(super) fn print(circuit: &Circuit, names: &[String], index: usize) -> String {
    let module = &circuit.modules[index];
    let printer = Printer { module };
    let mut notes = Notes::of(module);
    let column = module.live().map(|(_, signal)| range(signal.width).len()).max().unwrap_or(0);
    let declare = |kind: &str, signal: &Signal| {
        format!("{kind} {:>column$}{}", range(signal.width), signal.name)
    };
    // A block's comment belongs to its instance, and not to the wires that leave that.
    let instances = module.instances.iter().enumerate().map(|(place, it)| {
        let child = &circuit.modules[it.module];
        notes.take(&it.origin) + &instance(&printer, place, it, child, &names[it.module])
    });
    let instances: Vec<_> = instances.collect();
    let ports = module.ports().map(|(_, port)| {
        let kind = if port.class == Class::Input { "input  wire" } else { "output wire" };
        notes.take(&port.origin) + &declare(kind, port)
    });
    let ports: Vec<_> = ports.collect();
    let tables = module.used_tables().map(|(name, table)| {
        format!("localparam {}{name} = {};", range(table.bits()), literal(table))
    });
    let internal = module.live().filter(|(_, signal)| !signal.is_port());
    let declarations = internal.map(|(_, signal)| {
        let declaration = match signal.driver {
            Driver::Register { starts_at_zero: true, .. } => {
                format!("{} = {}'d0", declare("reg ", signal), signal.width)
            }
            Driver::Register { .. } | Driver::Ram(_) => declare("reg ", signal),
            _ => declare("wire", signal),
        };
        format!("{}{declaration};", notes.take(&signal.origin))
    });
    let mut assigns = Vec::new();
    let mut processes = Vec::new();
    for (id, signal) in module.live() {
        match &signal.driver {
            Driver::Wire(value) => {
                assigns.push(format!("assign {} = {};", signal.name, printer.print(value)));
            }
            Driver::Register { clock, next, .. } => {
                processes.push(process(&printer, clock, &update(&printer, id, next)));
            }
            Driver::Ram(ram) => processes.push(memory(&printer, signal, ram)),
            _ => {}
        }
    }
    let declarations: Vec<_> = tables.chain(declarations).collect();
    let mut body = vec![declarations.join("\n"), assigns.join("\n")];
    body.extend(processes.into_iter().chain(instances).chain(unused_bits(&printer)));
    body.retain(|section| !section.is_empty());
    format!(
        "{}module {} (\n{}\n);\n{}\nendmodule\n",
        comment(&module.comment),
        names[index],
        indent(&ports.join(",\n")),
        indent(&body.join("\n\n")),
    )
}

pub(super) fn comment(text: &str) -> String {
    text.lines().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect()
}

fn range(width: usize) -> String {
    if width == 1 { String::new() } else { format!("[{}:0] ", width - 1) }
}

fn process(printer: &Printer, clock: &Expr, statement: &str) -> String {
    format!("always @(posedge {})\n{}", printer.print(clock), indent(statement))
}

/// Multiplexers become `if`, and keeping the old value becomes a missing branch.
fn update(printer: &Printer, register: SignalId, next: &Expr) -> String {
    let signal = &printer.module.signals[register];
    let Expr::Mux(mux) = next else {
        return format!("{} <= {};", signal.name, printer.print(next));
    };
    let hold = Expr::Ref { signal: register, offset: 0, width: signal.width };
    let (test, then, otherwise) = match &**mux {
        [test, then, otherwise] if *then == hold => (&test.clone().invert(), otherwise, then),
        [test, then, otherwise] => (test, then, otherwise),
    };
    let taken = update(printer, register, then);
    let mut text = match then {
        Expr::Mux(_) => format!("if ({}) begin\n{}\nend", printer.print(test), indent(&taken)),
        _ => format!("if ({}) {taken}", printer.print(test)),
    };
    if *otherwise != hold {
        text += &format!("\nelse {}", update(printer, register, otherwise));
    }
    text
}

/// Synthesis chooses where a small memory goes, which is LUT RAM if the device has any.
fn memory(printer: &Printer, output: &Signal, ram: &Ram) -> String {
    let (name, rows) = (&output.name, ram.rows.max(MIN_ROWS));
    let address = |it: &Expr| {
        printer.print(&Expr::concat([it.clone(), Expr::zeros(index_bits(rows) - it.width())]))
    };
    let (to, from) = (address(&ram.write_address), address(&ram.read_address));
    let [write, read] = [&ram.write, &ram.read].map(|enable| match enable {
        Expr::Const(always) if always.any() => String::new(),
        _ => format!("if ({}) ", printer.print(enable)),
    });
    let data = printer.print(&ram.data);
    format!(
        "(* {}no_rw_check *)\nreg {}{name}_rows [0:{}];\n{}\n{}",
        if rows > Memory::MAX_SMALL_ROWS { "ram_style = \"block\", " } else { "" },
        range(output.width),
        rows - 1,
        process(printer, &ram.clock, &format!("{write}{name}_rows[{to}] <= {data};")),
        process(printer, &ram.clock, &format!("{read}{name} <= {name}_rows[{from}];")),
    )
}

fn instance(printer: &Printer, place: usize, it: &Instance, child: &Module, kind: &str) -> String {
    let column = child.ports().map(|(_, port)| port.name.len()).max().unwrap_or(0);
    let connections = child.ports().map(|(port, inner)| {
        let input = it.inputs.iter().find(|(id, _)| *id == port).map(|(_, it)| printer.print(it));
        let outer = input.or_else(|| {
            let driver = Driver::Instance { instance: place, port };
            let output = printer.module.signals.iter().find(|signal| signal.driver == driver);
            output.map(|signal| signal.name.clone())
        });
        format!(".{:column$} ({})", inner.name, outer.unwrap_or_default())
    });
    format!("{kind} {} (\n{}\n);", it.name, indent(&connections.collect::<Vec<_>>().join(",\n")))
}

/// Lists the bits that these parameters leave unread, in the form that linters recognise.
fn unused_bits(printer: &Printer) -> Option<String> {
    let module = printer.module;
    let readers = |it: &Signal| vec![usize::from(it.class == Class::Output); it.width];
    let mut readers: Vec<_> = module.signals.iter().map(readers).collect();
    for expression in module.expressions() {
        expression.for_each_ref(&mut |id, offset, width| {
            readers[id][offset..][..width].iter_mut().for_each(|count| *count += 1);
        });
    }
    let unread = Expr::concat(module.live().flat_map(|(signal, it)| {
        let unprinted = match &it.driver {
            Driver::Register { next, .. } => {
                holds(next, &Expr::Ref { signal, offset: 0, width: it.width })
            }
            _ => 0,
        };
        let bits = readers[signal].iter().enumerate().filter(move |it| *it.1 == unprinted);
        bits.map(move |(offset, _)| Expr::Ref { signal, offset, width: 1 })
    }));
    let parts = match &unread {
        Expr::Const(_) => return None,
        Expr::Concat(parts) => parts.as_slice(),
        single => std::slice::from_ref(single),
    };
    let parts = ["1'b0".to_owned()].into_iter().chain(parts.iter().map(|it| printer.print(it)));
    let list = braces(parts.collect());
    Some(format!("// These parameters leave some bits unread.\nwire {UNUSED} = &{list};"))
}

/// How many branches keep the old value, and so are left out by [`update`].
fn holds(next: &Expr, hold: &Expr) -> usize {
    let Expr::Mux(mux) = next else { return 0 };
    let [_, then, otherwise] = &**mux;
    usize::from(then == hold || otherwise == hold) + holds(then, hold) + holds(otherwise, hold)
}
