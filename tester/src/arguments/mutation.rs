//! Small changes to an argument that was worth keeping. What a change leaves open is decided by
//! the next run, which tends to make it fit its surroundings.

use fastrand::Rng;

use super::sketch::{Head, Part, Sketch};
use super::sorts::{SortId, Sorts};

/// `sketch` with one change, which may take a part from `donor`.
pub(crate) fn mutant(sorts: &Sorts, sketch: &Sketch, donor: &Sketch, rng: &mut Rng) -> Sketch {
    let last = sketch.parts().len() - 1;
    // A whole argument is the part most worth putting inside something new.
    let position = match rng.u8(..8) {
        _ if last == 0 => 0,
        0 => rng.choice(Vec::from_iter(sketch.fields(0))).unwrap_or(0),
        _ => rng.usize(1..=last),
    };
    let sort = sketch.parts()[position].sort;
    let grafted = |from: &Sketch, within: usize, rng: &mut Rng| {
        Some(sketch.with(position, some_part(from, within, sort, rng)?))
    };
    let changed = match rng.u8(..12) {
        0 | 1 => grafted(donor, 0, rng),
        2 => grafted(sketch, 0, rng),
        3 => grafted(sketch, position, rng),
        4..7 => rebuilt(sorts, sketch, position, vec![position], donor, rng),
        7 | 8 => rebuilt(sorts, sketch, position, sketch.fields(position).collect(), donor, rng),
        _ => None,
    };
    changed.unwrap_or_else(|| sketch.with_head(position, small_hole(rng)))
}

/// Gives the part at `position` another form, whose fields are those of `kept` that fit.
fn rebuilt(
    sorts: &Sorts,
    sketch: &Sketch,
    position: usize,
    mut kept: Vec<usize>,
    donor: &Sketch,
    rng: &mut Rng,
) -> Option<Sketch> {
    let sort = sketch.parts()[position].sort;
    let is_kept = |field: SortId| kept.iter().any(|&it| sketch.parts()[it].sort == field);
    let forms = sorts[sort].forms.iter().enumerate();
    let forms = forms.filter(|(_, form)| form.fields.iter().any(|field| is_kept(field.sort)));
    let (number, form) = rng.choice(Vec::from_iter(forms))?;
    let mut order = Vec::from_iter(0..form.fields.len());
    if kept.len() == 1 || rng.bool() {
        rng.shuffle(&mut order);
    }
    let mut fillings = vec![None; order.len()];
    for field in order {
        let fits = |&it: &usize| sketch.parts()[it].sort == form.fields[field].sort;
        fillings[field] = kept.iter().position(fits).map(|it| sketch.under(kept.remove(it)));
    }
    let mut new = Sketch::default();
    new.push(sort, Head::Form(number), |new| {
        for (field, filling) in form.fields.iter().zip(fillings) {
            let borrowed = || rng.bool().then(|| some_part(donor, 0, field.sort, rng))?;
            match filling.or_else(borrowed) {
                Some(whole) => new.extend(whole),
                None => new.push(field.sort, small_hole(rng), |_| {}),
            }
        }
    });
    Some(sketch.with(position, new.parts()))
}

/// A part of this sort strictly under the one at `within`.
fn some_part<'a>(
    sketch: &'a Sketch,
    within: usize,
    sort: SortId,
    rng: &mut Rng,
) -> Option<&'a [Part]> {
    let mut fitting = sketch.extent(within).skip(1).filter(|&it| sketch.parts()[it].sort == sort);
    let chosen = rng.choice(0..fitting.clone().count())?;
    Some(sketch.under(fitting.nth(chosen)?))
}

fn small_hole(rng: &mut Rng) -> Head {
    Head::Open([0, 0, 0, 1, 1, 2, 3, 5][rng.usize(..8)])
}
