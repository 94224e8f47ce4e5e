//! Notations in core, where a production's meaning is a term over its holes.

use super::types::Slot;
use super::{Lowered, Lowerer};
use crate::Diagnostic;
use crate::core::{self, IndexVec, ProgramSyntax, Term, Variable, VariableId};
use crate::front::typed::{Pattern, Production, Ty};

type Holes = IndexVec<VariableId, Variable>;

impl Lowerer<'_> {
    pub(super) fn syntax(&mut self) -> Lowered<ProgramSyntax> {
        let program = self.program;
        let mut notations = IndexVec::new();
        for notation in &program.notations {
            self.place = notation.span;
            let ty = self.ground(notation.ty, &[])?;
            let productions = notation.productions.iter().map(|each| self.production(each, ty));
            notations.push(core::Notation {
                name: notation.name.clone(),
                productions: productions.collect::<Lowered<_>>()?,
                ty: self.type_id(ty)?,
                principal: notation.principal,
                span: notation.span,
            });
        }
        Ok(ProgramSyntax {
            notations,
            comments: program.comments.clone(),
            open_programs: program.open_programs,
        })
    }

    fn production(&mut self, production: &Production, ty: Ty) -> Lowered<core::Production> {
        self.place = production.span;
        let mut holes = Holes::new();
        for hole in &production.holes {
            let (name, ty) = (hole.name.clone(), self.ground(hole.ty, &[])?);
            holes.push(Variable::new(name, self.type_id(ty)?));
        }
        Ok(core::Production {
            precedence: production.precedence,
            items: production.items.clone(),
            meaning: self.meaning(&production.meaning, Slot::whole(ty), &mut holes)?.remove(0),
            holes,
            span: production.span,
        })
    }

    fn meaning(&mut self, pattern: &Pattern, slot: Slot, holes: &mut Holes) -> Lowered<Vec<Term>> {
        let whole = match pattern {
            // A hole that no item fills: the production prints, and cannot be read.
            Pattern::Wildcard => {
                let hole = |ty| Term::Variable(holes.push(Variable::new("_", ty)));
                return Ok(self.slot_ids(&[slot])?.into_iter().map(hole).collect());
            }
            Pattern::Local(local) if slot.is_spread => {
                let name = &holes[local.index()].name;
                return Err(Diagnostic::error(format!(
                    "the hole `{name}` stands for several fields"
                ))
                .at(self.place, "")
                .note("give each field of the constructor a hole of its own"));
            }
            Pattern::Local(local) => Term::Variable(VariableId::new(local.index())),
            Pattern::Literal(literal) => Term::Literal(literal.clone()),
            Pattern::Construct { position, argument, .. } => {
                let inner = self.member_slot(slot.ty, *position)?;
                let fields = self.meaning(argument, inner, holes)?;
                Term::Construct(self.constructor(slot.ty, *position)?, fields)
            }
            Pattern::Product(parts) => {
                let mut fields = Vec::new();
                for (part, inner) in parts.iter().zip(self.member_slots(slot.ty)?) {
                    fields.extend(self.meaning(part, inner, holes)?);
                }
                if slot.is_spread {
                    return Ok(fields);
                }
                Term::Construct(self.constructor(slot.ty, 0)?, fields)
            }
        };
        Ok(vec![whole])
    }
}
