//! What a constructor's text is like, as far as is known without printing it.

use skel_runtime::text::grammar::{Item, Meaning, Production};
use skel_runtime::text::{Kind, Schema, Shape, Syntax};

pub(super) struct Look {
    /// About the fewest bytes that it prints besides its fields, and at least one.
    pub width: usize,
    /// For each field, whether the notations always leave it out.
    pub hides: Vec<bool>,
    /// Whether it prints as nothing.
    pub is_blank: bool,
}

pub(super) fn looks(schema: &Schema, syntax: Syntax) -> Vec<Look> {
    let mut looks = Vec::from_iter(schema.constructors.iter().map(|constructor| Look {
        width: match schema.kind(constructor.owner) {
            Kind::Variant(Shape::Plain | Shape::Closure, _) => constructor.label.len().max(1),
            _ => 2,
        },
        hides: vec![false; constructor.fields.len()],
        is_blank: false,
    }));
    if syntax == Syntax::Constructors {
        return looks;
    }
    let grammar = &schema.grammar;
    let principal = schema.types.iter().filter_map(|ty| ty.notation);
    for &id in principal.flat_map(|notation| &grammar.notation(notation).productions) {
        if let Meaning::Construct(constructor, fields) = &grammar.production(id).meaning
            && fields.iter().all(|field| always_fits(schema, field))
        {
            let look = &mut looks[*constructor as usize];
            look.hides.fill(true);
            look.is_blank |= grammar.production(id).items.is_empty();
        }
    }
    for production in &grammar.productions {
        learn(&production.meaning, width(production), &mut looks);
    }
    looks
}

fn always_fits(schema: &Schema, meaning: &Meaning) -> bool {
    match meaning {
        Meaning::Hole(_) | Meaning::Any => true,
        Meaning::Construct(constructor, fields) => {
            let kind = schema.kind(schema.constructor(*constructor).owner);
            matches!(kind, Kind::Variant(_, all) if all.len() == 1)
                && fields.iter().all(|field| always_fits(schema, field))
        }
        Meaning::Int(_) | Meaning::String(_) => false,
    }
}

fn learn(meaning: &Meaning, width: usize, looks: &mut [Look]) {
    let Meaning::Construct(constructor, fields) = meaning else {
        return;
    };
    let look = &mut looks[*constructor as usize];
    look.width = look.width.min(width.max(1));
    for (hides, field) in look.hides.iter_mut().zip(fields) {
        *hides &= *field == Meaning::Any;
    }
    fields.iter().for_each(|field| learn(field, 1, looks));
}

fn width(production: &Production) -> usize {
    let tokens = production.items.iter().map(|item| match item {
        Item::Token(token) => token.text.len(),
        Item::Hole(_) => 0,
    });
    tokens.sum()
}
