//! Gives a layout its meaning at a type, from the outside in.

use std::ops::Range;

use super::super::pace::Pace;
use super::super::schema::{Kind, Schema, Shape};
use super::super::tree::{Node, NodeId, Tree};
use super::cursor::{integer, unquote};
use super::error::{ReadError, cite, one_of};
use super::layout::{FormKind, Layout};
use crate::Float;

/// The tree, and the place in the text of each of its nodes.
pub(super) fn build(
    schema: &Schema,
    ty: u32,
    layout: &Layout,
    text: &str,
    pace: &mut Pace,
) -> Result<(Tree, Vec<Range<usize>>), ReadError> {
    let typing = Typing { schema, layout, text };
    let (mut tree, mut places) = (Tree::default(), Vec::new());
    let mut built: Vec<NodeId> = Vec::new();
    let mut tasks = vec![Task::Read(layout.forms.len() - 1, ty)];
    while let Some(task) = tasks.pop() {
        pace.steps(1)?;
        match task {
            Task::Read(form, ty) => {
                let first = tasks.len();
                typing.read(form, ty, &mut tasks)?;
                tasks[first..].reverse();
            }
            Task::Build { node, children, form } => {
                let first = built.len() - children;
                let id = tree.add(node, &built[first..]);
                built.truncate(first);
                built.push(id);
                places.push(layout.forms[form].place.clone());
            }
        }
    }
    Ok((tree, places))
}

enum Task {
    /// A form, at a type.
    Read(usize, u32),
    Build {
        node: Node,
        children: usize,
        form: usize,
    },
}

struct Typing<'a> {
    schema: &'a Schema,
    layout: &'a Layout,
    text: &'a str,
}

