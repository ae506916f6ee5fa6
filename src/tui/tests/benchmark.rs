//! What a key costs, from its event to the finished frame.

use std::time::Instant;

use super::*;

/// How many times a key is pressed, as when it is held down.
const PRESSES: u32 = 1000;
const DEEP_INTO_A_RUN: &str = "goto 50000000";

/// Under `size` frames, it passes a list of `size` elements round for ever.
fn spinning(size: usize) -> Session {
    let text = format!(
        "letrec 'spin'/1 = fun (L) -> apply 'spin'/1(L)
            'down'/2 = fun (N, L) -> case N of
              <0> when 'true' -> apply 'spin'/1(L)
              <_> when 'true' -> [N|apply 'down'/2(call 'erlang':'-'(N, 1), L)] end
        in apply 'down'/2({size}, call 'lists':'seq'(1, {size}))"
    );
    let mut session = Session::new(program("spin.core", &text), LARGE);
    session.commands(&["break spin/1", "continue", "step 200"]);
    session.shows("[1, 2, 3, ");
    session
}

/// Prints the mean, which includes the rare press that has to replay part of the run.
fn hold(name: &str, session: &mut Session, key: &str) {
    let (event, from) = (events(key).remove(0), session.steps()[0]);
    session.with(|app| {
        let start = Instant::now();
        for _ in 0..PRESSES {
            app.handle(event.clone());
            app.draw().unwrap();
        }
        println!("{name}\t{}", (start.elapsed() / PRESSES).as_micros());
    });
    assert_eq!(session.steps()[0].abs_diff(from), u64::from(PRESSES));
}

#[test]
#[ignore = "a benchmark"]
fn bench_step_and_redraw() {
    // The test runner may have begun this line.
    println!();
    hold("step_ten", &mut spinning(10), "→");
    hold("step_million", &mut spinning(1_000_000), "→");
    let mut session = Session::new(sample("endless"), LARGE);
    for (name, key) in [("back_long_run", "←"), ("forward_long_run", "→")] {
        hold(name, session.commands(&[DEEP_INTO_A_RUN]), key);
    }
}
