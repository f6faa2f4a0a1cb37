//! Reads rustdoc's pages into lines of the form `public::path: signature`.
//!
//! Each line stands alone and the lines are sorted, so moving an item or a method within the source changes nothing. An
//! item is listed under every path that exports it. A module has no line of its own, so pages of the manual have none.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use regex_lite::Regex;

use crate::html::{code, regex};
use crate::{Result, read};

/// Traits that the compiler implements, and that stable Rust cannot name.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze for ", "UnsafeUnpin for ", "StructuralPartialEq for "];

/// The lines of every item in the module whose pages are in `folder`, and in its submodules.
pub fn of_module(folder: &Path, module: &str) -> Result<BTreeSet<String>> {
    static ENTRY: LazyLock<Regex> = LazyLock::new(|| regex(r#"<dt(?: id="reexport\.(\w+)")?[^>]*>(.*?)</dt>"#));
    static LINK: LazyLock<Regex> = LazyLock::new(|| regex(r#"href="([^":]*?(\w+)(/index)?\.html)""#));

    let mut lines = BTreeSet::new();
    for entry in ENTRY.captures_iter(&read(&folder.join("index.html"))?) {
        let (reexport, link) = (entry.get(1), LINK.captures(&entry[2]));
        match link {
            Some(link) if link.get(3).is_none() => {
                let item = format!("{module}::{}", reexport.map_or(&link[2], |name| name.as_str()));
                let signatures =
                    of_item(&read(&folder.join(&link[1]))?).ok_or(format!("cannot read the page of {item}"))?;
                lines.extend(signatures.iter().map(|signature| format!("{item}: {signature}")));
            }
            Some(link) if reexport.is_none() => {
                lines.extend(of_module(&folder.join(&link[2]), &format!("{module}::{}", &link[2]))?);
            }
            // A re-export of a whole crate or module.
            _ => _ = lines.insert(format!("{module}: {}", code(&entry[2]))),
        }
    }
    Ok(lines)
}

/// An item's declaration, members and impls, other than the blanket impls of other crates.
fn of_item(page: &str) -> Option<Vec<String>> {
    static HEADER: LazyLock<Regex> = LazyLock::new(|| regex(r#"(?s)^([^"]*)".*?class="code-header">(.*?)</h[34]>"#));

    let (_, page) = page.split_once(r#"<pre class="rust item-decl">"#)?;
    let (declaration, page) = page.split_once("</pre>")?;
    let mut declaration = code(declaration);
    if declaration.contains("trait ") {
        // A trait's members get a line each, below.
        declaration.truncate(declaration.find(" {")?);
    }
    let mut signatures = vec![declaration];
    for part in page.split(r#"<h2 id=""#).skip(1) {
        let (title, _) = part.split_once('"')?;
        // The declaration has the fields and the variants, in their order.
        if matches!(title, "fields" | "variants" | "blanket-implementations") || title.starts_with("deref-methods") {
            continue;
        }
        if title == "dyn-compatibility" {
            signatures.push("not dyn compatible".into());
        }
        let mut block = title.to_owned();
        for section in part.split(r#"<section id=""#).skip(1) {
            let header = HEADER.captures(section)?;
            let (id, signature) = (&header[1], code(&header[2]));
            if id.starts_with("impl-") {
                block = signature;
                if title != "implementations" && !UNSTABLE_TRAITS.iter().any(|name| block.contains(name)) {
                    signatures.push(block.clone());
                }
            // In a trait impl, the trait fixes every member's signature but those of the associated types.
            } else if title == "implementations" || block == title || id.starts_with("associatedtype.") {
                signatures.push(format!("{block} {{ {signature} }}"));
            }
        }
    }
    // Rustdoc shows the derive's impls of hidden traits, as the traits are another crate's. Their generics mark them.
    signatures.retain(|signature| !(signature.starts_with("impl") && signature.contains("__")));
    Some(signatures)
}
