//! Random programs in which a few processes do all that processes can to each other.

use fastrand::Rng;

/// Each process first receives the tuple of all pids. Every program ends, since every wait does.
pub fn program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let count = random.usize(2..5);
    let mut child = |_| {
        let deeds = deeds(&mut random, count);
        format!("@spawn(fun () -> receive <{{'all', All}}> when 'true' -> {deeds} after 50 -> 0)")
    };
    let children: Vec<_> = (1..count).map(&mut child).collect();
    let told: String = (2..=count)
        .map(|it| format!("do @!(@element({it}, All), {{'all', All}}) "))
        .collect();
    format!(
        "do @process_flag('trap_exit', 'true') let <All> = {{@self(), {}}} in {told} do {} \
         receive after 2000 -> @process_info(@self(), 'messages')",
        children.join(", "),
        deeds(&mut random, count)
    )
}

fn deeds(random: &mut Rng, count: usize) -> String {
    let mut deed = |number| {
        let pid = format!("@element({}, All)", random.usize(1..=count));
        let reason = random.choice(["'normal'", "'kill'", "'boom'"]).unwrap();
        let wait = random.u8(..4);
        match random.u8(..16) {
            0..4 => format!("@!({pid}, {number})"),
            4 | 5 => format!("receive <M> when 'true' -> M after {wait} -> 'late'"),
            6 => format!("receive <{wait}> when 'true' -> 'got' after {wait} -> 'late'"),
            7 => format!("@link({pid})"),
            8 => format!("@unlink({pid})"),
            9 => format!("@exit({pid}, {reason})"),
            10 => format!("@monitor('process', {pid})"),
            11 => format!("@demonitor(@monitor('process', {pid}), ['flush'])"),
            12 => format!("@process_flag('trap_exit', '{}')", random.bool()),
            13 => format!("@send_after({wait}, {pid}, 'ring')"),
            14 => format!("@process_info({pid}, ['links', 'messages', 'status', 'reductions'])"),
            _ => format!("do @register('name', {pid}) @spawn_link(fun () -> @exit({reason}))"),
        }
    };
    let deeds: String = (0..8).map(|it| format!("do catch {} ", deed(it))).collect();
    deeds + "'done'"
}
