//! Where a run is: all that backtracking puts back.
//!
//! A small-step run keeps the terms around the call in progress on its stack. The tracer keeps them
//! too, and plugs them together only for a row that is shown, so other steps cost next to nothing.

use skel_lang::RuleName;
use skel_lang::core::FunctionId;
use skel_lang::interpreter::Sample;
use skel_runtime::{Int, Shared};

/// The most calls around a step that its configuration shows.
const DEEPEST_CONTEXT: usize = 200;

#[derive(Clone, Default)]
pub struct Position<'a> {
    /// The steps or calls so far.
    pub number: u64,
    /// That of the outermost call, in a run by steps.
    pub procedure: Option<FunctionId>,
    /// The open calls of a big-step derivation.
    pub depth: usize,
    /// What the source calls the rule in progress, as far as it has got.
    pub name: Option<&'a RuleName>,
    pub context: Context,
    /// The configuration and the counts that the next step starts from, if that is to be shown.
    pub previous: Option<(Context, Sample, Vec<Int>)>,
}

/// The configurations around the call in progress, from the innermost.
pub type Context = Option<Shared<Frame>>;

pub struct Frame {
    /// The probe that says where its holes are.
    probe: u32,
    configuration: Sample,
    /// The step after which it was entered.
    number: u64,
    /// Counted from 1 at the outermost.
    depth: usize,
    outer: Context,
}

/// A configuration as it is shown.
pub struct Whole {
    pub configuration: Sample,
    /// The same before the latest step.
    pub earlier: Option<Sample>,
    /// How many calls around it are left out.
    pub hidden: usize,
}

impl Position<'_> {
    pub fn enter(&mut self, probe: u32, configuration: Sample) {
        let (outer, number) = (self.context.take(), self.number);
        let depth = depth(&outer) + 1;
        self.context = Some(Shared::new(Frame { probe, configuration, number, depth, outer }));
    }

    pub fn leave(&mut self) {
        self.context = self.context.take().and_then(|frame| frame.outer.clone());
    }

    pub fn around<'h>(&self, inner: &Sample, holes: impl Fn(u32) -> &'h [Vec<usize>]) -> Whole {
        let hidden = depth(&self.context).saturating_sub(DEEPEST_CONTEXT);
        let plug = |context: &Context, inner: &Sample| {
            frames(context, hidden).fold(inner.clone(), |part, frame| {
                let mut whole = frame.configuration.clone();
                whole.plug(holes(frame.probe), part);
                whole
            })
        };
        let earlier = self.previous.as_ref().map(|(context, inner, _)| {
            match frames(&self.context, hidden).last() {
                Some(outermost) if outermost.number + 1 == self.number => {
                    outermost.configuration.clone()
                }
                _ => plug(context, inner),
            }
        });
        Whole { configuration: plug(&self.context, inner), earlier, hidden }
    }
}

fn frames(context: &Context, hidden: usize) -> impl Iterator<Item = &Frame> {
    std::iter::successors(context.as_deref(), |frame| frame.outer.as_deref())
        .take_while(move |frame| frame.depth > hidden)
}

fn depth(context: &Context) -> usize {
    context.as_ref().map_or(0, |frame| frame.depth)
}