impl Typing<'_> {
    /// Pushes, in order, the tasks that build `form`.
    fn read(&self, form: usize, ty: u32, tasks: &mut Vec<Task>) -> Result<(), ReadError> {
        let parts = self.layout.parts(form);
        let first = tasks.len();
        let node = match (self.kind(form), self.schema.kind(ty)) {
            (FormKind::Number, Kind::Int) => Node::Int(integer(self.spelling(form))),
            (_, Kind::Unspecified) if self.schema.is_float(ty) && parts.is_empty() => {
                let number = self.spelling(form).parse::<Float>();
                Node::Metavariable(number.map_err(|_| self.mismatch(form, ty))?.to_string())
            }
            (FormKind::Quoted, Kind::String) => Node::String(unquote(self.text, self.place(form))?),
            (FormKind::Group("}"), Kind::Store { .. }) if parts.is_empty() => Node::Store,
            (FormKind::Group("}"), &Kind::Map { key, value }) => {
                for &entry in parts {
                    let [left, right] = self.equation(entry, "an entry `key = value`")?;
                    tasks.extend([Task::Read(left, key), Task::Read(right, value)]);
                }
                Node::Map
            }
            (FormKind::Group("]"), &Kind::Array { element }) => {
                tasks.extend(parts.iter().map(|&part| Task::Read(part, element)));
                Node::Array
            }
            (FormKind::Group("]"), Kind::Variant(Shape::List, constructors)) => {
                let element = self.schema.constructor(constructors[1]).fields[0];
                let link = |which: usize| Task::Build {
                    node: Node::Construct(constructors[which]),
                    children: 2 * which,
                    form,
                };
                tasks.extend(parts.iter().map(|&part| Task::Read(part, element)));
                tasks.push(link(0));
                tasks.extend(parts.iter().map(|_| link(1)));
                return Ok(());
            }
            (FormKind::Group(")"), Kind::Variant(Shape::Tuple, constructors)) => {
                let fields = &self.schema.constructor(constructors[0]).fields;
                if fields.len() != parts.len() {
                    return Err(self.mismatch(form, ty));
                }
                tasks.extend(
                    parts.iter().zip(fields).map(|(&part, &field)| Task::Read(part, field)),
                );
                Node::Construct(constructors[0])
            }
            (FormKind::Group(")"), Kind::Variant(Shape::Record(names), constructors)) => {
                let values = self.record(form, ty, names)?;
                let fields = &self.schema.constructor(constructors[0]).fields;
                tasks.extend(
                    values.iter().zip(fields).map(|(&value, &field)| Task::Read(value, field)),
                );
                Node::Construct(constructors[0])
            }
            (FormKind::Name, Kind::Variant(Shape::Plain | Shape::List, constructors)) => {
                let constructor = self.constructor(form, ty, constructors)?;
                let fields = &self.schema.constructor(constructor).fields;
                let values = self.arguments(form, fields)?;
                tasks.extend(
                    values.iter().zip(fields).map(|(&value, &field)| Task::Read(value, field)),
                );
                Node::Construct(constructor)
            }
            _ => return Err(self.mismatch(form, ty)),
        };
        tasks.push(Task::Build { node, children: tasks.len() - first, form });
        Ok(())
    }

    fn constructor(&self, form: usize, ty: u32, constructors: &[u32]) -> Result<u32, ReadError> {
        let name = self.spelling(form);
        let declared = || constructors.iter().map(|&id| (id, self.schema.constructor(id)));
        let found = (declared().find(|(_, constructor)| constructor.label == name))
            .or_else(|| declared().find(|(_, constructor)| constructor.name == name));
        found.map(|(id, _)| id).ok_or_else(|| {
            let labels = declared().map(|(_, constructor)| constructor.label.as_str());
            self.mismatch(form, ty).suggest(name, labels)
        })
    }

    /// The form of each field of the constructor that `form` names.
    fn arguments(&self, form: usize, fields: &[u32]) -> Result<&[usize], ReadError> {
        let given = match self.layout.parts(form) {
            &[tuple] if fields.len() != 1 && self.kind(tuple) == FormKind::Group(")") => {
                self.layout.parts(tuple)
            }
            given => given,
        };
        if given.len() == fields.len() {
            return Ok(given);
        }
        let types: Vec<&str> = fields.iter().map(|&field| self.schema.label(field)).collect();
        let wanted = match &types[..] {
            [] => "no argument".to_owned(),
            [only] => format!("an argument of type `{only}`"),
            _ => format!("{} arguments, `({})`", types.len(), types.join(", ")),
        };
        let given = if given.is_empty() { "none".to_owned() } else { given.len().to_string() };
        Err(ReadError::new(
            self.place(form),
            format!("{} takes {wanted}, but has {given}", cite(self.spelling(form))),
        ))
    }

    /// The form of each field, in the order of declaration.
    fn record(&self, form: usize, ty: u32, names: &[String]) -> Result<Vec<usize>, ReadError> {
        let mut values = vec![None; names.len()];
        for &part in self.layout.parts(form) {
            let [field, value] = self.equation(part, "a field `name = value`")?;
            let name = self.spelling(field);
            let complain = |message: String| ReadError::new(self.place(field), message);
            let Some(position) = names
                .iter()
                .position(|declared| declared == name && self.layout.parts(field).is_empty())
            else {
                let error =
                    complain(format!("`{}` has no field {}", self.schema.label(ty), cite(name)));
                return Err(error.suggest(name, names.iter().map(String::as_str)));
            };
            if values[position].replace(value).is_some() {
                return Err(complain(format!("the field `{name}` is given twice")));
            }
        }
        let missing =
            |name| ReadError::new(self.place(form), format!("the field `{name}` is missing"));
        values.iter().zip(names).map(|(value, name)| value.ok_or_else(|| missing(name))).collect()
    }

    fn equation(&self, form: usize, wanted: &str) -> Result<[usize; 2], ReadError> {
        match (self.kind(form), self.layout.parts(form)) {
            (FormKind::Equation, &[left, right]) => Ok([left, right]),
            _ => Err(ReadError::expected(wanted, self.text, self.place(form))),
        }
    }

    fn mismatch(&self, form: usize, ty: u32) -> ReadError {
        let label = self.schema.label(ty);
        let mut error =
            ReadError::expected(&format!("a value of type `{label}`"), self.text, self.place(form));
        let name = self.spelling(form);
        if let Some(other) = self
            .schema
            .constructors
            .iter()
            .find(|other| other.label == name && self.kind(form) == FormKind::Name)
        {
            error.message += &format!(" of type `{}`", self.schema.label(other.owner));
        }
        let hint = match self.schema.kind(ty) {
            Kind::Variant(Shape::Plain, constructors) if constructors.is_empty() => {
                "has no value".to_owned()
            }
            Kind::Variant(Shape::Plain, constructors) => {
                let labels =
                    constructors.iter().map(|&id| cite(&self.schema.constructor(id).label));
                format!("is built with {}", one_of(labels.collect()))
            }
            Kind::Variant(Shape::Record(names), _) => {
                format!("is written `({} = …)`", names.join(" = …, "))
            }
            Kind::Variant(Shape::List, _) | Kind::Array { .. } => "is written `[a, b]`".to_owned(),
            Kind::Map { .. } => "is written `{key = value}`".to_owned(),
            Kind::String => "is written in double quotes".to_owned(),
            _ if self.schema.is_float(ty) => "is written `1.5`, `-2e9`, `inf` or `NaN`".to_owned(),
            Kind::Unspecified => "is unspecified: an instance must define it".to_owned(),
            Kind::Store { .. } => "can only be written empty, as `{}`".to_owned(),
            Kind::Variant(Shape::Closure, _) | Kind::Location => {
                "cannot be written in a program".to_owned()
            }
            Kind::Variant(Shape::Tuple, _) | Kind::Int => return error,
        };
        error.note(format!("`{label}` {hint}"))
    }

    fn kind(&self, form: usize) -> FormKind {
        self.layout.forms[form].kind
    }

    fn place(&self, form: usize) -> Range<usize> {
        self.layout.forms[form].place.clone()
    }

    fn spelling(&self, form: usize) -> &str {
        &self.text[self.place(form)]
    }
}
