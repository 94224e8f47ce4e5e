//! The names that `#rule` gives to parts of the text.

use super::{Sources, Span};

/// The name of the rules that go through a region of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleName {
    pub name: String,
    /// An arm with its pattern, an alternative, or a whole declaration.
    pub region: Span,
}

/// Two regions are nested or apart. They are in the order of the text, each with the position of
/// the one around it.
#[derive(Clone, Debug, Default)]
pub(crate) struct RuleNames(Vec<(RuleName, Option<usize>)>);

impl Sources {
    /// The names whose regions hold `span`, the innermost first.
    pub fn rule_names(&self, span: Span) -> impl Iterator<Item = &RuleName> {
        self.rule_names.around(span).map(|position| &self.rule_names.0[position].0)
    }
}

impl RuleNames {
    pub fn new(mut names: Vec<RuleName>) -> Self {
        names.sort_by_key(|it| (it.region.file, it.region.start, std::cmp::Reverse(it.region.end)));
        let mut table = RuleNames::default();
        for name in names {
            let outer = table.around(name.region).next();
            table.0.push((name, outer));
        }
        table
    }

    fn around(&self, span: Span) -> impl Iterator<Item = usize> {
        let start = |span: Span| (span.file, span.start);
        let earlier = self.0.partition_point(|(name, _)| start(name.region) <= start(span));
        std::iter::successors(earlier.checked_sub(1), |&position| self.0[position].1)
            .filter(move |&position| self.0[position].0.region.holds(span))
    }
}
