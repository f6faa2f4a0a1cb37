//! A layout's declaration, and the function that builds a value of it from a list of numbers.

use crate::layout::{Checksum, Ending, Field, Layer, Layout, Leaf, Order, Region, Spelling, Width};

pub fn file(layouts: &[Layout]) -> String {
    let items = layouts.iter().enumerate().map(|(index, layout)| Declaration::default().of(index, layout));
    let whole = (0..layouts.len()).filter(|&index| !layouts[index].has_ctx);
    let arms: String =
        whole.map(|index| format!("        {index} => check(build{index}(numbers), expected),\n")).collect();
    let items: String = items.collect();
    format!(
        "const ONE: u8 = 1;\n\n{items}pub fn run(layout: usize, numbers: &mut Numbers, expected: Option<&[u8]>) {{\n    \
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
        attributes.extend(layout.tag_bits.map(|bits| {
            if layout.has_given_tag { format!("tag = given % {}", 1 << bits) } else { format!("tag_bits = {bits}") }
        }));
        attributes.extend(layout.has_ctx.then(|| "ctx(given: u8)".into()));
        attributes.extend((!layout.magic.is_empty()).then(|| format!("magic = {:?}", layout.magic)));
        let (mut body, mut arms) = (String::new(), String::new());
        for (number, variant) in layout.variants.iter().enumerate() {
            let (mut parts, mut last) = (Vec::new(), String::new());
            if variant.more_tags > 0 {
                parts.push(["    tag: u64,\n".into(), "tag: numbers.next() as u64, ".into()]);
                last = format!("..={}", variant.tag.value + variant.more_tags);
            }
            for (at, field) in variant.fields.iter().enumerate() {
                let [before, after] = companions(field, at);
                let own = [
                    format!("    {} f{at}: {},\n", attribute(field, at), self.ty(index, field)),
                    format!("f{at}: {}, ", builder(field)),
                ];
                parts.extend(before.into_iter().chain([own]).chain(after));
            }
            let [declared, built]: [String; 2] = [0, 1].map(|side| parts.iter().map(|part| &*part[side]).collect());
            let tags = format!("{}{last}", variant.tag.text);
            if layout.tag_bits.is_some() {
                body += &format!("  #[layout(tag = {})]\n  V{number} {{\n{declared}  }},\n", tags);
                arms += &format!("{number} => L{index}::V{number} {{ {built}}}, ");
            } else {
                (body, arms) = (declared, format!("0 => L{index} {{ {built}}}, "));
            }
        }
        body.extend(layout.catch_all.map(|ty| format!("  #[layout(other)]\n  Other({ty}),\n")));
        let last =
            layout.catch_all.map_or("unreachable!()".into(), |_| format!("L{index}::Other(numbers.next() as _)"));
        let parameters: String = (0..self.arguments.len()).map(|number| format!("P{number},")).collect();
        let (keyword, arguments) =
            (if layout.tag_bits.is_some() { "enum" } else { "struct" }, self.arguments.join(", "));
        format!(
            "{}#[derive(BitLayout, Debug, PartialEq)]\n#[layout({})]\n{keyword} Declared{index}<{parameters}> {{\n{body}}}\n\
             type L{index} = Declared{index}<{arguments}>;\n\
             fn build{index}(numbers: &mut Numbers) -> L{index} {{ match numbers.next() {{ {arms}_ => {last} }} }}\n\n",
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
            Layer::Region(_) => inner,
            Layer::Wrapped => format!("Wrapped<{inner}>"),
            Layer::Scaled => "f64".into(),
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

/// The fields that come before field `at` and after it, each as its declaration and its value.
fn companions(field: &Field, at: usize) -> [Vec<[String; 2]>; 2] {
    let computed = |name: &str, attribute: String| {
        [format!("    #[layout({attribute})] {name}{at}: Computed,\n"), format!("{name}{at}: Computed(0), ")]
    };
    let length = match field.region() {
        Some(Region::Computed { fill }) => {
            Some(format!("computed = size_of(f{at}){}", fill.map_or("", |_| ".next_multiple_of(4)")))
        }
        _ => None,
    };
    let skipped =
        field.around.has_skipped.then(|| [format!("    #[layout(skip = 7)] s{at}: u8,\n"), format!("s{at}: 7, ")]);
    let mut sides = [skipped.into_iter().chain(length.map(|attribute| computed("l", attribute))).collect(), Vec::new()];
    if let Some(place) = field.around.checksum {
        let first = if place == Checksum::Inside { 'c' } else { 'f' };
        sides[usize::from(place == Checksum::After)]
            .push(computed("c", format!("checksum = weighted, over = {first}{at}..=f{at}")));
    }
    sides
}

fn around(field: &Field) -> impl Iterator<Item = String> {
    let around = &field.around;
    let all = [
        (!around.magic.is_empty()).then(|| format!("magic = {:?}", around.magic)),
        around.pads_with_ones.then(|| "pad_with = 1".into()),
        around.gap.as_ref().map(|gap| format!("pad_before = {gap}")),
        around.alignment[0].map(|bits| format!("align_before = {bits}")),
        around.alignment[1].map(|bits| format!("align_after = {bits}")),
        around.chosen_order.as_ref().map(|condition| format!("order = if {condition} {{ msb }} else {{ lsb }}")),
    ];
    all.into_iter().flatten()
}

fn attribute(field: &Field, at: usize) -> String {
    let stored = if let Leaf::Int { ty, .. } = field.leaf { ty.to_string() } else { String::new() };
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
        Layer::List(Ending::Until) => Some("until = |item| item % 2 == 0".into()),
        Layer::Region(Region::Prefix(ty)) => Some(format!("byte_prefix = {ty}")),
        Layer::Region(Region::Computed { fill: None }) => Some(format!("bytes = l{at}")),
        Layer::Region(Region::Computed { fill: Some(fill) }) => Some(format!("bytes = l{at}, fill = {fill}")),
        Layer::Region(Region::Fixed { len, fill }) => Some(format!("bytes = {len}, fill = {fill}")),
        Layer::Wrapped => Some(format!("via = {stored}")),
        Layer::Scaled => Some(format!("via = {stored}, scale = 0.25, bias = -3")),
        Layer::Array(_) | Layer::Boxed => None,
    }));
    all.extend(around(field));
    match &field.leaf {
        Leaf::Int { ty, width, is_zigzag, below } => {
            all.extend(match width {
                Width::Fixed(bits) => (*bits != ty.bits).then(|| format!("bits = {bits}")),
                Width::RunTime(bits) => Some(format!("bits = {bits}")),
                Width::RunTimeBytes(bytes) => Some(format!("bits = {bytes} * 8")),
                Width::Varint(group) => Some(format!("varint = {group}")),
                Width::Carried => Some("state(width: u8 = 3), next = |item| (item & 3) + 1, bits = width".into()),
                Width::ExpGolomb => Some("with = codes::exp_golomb".into()),
                Width::Rice(bits) => Some(format!("with = codes::rice, args({bits})")),
                Width::Vlq => Some("with = codes::vlq".into()),
                Width::Bcd(bits) => Some(format!("with = codes::bcd, bits = {bits}")),
                Width::SignMagnitude(bits) => Some(format!("with = codes::sign_magnitude, bits = {bits}")),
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
        Leaf::Int { ty, .. } => format!("numbers.next() as {ty}"),
        Leaf::Bool => "numbers.next() == 1".into(),
        Leaf::Layout { index, .. } => format!("build{index}(numbers)"),
    };
    field.layers.iter().rev().fold(leaf, |inner, layer| match layer {
        Layer::When(_) | Layer::NoneCode(_) => format!("(numbers.next() == 1).then(|| {inner})"),
        Layer::List(_) => format!("(0..numbers.next()).map(|_| {inner}).collect()"),
        Layer::Array(_) => format!("std::array::from_fn(|_| {inner})"),
        Layer::Boxed => format!("Box::new({inner})"),
        Layer::Region(_) => inner,
        Layer::Wrapped => format!("Wrapped({inner})"),
        Layer::Scaled => format!("f64::from({inner}) / 4.0 - 3.0"),
    })
}
