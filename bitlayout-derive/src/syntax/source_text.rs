//! Turns tokens back into text for the schema.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// Prints tokens as a person would type them. The compiler's own spacing differs between its versions, and this text
/// goes into schemas.
pub fn source_text(tokens: TokenStream) -> String {
    const SPACED: &[&str] = &["=", "==", "!=", "<=", ">=", "+", "*", "/", "%", "<<", "&&", "||", "|", "^", "=>"];
    let (mut text, mut operator, mut after_value) = (String::new(), String::new(), false);
    let is_expression =
        tokens.clone().into_iter().any(|token| matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '='));
    let mut tokens = tokens.into_iter().peekable();
    let mut is_in_parameters = false;
    while let Some(token) = tokens.next() {
        let is_value = !matches!(token, TokenTree::Punct(_));
        match token {
            TokenTree::Punct(punct) => {
                operator.push(punct.as_char());
                let goes_on =
                    matches!(tokens.peek(), Some(TokenTree::Punct(next)) if !matches!(next.as_char(), ',' | ';' | '-'));
                if punct.spacing() == Spacing::Joint && goes_on && !matches!(punct.as_char(), ',' | ';') {
                    continue;
                }
                let is_binary = matches!(operator.as_str(), "-" | "&")
                    || is_expression && matches!(operator.as_str(), "<" | ">" | ">>");
                match operator.as_str() {
                    "|" if is_in_parameters || text.ends_with("= ") => {
                        text += if is_in_parameters { "| " } else { "|" };
                        is_in_parameters = !is_in_parameters;
                    }
                    "," | ";" | ":" => text += &format!("{operator} "),
                    _ if after_value && (is_binary || SPACED.contains(&operator.as_str())) => {
                        text += &format!(" {operator} ")
                    }
                    _ => text += &operator,
                }
                operator.clear();
            }
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Bracket if ends_in_lifetime(&text) => (" [", "]"),
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => (" { ", " }"),
                    Delimiter::None => ("", ""),
                };
                text += &format!("{open}{}{close}", source_text(group.stream()));
            }
            word => text += &format!("{}{word}", if after_value { " " } else { "" }),
        }
        after_value = is_value;
    }
    text
}

fn ends_in_lifetime(text: &str) -> bool {
    text.trim_end_matches(|letter: char| letter.is_alphanumeric() || letter == '_').ends_with("&'")
}
