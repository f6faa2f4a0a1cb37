//! A layout's declaration, and the function that builds a value of it from a tape.

use crate::layout::{Ending, Field, Layer, Layout, Leaf, Order, Spelling, Width};

pub fn file(layouts: &[Layout]) -> String {
    let items = layouts.iter().enumerate().map(|(index, layout)| Declaration::default().of(index, layout));
    let whole = (0..layouts.len()).filter(|&index| !layouts[index].has_ctx);
    let arms: String =
        whole.map(|index| format!("        {index} => check(build{index}(tape), expected),\n")).collect();
    let items: String = items.collect();
    format!(
        "const ONE: u8 = 1;\n\n{items}pub fn run(layout: usize, tape: &mut Tape, expected: Option<&[u8]>) {{\n    \
         match layout {{\n{arms}        _ => unreachable!(),\n    }}\n}}\n"
    )
}

fn order(order: Order) -> String {
    format!("order = {}", if order == Order::Lsb { "lsb" } else { "msb" })
}

fn endian(order: Order) -> String {
    format!("endian = {}", if order == Order::Lsb { "little" } else { "big" })
}

#[derive(Default)]
struct Declaration {
    aliases: Vec<String>,
    /// The types that its parameters stand for.
    arguments: Vec<String>,
}

impl Declaration {
    fn of(mut self, index: usize, layout: &Layout) -> String {
        let mut attributes: Vec<_> = layout.order.map(order).into_iter().collect();
        attributes.extend(layout.endian.map(|own| format!("{}, bits = {}", endian(own), layout.size.fixed.unwrap())));
        attributes.extend(layout.tag_bits.map(|bits| format!("tag_bits = {bits}")));
        attributes.extend(layout.has_ctx.then(|| "ctx(given: u8)".into()));
        attributes.extend((!layout.magic.is_empty()).then(|| format!("magic = {:?}", layout.magic)));
        let (mut body, mut arms) = (String::new(), String::new());
        for (number, variant) in layout.variants.iter().enumerate() {
            let fields = || variant.fields.iter().enumerate();
            let declared: String = fields()
                .map(|(at, field)| format!("    {} f{at}: {},\n", attribute(field), self.ty(index, field)))
                .collect();
            let built: String = fields().map(|(at, field)| format!("f{at}: {}, ", builder(field))).collect();
            if layout.tag_bits.is_some() {
                body += &format!("  #[layout(tag = {})]\n  V{number} {{\n{declared}  }},\n", variant.tag.text);
                arms += &format!("{number} => L{index}::V{number} {{ {built}}}, ");
            } else {
                (body, arms) = (declared, format!("0 => L{index} {{ {built}}}, "));
            }
        }
        body.extend(layout.catch_all.map(|ty| format!("  #[layout(other)]\n  Other({ty}),\n")));
        let last = layout.catch_all.map_or("unreachable!()".into(), |_| format!("L{index}::Other(tape.next() as _)"));
        let parameters: String = (0..self.arguments.len()).map(|number| format!("P{number},")).collect();
        let (keyword, arguments) =
            (if layout.tag_bits.is_some() { "enum" } else { "struct" }, self.arguments.join(", "));
        format!(
            "{}#[derive(BitLayout, Debug, PartialEq)]\n#[layout({})]\n{keyword} Declared{index}<{parameters}> {{\n{body}}}\n\
             type L{index} = Declared{index}<{arguments}>;\n\
             fn build{index}(tape: &mut Tape) -> L{index} {{ match tape.next() {{ {arms}_ => {last} }} }}\n\n",
            self.aliases.concat(),
            attributes.join(", ")
        )
    }

    fn ty(&mut self, index: usize, field: &Field) -> String {
        let wrap = |inner: String, layer: &Layer| match layer {
            Layer::When(_) | Layer::NoneCode(_) => format!("Option<{inner}>"),
            Layer::List(_) => format!("Vec<{inner}>"),
            Layer::Array(len) => format!("[{inner}; {len}]"),
            Layer::Boxed => format!("Box<{inner}>"),
        };
        let leaf = match &field.leaf {
            Leaf::Int { ty, .. } => ty.to_string(),
            Leaf::Bool => "bool".into(),
            Leaf::Layout { index, .. } => format!("L{index}"),
        };
        let arrays = field.layers.iter().rev().take_while(|layer| matches!(layer, Layer::Array(_))).count();
        let (outer, arrays) = field.layers.split_at(field.layers.len() - arrays);
        let core = arrays.iter().rev().fold(leaf, wrap);
        let spelt = match field.spelling {
            Spelling::Plain => core,
            Spelling::Alias => {
                let name = format!("Alias{index}x{}", self.aliases.len());
                self.aliases.push(format!("type {name} = {core};\n"));
                name
            }
            Spelling::Parameter => {
                self.arguments.push(core);
                format!("P{}", self.arguments.len() - 1)
            }
        };
        outer.iter().rev().fold(spelt, wrap)
    }
}

fn attribute(field: &Field) -> String {
    let mut all: Vec<_> = field.order.map(order).into_iter().chain(field.endian.map(endian)).collect();
    let sides = ["pad_before", "pad_after"].into_iter().zip(field.padding);
    all.extend(sides.filter(|(_, bits)| *bits > 0).map(|(side, bits)| format!("{side} = {bits}")));
    all.extend(field.layers.iter().filter_map(|layer| match layer {
        Layer::When(condition) => Some(format!("when = {condition}")),
        Layer::List(Ending::Count(count)) => Some(format!("count = {count}")),
        Layer::List(Ending::Prefix(ty)) => Some(format!("prefix = {ty}")),
        Layer::List(Ending::Terminator(byte)) => Some(format!("terminator = [{byte}]")),
        Layer::List(Ending::Rest) => Some("rest".into()),
        Layer::NoneCode(code) => Some(format!("none = {}", code.text)),
        Layer::Array(_) | Layer::Boxed => None,
    }));
    match &field.leaf {
        Leaf::Int { ty, width, is_zigzag, below } => {
            all.extend(match width {
                Width::Fixed(bits) => (*bits != ty.bits).then(|| format!("bits = {bits}")),
                Width::RunTime(bits) => Some(format!("bits = {bits}")),
                Width::RunTimeBytes(bytes) => Some(format!("bits = {bytes} * 8")),
                Width::Varint(group) => Some(format!("varint = {group}")),
            });
            all.extend(is_zigzag.then(|| "zigzag".into()));
            all.extend(below.as_ref().map(|end| format!("range = ..{}", end.text)));
        }
        Leaf::Layout { argument, .. } => {
            all.extend(argument.as_ref().map(|argument| format!("args({argument} as u8)")))
        }
        Leaf::Bool => {}
    }
    format!("#[layout({})]", all.join(", "))
}

fn builder(field: &Field) -> String {
    let leaf = match &field.leaf {
        Leaf::Int { ty, .. } => format!("tape.next() as {ty}"),
        Leaf::Bool => "tape.next() == 1".into(),
        Leaf::Layout { index, .. } => format!("build{index}(tape)"),
    };
    field.layers.iter().rev().fold(leaf, |inner, layer| match layer {
        Layer::When(_) | Layer::NoneCode(_) => format!("(tape.next() == 1).then(|| {inner})"),
        Layer::List(_) => format!("(0..tape.next()).map(|_| {inner}).collect()"),
        Layer::Array(_) => format!("std::array::from_fn(|_| {inner})"),
        Layer::Boxed => format!("Box::new({inner})"),
    })
}
