//! Finds the function types whose values can come from outside the semantics.

use super::{Lowered, Lowerer};
use crate::front::typed::{Head, Ty};

/// Which way a value crosses the border of the semantics.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    In,
    Out,
}

impl Direction {
    fn reversed(self) -> Self {
        match self {
            Direction::In => Direction::Out,
            Direction::Out => Direction::In,
        }
    }
}

impl Lowerer<'_> {
    /// Lets values of `ty` cross, with all that they hold. The arguments of a function cross the
    /// other way.
    pub(super) fn flow(&mut self, ty: Ty, direction: Direction) -> Lowered<()> {
        let mut crossing = vec![(ty, direction)];
        while let Some((ty, direction)) = crossing.pop() {
            if !self.flows.insert((ty, direction)) {
                continue;
            }
            if self.types.head(ty) == Head::Function {
                if direction == Direction::In {
                    self.add_opaque_case(ty)?;
                }
                let parts = self.types.parts(ty);
                crossing.extend([(parts[1], direction), (parts[0], direction.reversed())]);
                continue;
            }
            // Making the type counts it against the limit on growth.
            if self.declaration(ty).is_some() {
                self.type_id(ty)?;
            }
            let members = self.member_slots(ty)?.into_iter().rev();
            crossing.extend(members.map(|member| (member.ty, direction)));
        }
        Ok(())
    }
}
