//! Prints a file: its types, its counters and peaks, its functions, then any notations.

use std::collections::HashSet;

use pretty::DocAllocator;

use super::skeletons::{Expected, is_constant};
use super::terms::{is_from_library, type_name, type_names};
use super::{Printer, Style, Variables};
use crate::core::layout::{self, Doc, INDENT, Page, WIDTH, comment_length};
use crate::core::*;

pub(super) fn file(semantics: &Semantics, style: &Style, notations: Vec<String>) -> String {
    let types = (semantics.types.indices()).filter_map(|id| type_declaration(semantics, style, id));
    let counters = (semantics.counters.iter()).map(|counter| gauge("#counter", counter));
    let peaks = semantics.peaks.iter().map(|peak| gauge("#peak", peak));
    let functions = (semantics.functions.indices()).filter_map(|id| function(semantics, style, id));
    let sections = [
        doc_above(&semantics.doc),
        section(types),
        section(counters.chain(peaks)),
        section(functions),
        section(notations.into_iter()),
    ];
    let sections: Vec<String> = sections.into_iter().filter(|it| !it.is_empty()).collect();
    sections.join("\n")
}

/// The value that a production stands for, as a pattern over its holes.
pub(super) fn meaning(semantics: &Semantics, style: &Style, production: &Production) -> String {
    let (name, label, doc, parameters, results) = Default::default();
    let function = &Function {
        variables: production.holes.clone(),
        body: Body::Unspecified,
        form: Form::Function,
        origin: Origin::Derived,
        span: production.span,
        name,
        label,
        doc,
        parameters,
        results,
    };
    let (pattern, variables) = ([pattern(&production.meaning)], &Variables::default());
    let (page, file) = (&Page::new(), Some((style, FunctionId::new(0))));
    layout::render(
        Printer { page, semantics, function, variables, file }.values(&pattern),
        usize::MAX,
    )
}

fn pattern(term: &Term) -> Pattern {
    match term {
        Term::Variable(variable) => Pattern::Variable(*variable),
        Term::Construct(id, fields) => {
            Pattern::Construct(*id, fields.iter().map(pattern).collect())
        }
        Term::Literal(literal) => Pattern::Literal(literal.clone()),
    }
}

/// `text` as a comment that `opener` starts. A delimiter in it that has no partner is disarmed.
pub(super) fn comment(opener: &str, text: &str) -> String {
    let comment = format!("{opener} {text} *)");
    if comment_length(&comment) == Some(comment.len()) {
        return comment;
    }
    let text = text.replace("(*", "( *").replace("*)", "* )");
    format!("{opener} {text} *)")
}

/// Declarations of one line stand together, and the others apart.
fn section(declarations: impl Iterator<Item = String>) -> String {
    let mut text = String::new();
    let mut previous_is_long = false;
    for declaration in declarations {
        let is_long = declaration.contains('\n');
        if !text.is_empty() && (is_long || previous_is_long) {
            text.push('\n');
        }
        text.extend([&declaration, "\n"]);
        previous_is_long = is_long;
    }
    text
}

/// A documentation comment whose first line starts in column `margin`.
fn doc_comment(doc: &str, margin: usize) -> String {
    let comment = comment("(**", doc);
    let lines = comment.lines().enumerate().map(|(index, line)| {
        let is_indented = index > 0 && !line.is_empty();
        " ".repeat(if is_indented { margin + 4 } else { 0 }) + line
    });
    lines.collect::<Vec<_>>().join("\n")
}

fn doc_above(doc: &str) -> String {
    match doc {
        "" => String::new(),
        _ => doc_comment(doc, 0) + "\n",
    }
}

fn gauge(keyword: &str, gauge: &Gauge) -> String {
    format!("{}{keyword} {}", doc_above(&gauge.doc), gauge.name)
}

fn type_declaration(semantics: &Semantics, style: &Style, id: TypeId) -> Option<String> {
    let (page, ty) = (&Page::new(), &semantics.types[id]);
    let head = page.text("type ").append(&ty.name);
    let declaration = match &ty.definition {
        _ if is_from_library(semantics, id) => return None,
        Definition::Variant(Shape::Tuple, _) => return None,
        Definition::Unspecified | Definition::Primitive(_) => head,
        Definition::Variant(_, constructors) if constructors.is_empty() => head.append(" = |"),
        Definition::Variant(Shape::Record(names), constructors) => {
            let types = &semantics.constructors[constructors[0]].fields;
            let fields = names.iter().zip(types).enumerate().map(|(index, (name, &ty))| {
                let comma = if index + 1 < names.len() { "," } else { "" };
                page.text(format!("{name}: {}{comma}", type_name(semantics, ty, true)))
            });
            layout::block(head.append(" = ("), fields.collect(), page.text(")"))
        }
        Definition::Variant(_, constructors) => {
            let cases = constructors.iter().map(|&id| case(page, semantics, style, id));
            head.append(" =").append(page.concat(cases))
        }
    };
    Some(doc_above(&ty.doc) + &layout::render(declaration, WIDTH))
}

