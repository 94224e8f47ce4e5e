//! The shape of a text in constructor syntax, before types say what it means.

use std::ops::Range;

use super::super::lexicon::is_word_part;
use super::super::pace::Pace;
use super::cursor::Cursor;
use super::error::ReadError;

/// Each form comes after its parts, and the whole text's is last.
#[derive(Default)]
pub(super) struct Layout {
    pub forms: Vec<Form>,
    parts: Vec<usize>,
}

pub(super) struct Form {
    pub kind: FormKind,
    /// A name's place leaves out its module, its type arguments and its argument.
    pub place: Range<usize>,
    parts: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FormKind {
    Number,
    /// A number that only a float can be.
    Decimal,
    Quoted,
    /// Its one part, if any, is its argument.
    Name,
    /// `a = b`, in a record or a map.
    Equation,
    /// `(…)`, `[…]` or `{…}`, by the closing bracket. Parentheses that only group leave no form.
    Group(&'static str),
}

impl Layout {
    pub fn parts(&self, form: usize) -> &[usize] {
        &self.parts[self.forms[form].parts.clone()]
    }
}

pub(super) fn parse(text: &str, pace: &mut Pace) -> Result<Layout, ReadError> {
    let mut parser = Parser {
        cursor: Cursor::new(text),
        layout: Layout::default(),
        open: Vec::new(),
        done: Vec::new(),
    };
    loop {
        pace.steps(1)?;
        if parser.begin_value()? && parser.end_values()? {
            return Ok(parser.layout);
        }
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    layout: Layout,
    /// The unfinished forms. The `parts` of each starts where its finished parts do in `done`.
    open: Vec<Form>,
    done: Vec<usize>,
}

impl<'a> Parser<'a> {
    /// Reads the first token of a value, and says whether that was all of it.
    fn begin_value(&mut self) -> Result<bool, ReadError> {
        let token = self.peek()?;
        let kind = match token {
            "(" => FormKind::Group(")"),
            "[" => FormKind::Group("]"),
            "{" => FormKind::Group("}"),
            _ if token.starts_with('"') => FormKind::Quoted,
            _ if self.decimal() > self.cursor.number() => FormKind::Decimal,
            _ if self.cursor.number() > 0 => FormKind::Number,
            _ if token.starts_with(is_word_part) => FormKind::Name,
            _ => return Err(self.expected("a value", token)),
        };
        let mut place = self.cursor.take(token.len());
        let is_argument = self.innermost() == Some(FormKind::Name);
        let complete = match kind {
            FormKind::Group(close) => self.eat(close)?.inspect(|end| place.end = end.end).is_some(),
            FormKind::Name => {
                place = self.finish_name(place)?;
                is_argument || !self.value_follows()?
            }
            _ => true,
        };
        self.open.push(Form { kind, place, parts: self.done.len()..0 });
        if complete {
            self.close(None);
        }
        Ok(complete)
    }

    /// Closes every form that ends here, and says whether the text is over.
    fn end_values(&mut self) -> Result<bool, ReadError> {
        loop {
            let token = self.peek()?;
            match self.innermost() {
                None if token.is_empty() => return Ok(true),
                None => return Err(self.expected("the end of the program", token)),
                Some(FormKind::Group(close)) if token == close => {
                    let end = self.cursor.take(1).end;
                    self.close(Some(end));
                }
                Some(FormKind::Group(_)) if token == "," => {
                    self.cursor.take(1);
                    return Ok(false);
                }
                Some(FormKind::Group(")" | "}")) if token == "=" => {
                    let place = self.cursor.take(1);
                    self.open.push(Form {
                        kind: FormKind::Equation,
                        place,
                        parts: self.done.len() - 1..0,
                    });
                    return Ok(false);
                }
                Some(FormKind::Group(close)) => {
                    return Err(self.expected(&format!("`,` or `{close}`"), token));
                }
                Some(_) => self.close(None),
            }
        }
    }

    fn close(&mut self, end: Option<usize>) {
        let Some(mut form) = self.open.pop() else {
            return;
        };
        let layout = &mut self.layout;
        let parts = &self.done[form.parts.start..];
        if form.kind == FormKind::Group(")")
            && matches!(parts, &[only] if layout.forms[only].kind != FormKind::Equation)
        {
            return;
        }
        let first = layout.parts.len();
        layout.parts.extend(self.done.drain(form.parts.start..));
        form.parts = first..layout.parts.len();
        form.place.end = end.unwrap_or(form.place.end);
        self.done.push(layout.forms.len());
        layout.forms.push(form);
    }

    /// Skips what may be written around a constructor's name: `m::Cons<nat>`.
    fn finish_name(&mut self, mut place: Range<usize>) -> Result<Range<usize>, ReadError> {
        while self.eat("::")?.is_some() {
            let name = self.peek()?;
            if !name.starts_with(is_word_part) {
                return Err(self.expected("a name", name));
            }
            place = self.cursor.take(name.len());
        }
        let mut depth = usize::from(self.eat("<")?.is_some());
        while depth > 0 {
            let token = self.peek()?;
            match token {
                "" => return Err(self.expected("`>`", token)),
                "<" => depth += 1,
                ">" => depth -= 1,
                _ => {}
            }
            self.cursor.take(token.len());
        }
        Ok(place)
    }

    fn value_follows(&mut self) -> Result<bool, ReadError> {
        let token = self.peek()?;
        Ok(token.starts_with(['(', '[', '{', '"'])
            || token.starts_with(is_word_part)
            || self.decimal() > 0)
    }

    /// The length of the number here, with its fraction and its exponent; zero if there is none.
    fn decimal(&self) -> usize {
        let (rest, mut length) = (self.cursor.rest(), self.cursor.number());
        if length == 0 {
            return if rest.starts_with("-inf") { "-inf".len() } else { 0 };
        }
        for openings in [&["."][..], &["e", "e+", "e-", "E", "E+", "E-"]] {
            let part = |opening: &&str| {
                let digits = rest[length..].strip_prefix(opening)?.bytes();
                let digits = digits.take_while(u8::is_ascii_digit).count();
                (digits > 0).then_some(opening.len() + digits)
            };
            length += openings.iter().find_map(part).unwrap_or(0);
        }
        length
    }

    fn innermost(&self) -> Option<FormKind> {
        self.open.last().map(|form| form.kind)
    }

    fn eat(&mut self, wanted: &str) -> Result<Option<Range<usize>>, ReadError> {
        Ok((self.peek()? == wanted).then(|| self.cursor.take(wanted.len())))
    }

    /// The next token, which is empty at the end.
    fn peek(&mut self) -> Result<&'a str, ReadError> {
        self.cursor.skip_space();
        while self.cursor.rest().starts_with("(*") {
            self.cursor.skip_comment("(*", Some("*)"))?;
            self.cursor.skip_space();
        }
        let rest = self.cursor.rest();
        let length = match rest.chars().next() {
            None => 0,
            Some('"') => self.cursor.quoted()?,
            _ if rest.starts_with("::") || rest.starts_with("->") => 2,
            _ if self.decimal() > 0 => self.decimal(),
            Some(first) if is_word_part(first) => {
                rest.find(|next| !is_word_part(next)).unwrap_or(rest.len())
            }
            Some(other) => other.len_utf8(),
        };
        Ok(&rest[..length])
    }

    fn expected(&self, wanted: &str, token: &str) -> ReadError {
        ReadError::expected(wanted, self.cursor.text, self.cursor.ahead(token.len()))
    }
}
