//! Turing machines as λ-terms, against running them directly.

use super::{refusal, run};
use fastrand::Rng;
use std::collections::HashMap;

const PARITY: &str = include_str!("../../../semantics/lambda/programs/parity.tm");
const LENGTH: &str = include_str!("../../../semantics/lambda/programs/length.tm");
const PALINDROME: &str = include_str!("../../../semantics/lambda/programs/palindrome.tm");

#[derive(Clone, Copy)]
enum Action {
    Halt(&'static str),
    /// A state, a symbol to write, and the moves of the input head and the work head.
    Go(u8, char, i64, i64),
}

/// An action for each state, input symbol and work symbol. The first state is 0.
struct Machine(Vec<((u8, char, char), Action)>);

impl Machine {
    fn random(random: &mut Rng) -> Machine {
        let states = random.u8(1..6);
        let mut rules = Vec::new();
        for state in 0..states {
            for (input, moves) in [('0', -1..=1), ('1', -1..=1), ('L', 0..=1), ('R', -1..=0)] {
                for work in ['0', '1', '_'] {
                    let action = match random.u8(..24) {
                        0 => Action::Halt("accept"),
                        1 => Action::Halt("reject"),
                        _ => Action::Go(
                            random.u8(..states),
                            random.choice(['0', '1', '_']).unwrap(),
                            random.i64(moves.clone()),
                            random.i64(-1..=1),
                        ),
                    };
                    rules.push(((state, input, work), action));
                }
            }
        }
        Machine(rules)
    }

    /// The answer, if it comes after 5 to 60 steps.
    fn simulate(&self, bits: &str) -> Option<&'static str> {
        let rules: HashMap<_, _> = self.0.iter().copied().collect();
        let input: Vec<char> = format!("L{bits}R").chars().collect();
        let (mut state, mut input_head, mut work_head, mut tape) = (0, 0, 0, HashMap::new());
        for step in 0..=60 {
            let cell = tape.entry(work_head).or_insert('_');
            match rules[&(state, input[input_head as usize], *cell)] {
                Action::Halt(answer) => return (step >= 5).then_some(answer),
                Action::Go(next, written, input_move, work_move) => {
                    (state, *cell) = (next, written);
                    input_head += input_move;
                    work_head += work_move;
                }
            }
        }
        None
    }

    fn program(&self, bits: &str) -> String {
        let direction = |step: i64| ["left", "stay", "right"][(step + 1) as usize];
        let rules = self.0.iter().map(|&((state, input, work), action)| match action {
            Action::Halt(answer) => format!("q{state} {input} {work} -> {answer}\n"),
            Action::Go(next, written, input_move, work_move) => format!(
                "q{state} {input} {work} -> q{next} {written} {} {}\n",
                direction(input_move),
                direction(work_move)
            ),
        });
        format!("start q0\n{}input \"{bits}\"", rules.collect::<String>())
    }
}

fn random_bits(random: &mut Rng) -> String {
    (0..random.usize(..8)).map(|_| random.char('0'..='1')).collect()
}

/// A sample machine on another input.
fn with_input(sample: &str, bits: &str) -> String {
    let (machine, _) = sample.rsplit_once("input \"").unwrap();
    format!("{machine}input \"{bits}\"")
}

/// A peak on `1010…`, at lengths 4, 8, 16, 32 and 64.
fn peaks(sample: &str, peak: &str) -> [u64; 5] {
    [2, 4, 8, 16, 32]
        .map(|pairs| run("turing", &with_input(sample, &"10".repeat(pairs))).figure(peak))
}

#[test]
fn random_machines_give_the_answer_of_direct_simulation() {
    let mut random = Rng::with_seed(1);
    let halting = std::iter::repeat_with(|| {
        let (machine, bits) = (Machine::random(&mut random), random_bits(&mut random));
        Some((machine.program(&bits), machine.simulate(&bits)?))
    });
    for (program, answer) in halting.flatten().take(40) {
        assert_eq!(run("turing", &program).result, answer, "{program}");
    }
}

#[test]
fn the_samples_decide_what_they_say() {
    let mut random = Rng::with_seed(2);
    for bits in std::iter::repeat_with(|| random_bits(&mut random)).take(12) {
        for (sample, accepted) in [
            (PARITY, bits.matches('1').count() % 2 == 0),
            (LENGTH, bits.len() % 2 == 0),
            (PALINDROME, bits.chars().eq(bits.chars().rev())),
        ] {
            let answer = run("turing", &with_input(sample, &bits)).result;
            assert_eq!(answer, if accepted { "accept" } else { "reject" }, "{sample} on {bits}");
        }
    }
}

#[test]
fn doubling_the_input_of_the_parity_machine_adds_constant_space() {
    assert_eq!(peaks(PARITY, "closures"), [27, 31, 35, 39, 43]);
    let bits = peaks(PARITY, "bits");
    // Linear growth would double this difference each time.
    let mut more = bits.windows(2).map(|pair| pair[1] - pair[0]);
    assert!(more.all(|more| (90..=100).contains(&more)), "{bits:?}");
}

#[test]
fn a_bad_machine_is_refused_with_the_reason() {
    let refusals = [
        "start q  q * * -> p * stay stay  input \"\"",
        "start p  q * * -> accept  input \"\"",
        "start q  q * * -> accept  q 1 _ -> reject  input \"\"",
        "start q  q L * -> q 1 right stay  input \"0\"",
        "start q  q * * -> q * right stay  input \"0\"",
        "start q  q * * -> accept  input \"012\"",
    ]
    .map(|program| refusal("turing", program));
    insta::assert_snapshot!(refusals.concat(), @r"
    error: the state `p` has no rule
    error: the state `p` has no rule
    error: the rule for `q 1 _` never applies: earlier rules cover it
    error: the machine reaches `q 0 1`, which no rule covers
    error: the machine reaches `q R _`, where its rule moves off the input
    error: a string of bits holds only 0 and 1, but this one has `2`
    ");
}