fn case<'a>(
    page: &'a Page<'a>,
    semantics: &Semantics,
    style: &Style,
    id: ConstructorId,
) -> Doc<'a> {
    let constructor = &semantics.constructors[id];
    let mut case = page.text(format!("| {}", constructor.name));
    if !constructor.fields.is_empty() {
        let fields = product(page, semantics, style, &constructor.fields);
        case = case.append(if style.is_paper { " of " } else { " " }) + fields.nest(INDENT);
    }
    if !constructor.doc.is_empty() {
        let doc = doc_comment(&constructor.doc, INDENT as usize);
        let lines = doc.lines().map(|line| page.text(line.to_owned()));
        let doc = page.intersperse(lines, page.hardline());
        // Under the last constructor, the blank line after the type keeps the comment with it.
        case = case.append(page.text("\n  ").flat_alt(" ").append(doc).group());
    }
    page.hardline().append(case)
}

/// The type of several values: `(a, b)`, or the paper's `a * b`.
fn product<'a>(
    page: &'a Page<'a>,
    semantics: &Semantics,
    style: &Style,
    types: &[TypeId],
) -> Doc<'a> {
    let mut names = type_names(semantics, types, true);
    let Some(last) = names.pop() else {
        return page.text(if style.is_paper { style.unit } else { "()" });
    };
    let separator = if style.is_paper { " *" } else { "," };
    let names = names.into_iter().map(|name| name + separator).chain([last]);
    let product = layout::fill(page, names.map(|name| page.text(name))).nest(INDENT);
    if style.is_paper || types.len() == 1 { product } else { product.parens() }
}

fn function(semantics: &Semantics, style: &Style, id: FunctionId) -> Option<String> {
    let (page, function) = (&Page::new(), &semantics.functions[id]);
    let printer = Printer {
        page,
        semantics,
        function,
        variables: &Variables::new(function, &style.function_names),
        file: Some((style, id)),
    };
    let result = product(page, semantics, style, &function.results);
    let head = |keyword| page.text(keyword).append(&function.name);
    let body = |skeleton| printer.skeleton(skeleton, Expected::Results);
    let declaration = match (&function.body, printer.rules()) {
        (Body::Primitive(_), _) => return None,
        (Body::Unspecified, _) if function.builtin().is_some() => return None,
        (Body::Unspecified, _) if is_constant(function) => head("val ").append(" : ") + result,
        (Body::Unspecified, _) => {
            let parameters = product(page, semantics, style, &function.parameter_types());
            layout::hang(head("val ") + parameters.enclose(" : ", " ->"), result)
        }
        (_, Some((subject, rules))) => (head("hook ") + printer.parameters(" : ", false))
            .append(printer.variable(subject).enclose(" matching ", " : "))
            .append(result.append(" ="))
            .append(printer.arms(rules, Expected::Results)),
        (Body::Parameter(default), _) => {
            layout::hang(head("#parameter ") + result.enclose(" : ", " ="), body(default))
        }
        (Body::Skeleton(_) | Body::Any, _) => {
            let mut head = head("val ");
            if !is_constant(function) {
                head += printer.parameters(": ", function.parameters.len() > 1);
            }
            let any = || result.clone().enclose("let any : ", " in any");
            let body = function.skeleton().map_or_else(any, body);
            let result = result.enclose(": ", " =");
            layout::hang(layout::hang(head, result), body)
        }
    };
    Some(doc_above(&function.doc) + &layout::render(declaration, WIDTH))
}

impl<'a> Printer<'a> {
    fn parameters(self, colon: &'a str, each_in_parentheses: bool) -> Doc<'a> {
        let parameters = self.function.parameters.iter().map(|&parameter| {
            let ty = self.ty(self.function.variables[parameter].ty);
            let typed = self.variable(parameter).append(colon).append(ty);
            if each_in_parentheses { typed.parens() } else { typed }
        });
        self.commas(parameters.collect()).nest(INDENT).enclose(" (", ")")
    }

    /// The matched parameter and the rules, if the function can be written as a hook.
    fn rules(self) -> Option<(VariableId, &'a [Arm])> {
        let (body, &subject) = (self.function.skeleton()?, self.function.parameters.last()?);
        let Action::Match(subjects, arms) = &body.last.action else {
            return None;
        };
        let mut constructors = HashSet::new();
        let is_rule = |arm: &Arm| {
            let mut reads_subject = false;
            arm.body.visit(&mut |element| {
                for term in element.action.terms() {
                    term.visit_variables(&mut |variable| reads_subject |= variable == subject);
                }
            });
            !reads_subject
                && matches!(arm.patterns[..], [Pattern::Construct(id, _)] if constructors.insert(id))
        };
        let shape = self.semantics.shape_of(self.function.variables[subject].ty);
        let is_hook = self.function.form == Form::Hook
            && !matches!(shape, None | Some(Shape::Tuple | Shape::Record(_) | Shape::List))
            && body.bindings.is_empty()
            && *subjects == [Term::Variable(subject)]
            && arms.iter().all(is_rule);
        is_hook.then_some((subject, arms))
    }
}
