//! The meter under the smallest engine that can exercise it.

use std::sync::atomic::AtomicBool;

use super::*;
use crate::primitives;

#[derive(Clone, Copy)]
enum Goal {
    Diverge,
    /// Has infinitely many alternatives, none of which ends.
    Branch,
    /// A choice of two alternatives that both go on.
    Harmless,
    /// A choice whose first alternative is this goal, and whose second goes on.
    Avoid(&'static Goal),
    Fail,
}

/// Solves the goals in turn, and halts at the first solution.
fn solve(meter: &mut Meter, goals: &[Goal]) -> Option<()> {
    meter.call()?;
    let Some((goal, rest)) = goals.split_first() else {
        return meter.halt(Halt::Enough);
    };
    let (first, second) = match goal {
        Goal::Diverge => return solve(meter, goals),
        Goal::Fail => return None,
        Goal::Branch => (goals, goals),
        Goal::Harmless => (rest, rest),
        Goal::Avoid(goal) => (std::slice::from_ref(*goal), rest),
    };
    let choice = meter.choice();
    solve(meter, first);
    meter.retry(&choice, true)?;
    meter.count_one(0);
    solve(meter, second)
}

fn meter(change: impl FnOnce(&mut Settings)) -> Meter {
    let mut settings = Settings::default();
    change(&mut settings);
    Meter::new(1, 1, settings)
}

/// How the search ended, and how many second alternatives its last path took.
fn outcome(search: Search, goals: &[Goal]) -> (Option<Halt>, String) {
    let mut meter = meter(|settings| (settings.search, settings.fuel) = (search, Some(2_000_000)));
    meter.search(|meter| _ = solve(meter, goals));
    (meter.halted().cloned(), meter.counts()[0].to_string())
}

#[test]
fn a_fair_search_finds_what_divergence_hides() {
    let found = |count: &str| (Some(Halt::Enough), count.to_owned());
    let trap = Goal::Avoid(&Goal::Branch);
    assert_eq!(outcome(Search::Depth, &[trap]).0, Some(Halt::Fuel));
    assert_eq!(outcome(Search::Fair, &[trap]), found("1"));
    assert_eq!(outcome(Search::Fair, &[Goal::Harmless; 3000]), found("0"));
    assert_eq!(outcome(Search::Fair, &[Goal::Avoid(&Goal::Diverge); 100]), found("100"));
    let late_trap = [&[Goal::Harmless; 100][..], &[trap]].concat();
    assert_eq!(outcome(Search::Fair, &late_trap).0, Some(Halt::Enough));
}

#[test]
fn a_fair_search_of_a_finite_tree_ends() {
    let goals = [&[Goal::Harmless; 12][..], &[Goal::Fail]].concat();
    assert_eq!(outcome(Search::Fair, &goals).0, None);
    assert_eq!(outcome(Search::Fair, &[Goal::Diverge]).0, Some(Halt::Fuel));
}

#[test]
fn fuel_is_exact_for_calls_and_for_steps_and_measures_use_none() {
    for (search, fuel) in [(Search::Depth, 0), (Search::Depth, 5000), (Search::Fair, 700)] {
        for (work, other) in
            [[Meter::call, Meter::step], [Meter::step, Meter::call]].map(Into::into)
        {
            let mut meter =
                meter(|settings| (settings.search, settings.fuel) = (search, Some(fuel)));
            let mut done = 0;
            meter.search(|meter| {
                let other: fn(&mut Meter) -> Option<()> = other;
                (0..fuel / 4).for_each(|_| other(meter).unwrap());
                while work(meter).is_some() {
                    done += 1;
                    let measure = meter.begin_measure();
                    (0..3).for_each(|_| work(meter).unwrap());
                    meter.end_measure(measure, 0, None).unwrap();
                }
            });
            assert_eq!((done, meter.halted()), (fuel, Some(&Halt::Fuel)));
        }
    }
}

#[test]
fn backtracking_restores_counts_peaks_and_steps() {
    let mut meter = meter(|settings| settings.peaks = true);
    let record = |meter: &mut Meter, amount: u64| {
        meter.count(0, &amount.into());
        meter.step().unwrap();
        let measure = meter.begin_measure();
        meter.count_one(0);
        meter.end_measure(measure, 0, Some(amount.into())).unwrap();
        format!("{:?} {:?} {}", meter.counts(), meter.peaks(), meter.steps())
    };
    record(&mut meter, 5);
    let choice = meter.choice();
    assert_eq!(record(&mut meter, u64::MAX), "[18446744073709551620] [18446744073709551615] 2");
    meter.retry(&choice, true).unwrap();
    assert_eq!(record(&mut meter, 2), "[7] [5] 2");
}

#[test]
fn endless_recursion_and_huge_values_meet_the_memory_limit() {
    fn recurse(meter: &mut Meter) -> Option<u64> {
        meter.tick()?;
        Some(std::hint::black_box(recurse(meter))? + 1)
    }
    let runs: [fn(&mut Meter); 2] = [
        |meter| _ = recurse(meter),
        |meter| _ = primitives::int_shift_left(meter, &Int::ONE, &u64::MAX.into()),
    ];
    for run in runs {
        let mut meter = meter(|settings| settings.memory = 64 << 20);
        meter.search(run);
        assert_eq!(meter.halted(), Some(&Halt::Memory));
    }
}

#[test]
fn an_interrupt_keeps_the_counts_so_far() {
    static FLAG: AtomicBool = AtomicBool::new(false);
    let mut meter = meter(|settings| settings.interrupt = Some(&FLAG));
    meter.on_progress(|_| FLAG.store(true, std::sync::atomic::Ordering::Relaxed));
    let choice = meter.choice();
    while meter.call().is_some() {
        meter.count_one(0);
    }
    assert_eq!(meter.retry(&choice, true), None);
    assert_eq!(meter.halted(), Some(&Halt::Interrupted));
    assert!(meter.counts()[0] > Int::ZERO);
}

#[test]
fn a_search_that_outgrows_its_stack_starts_again_unseen() {
    fn descend(meter: &mut Meter, depth: u32) -> Option<u64> {
        meter.call()?;
        if depth.is_multiple_of(50_000) {
            primitives::print(meter, &format!("{depth} ").into())?;
        }
        match depth {
            0 => Some(meter.fresh()),
            _ => Some(std::hint::black_box(descend(meter, depth - 1))? + 1),
        }
    }
    let mut meter = meter(|settings| settings.fuel = Some(200_001));
    let mut results = Vec::new();
    meter.search_from(1 << 20, &mut |meter| {
        meter.fresh();
        results.push(descend(meter, 200_000));
    });
    assert!(results.len() > 1);
    assert_eq!((results.pop(), meter.halted()), (Some(Some(200_001)), None));
    assert_eq!(meter.output().standard, "200000 150000 100000 50000 0 ");
}

#[test]
fn output_is_settled_when_its_last_choice_closes() {
    let mut meter = meter(|_| ());
    let print = |meter: &mut Meter, text: &str| primitives::print(meter, &text.into()).unwrap();
    print(&mut meter, "a");
    let choice = meter.choice();
    print(&mut meter, "b");
    assert_eq!(meter.output().standard, "ab");
    assert_eq!(meter.take_output().standard, "a");
    meter.retry(&choice, true).unwrap();
    print(&mut meter, "c");
    assert_eq!(meter.take_output().standard, "");
    drop(choice);
    assert_eq!(meter.take_output().standard, "c");
}
