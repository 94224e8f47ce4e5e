//! Reads the user's Coq definitions of base types. They must stand among the inductive types, since
//! they may mention those and be mentioned by them.

use std::collections::HashMap;

use skel_lang::Diagnostic;
use skel_lang::core::{Definition, PrimitiveType};

use super::{Alias, Model};

pub(super) fn read(model: &mut Model, text: &str) -> Result<(), Diagnostic> {
    let plan = model.plan;
    let named: HashMap<_, _> =
        plan.spelling.types.iter().map(|(&ty, name)| (name.as_str(), ty)).collect();
    let mut is_used = false;
    for sentence in sentences(text)? {
        let defined =
            definition(&sentence).and_then(|(name, rest)| Some((*named.get(name)?, rest)));
        let Some((ty, rest)) = defined else {
            model.preamble += &format!("{sentence}.\n");
            continue;
        };
        let name = &plan.spelling.types[&ty];
        let refusal = |why: &str| Diagnostic::error(format!("the Coq type `{name}` {why}"));
        if model.is_defined(ty) {
            return Err(refusal("has a definition already"));
        }
        if let Definition::Primitive(PrimitiveType::Int | PrimitiveType::String) =
            plan.semantics.types[ty].definition
        {
            return Err(refusal("has literals, so it cannot be defined here")
                .note("define it in your module, or take the library's with `--instance`"));
        }
        let Some((_, body)) = rest.split_once(":=").filter(|_| rest.starts_with(':')) else {
            return Err(refusal(&format!("must be written `Definition {name} := TYPE.`")));
        };
        let words = body.split(|letter| !is_in_name(letter) && letter != '.');
        let mentions = words.filter_map(|word| named.get(word).copied());
        let mentions = mentions.filter(|&other| other != ty).collect();
        model.aliases.insert(ty, Alias::Written { text: body.trim().to_owned(), mentions });
        is_used = true;
    }
    if is_used {
        return Ok(());
    }
    let open: Vec<_> = model.open_types().map(|ty| plan.spelling.types[&ty].as_str()).collect();
    let error = Diagnostic::error("the file of Coq types defines no type of the semantics");
    Err(error.note(match open[..] {
        [] => "no type is left to define".to_owned(),
        _ => format!("write `Definition NAME := TYPE.` for any of: {}", open.join(", ")),
    }))
}

/// The name that a sentence defines, and what follows it.
fn definition(sentence: &str) -> Option<(&str, &str)> {
    let rest = sentence.strip_prefix("Definition")?.strip_prefix(char::is_whitespace)?.trim_start();
    let (name, rest) = rest.split_at(rest.find(|letter| !is_in_name(letter))?);
    Some((name, rest.trim_start()))
}

fn is_in_name(letter: char) -> bool {
    letter.is_alphanumeric() || matches!(letter, '_' | '\'')
}

/// Without comments and final dots. As in Coq, comments nest, and strings count inside them.
fn sentences(text: &str) -> Result<Vec<String>, Diagnostic> {
    let (mut sentences, mut sentence) = (Vec::new(), String::new());
    let (mut comments, mut is_quoted) = (0_usize, false);
    let plain = |letter: char| if letter.is_control() && letter != '\n' { ' ' } else { letter };
    let mut letters = text.chars().map(plain).peekable();
    while let Some(letter) = letters.next() {
        is_quoted ^= letter == '"';
        match letter {
            '(' if !is_quoted && letters.next_if_eq(&'*').is_some() => comments += 1,
            '*' if !is_quoted && comments > 0 && letters.next_if_eq(&')').is_some() => {
                comments -= 1;
                sentence.push(' ');
            }
            _ if comments > 0 => {}
            '.' if !is_quoted && letters.peek().is_none_or(|next| next.is_whitespace()) => {
                sentences.push(std::mem::take(&mut sentence).trim_start().to_owned());
            }
            _ => sentence.push(letter),
        }
    }
    if comments > 0 || !sentence.trim().is_empty() {
        return Err(Diagnostic::error("the file of Coq types ends inside a sentence or a comment"));
    }
    Ok(sentences)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dot_ends_a_sentence_only_outside_names_strings_and_comments() {
        let text = "Require A.B. (* x. (* \"*)\" *) y. *)\r\nDefinition a := \"(*. \".";
        assert_eq!(sentences(text).unwrap(), ["Require A.B", "Definition a := \"(*. \""]);
        assert!(sentences("Definition a := b").is_err() && sentences("(* a.").is_err());
    }
}
