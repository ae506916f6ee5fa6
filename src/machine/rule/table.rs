//! The table of rules, from which the screen, the commands and the manual take what they say.
//!
//! The schema of a rule for processes shows only the parts that it reads or changes.

use super::{Group, Schema};

pub(super) struct Entry {
    pub name: &'static str,
    pub group: Group,
    pub schema: Schema,
    pub meaning: &'static str,
    pub example: &'static str,
}

macro_rules! rules {
    (@name $rule:ident) => { stringify!($rule) };
    (@name $rule:ident $name:literal) => { $name };
    (@condition) => { None };
    (@condition $condition:literal) => { Some($condition) };
    ($($group:ident { $(
        $rule:ident $(as $name:literal)?: $before:literal => $after:literal
        $(if $condition:literal)?, $meaning:literal,
        example $example:expr;
    )* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Rule { $($($rule,)*)* }

        impl Rule {
            pub const ALL: &[Self] = &[$($(Self::$rule,)*)*];
            /// Those of the machine itself, which come first.
            pub const SEQUENTIAL: &[Self] = Self::ALL.split_at(Self::Seq as usize).0;
        }

        pub(super) const TABLE: &[Entry] = &[$($(Entry {
            name: rules!(@name $rule $($name)?),
            group: Group::$group,
            schema: Schema {
                before: $before,
                after: $after,
                condition: rules!(@condition $($condition)?),
            },
            meaning: $meaning,
            example: $example,
        },)*)*];
    };
}

rules! {
    Descend {
        SConsTail: "⟨K, [e1|e2]⟩" => "⟨[e1|□] :: K, e2⟩",
            "A cons starts with its tail, and its head waits in a new frame.",
            example "['a', 'b']";
        SLet: "⟨K, let <xs> = e1 in e2⟩" => "⟨let <xs> = □ in e2 :: K, e1⟩",
            "A let starts with what it binds, and its body waits in a new frame.",
            example "let <X> = 1 in {X}";
        SSeq: "⟨K, do e1 e2⟩" => "⟨do □ e2 :: K, e1⟩",
            "A do starts with its first part, and the second waits in a new frame.",
            example "do 'first' 'second'";
        SApp: "⟨K, apply e(es)⟩" => "⟨apply □(es) :: K, e⟩",
            "An apply starts with its function, and the arguments wait in a new frame.",
            example "let <F> = fun (X) -> {X} in apply F(1)";
        SCallMod: "⟨K, call em:ef(es)⟩" => "⟨call □:ef(es) :: K, em⟩",
            "A call starts with its module, and the rest waits in a new frame.",
            example "call 'erlang':'+'(1, 2)";
        SPrimOp: "⟨K, primop a(es)⟩" => "⟨primop(a)(□, es) :: K, □⟩",
            "A primop opens a parameter list for its arguments.",
            example "primop 'match_fail'('oops')";
        SVals: "⟨K, <es>⟩" => "⟨values(□, es) :: K, □⟩",
            "A value list opens a parameter list for its elements.",
            example "<1, 2>";
        STuple: "⟨K, {es}⟩" => "⟨tuple(□, es) :: K, □⟩",
            "A tuple opens a parameter list for its elements.",
            example "{1, 2}";
        SMap: "⟨K, ~{ek=>ev, es}~⟩" => "⟨map(□, ev, es) :: K, ek⟩",
            "A map opens a parameter list and starts with its first key.",
            example "~{'a' => 1, 'b' => 2}~";
        SCase: "⟨K, case e of cls end⟩" => "⟨case □ of cls :: K, e⟩",
            "A case starts with what it examines, and its clauses wait in a new frame.",
            example "case 1 of <X> when 'true' -> {X} end";
    }
    Advance {
        SConsHead: "⟨[e1|□] :: K, <v2>⟩" => "⟨[□|v2] :: K, e1⟩",
            "The tail is done, so the frame keeps it and the head comes next.",
            example "['a', 'b']";
        SCallFun: "⟨call □:ef(es) :: K, <vm>⟩" => "⟨call vm:□(es) :: K, ef⟩",
            "The module is known, so the function's name comes next.",
            example "call 'erlang':'+'(1, 2)";
        SCallParam: "⟨call vm:□(es) :: K, <vf>⟩" => "⟨call(vm, vf)(□, es) :: K, □⟩",
            "Module and function are known, so the frame becomes a parameter list.",
            example "call 'erlang':'+'(1, 2)";
        SAppParam: "⟨apply □(es) :: K, <v>⟩" => "⟨app(v)(□, es) :: K, □⟩",
            "The function is known, so the frame becomes a parameter list.",
            example "let <F> = fun (X) -> {X} in apply F(1)";
        SCaseFail: "⟨case □ of ps when g -> b; cls :: K, vs⟩" => "⟨case □ of cls :: K, vs⟩"
            if "ps does not match vs",
            "The first clause's patterns do not match, so that clause is dropped.",
            example "case 1 of <0> when 'true' -> 'zero' <N> when 'true' -> N end";
        SCaseSuccess: "⟨case □ of ps when g -> b; cls :: K, vs⟩"
            => "⟨case vs of ps when □ -> b[σ]; cls :: K, g[σ]⟩" if "ps matches vs with σ",
            "The patterns match, so their variables are bound and the guard comes next.",
            example "case 1 of <X> when 'true' -> {X} end";
        SCaseFalse: "⟨case vs of ps when □ -> b; cls :: K, <'false'>⟩"
            => "⟨case □ of cls :: K, vs⟩",
            "The guard is false, so the same values go on to the next clause.",
            example "case 1 of <X> when 'false' -> 'no' <Y> when 'true' -> 'yes' end";
        SParams0: "⟨id(□, e1, es) :: K, □⟩" => "⟨id(□, es) :: K, e1⟩" if "id is not map",
            "A parameter list hands out its first expression.",
            example "{1, 2}";
        SParams: "⟨id(vs, □, e, es) :: K, <v>⟩" => "⟨id(vs, v, □, es) :: K, e⟩",
            "A parameter list keeps the value and hands out its next expression.",
            example "{'a', 'b', 'c'}";
    }
    Produce {
        PMap0: "⟨K, ~{}~⟩" => "⟨K, <~{}~>⟩",
            "An empty map has nothing to evaluate, so it is a result at once.",
            example "~{}~";
        PFun: "⟨K, fun (xs) -> e⟩" => "⟨K, <clos(∅, xs, e)>⟩",
            "A fun becomes a closure, and its body is left alone.",
            example "fun (X) -> {X}";
        PLetRec: "⟨K, letrec ext in e⟩" => "⟨K, e[σ]⟩" if "σ maps each name of ext to its closure",
            "Each function that a letrec defines is replaced by its closure in the body.",
            example "letrec 'id'/1 = fun (X) -> X in apply 'id'/1(7)";
        PValue: "⟨K, v⟩" => "⟨K, <v>⟩",
            "A value becomes a value sequence of one, which a frame can take.",
            example "42";
        PParams0: "⟨id(□) :: K, □⟩" => "⟨K, eval(id)⟩" if "id is not map",
            "The parameter list is empty, so its operation is carried out at once.",
            example "{}";
        PParams: "⟨id(vs, □) :: K, <v>⟩" => "⟨K, eval(id, vs, v)⟩",
            "The last parameter has its value, so the frame's operation is carried out.",
            example "call 'erlang':'+'(1, 2)";
        PCons: "⟨[□|v2] :: K, <v1>⟩" => "⟨K, <[v1|v2]>⟩",
            "Head and tail are both done, and are joined into a list.",
            example "['a', 'b']";
        PCaseTrue: "⟨case vs of ps when □ -> b; cls :: K, <'true'>⟩" => "⟨K, b⟩",
            "The guard is true, so this clause's body replaces the whole case.",
            example "case 1 of <X> when 'true' -> {X} end";
        PLet: "⟨let <xs> = □ in e :: K, <vs>⟩" => "⟨K, e[xs ↦ vs]⟩" if "vs is as long as xs",
            "The values replace the let's variables in its body.",
            example "let <X> = 1 in {X}";
        PSeq: "⟨do □ e :: K, <v>⟩" => "⟨K, e⟩",
            "The first part's value is thrown away, and the second part comes next.",
            example "do 'first' 'second'";
    }
    Exception {
        ExcCase: "⟨case □ of ∅ :: K, vs⟩" => "⟨K, {'error', 'if_clause', {}}ˣ⟩",
            "No clause is left to try, so the case raises an exception.",
            example "case 1 of <0> when 'true' -> 'zero' end";
        STry: "⟨K, try e1 of <xs> -> e2 catch <c, r, d> -> e3⟩"
            => "⟨try □ of <xs> -> e2 catch <c, r, d> -> e3 :: K, e1⟩",
            "A try pushes a handler and starts with the expression that it protects.",
            example "try 1 of <X> -> {X} catch <C, R, D> -> R";
        PTry: "⟨try □ of <xs> -> e2 catch <c, r, d> -> e3 :: K, <vs>⟩" => "⟨K, e2[xs ↦ vs]⟩"
            if "vs is as long as xs",
            "Nothing was raised, so the handler goes and the of branch gets the values.",
            example "try 1 of <X> -> {X} catch <C, R, D> -> R";
        ExcTry: "⟨try □ of <xs> -> e2 catch <c, r, d> -> e3 :: K, {vc, vr, vd}ˣ⟩"
            => "⟨K, e3[c ↦ vc, r ↦ vr, d ↦ vd]⟩",
            "The handler catches the exception, and the catch branch gets its parts.",
            example "try call 'erlang':'throw'('ball') of <X> -> X catch <C, R, D> -> {C, R}";
        ExcProp: "⟨F :: K, exc⟩" => "⟨K, exc⟩" if "F is no handler",
            "The top frame is no handler, so the exception discards it.",
            example "let <X> = call 'erlang':'throw'('ball') in {X}";
    }
    Extension {
        XCatch: "⟨K, catch e⟩" => "⟨catch □ :: K, e⟩",
            "A catch pushes a handler and starts with the expression that it protects.",
            example "catch 1";
        XCatchValue: "⟨catch □ :: K, <v>⟩" => "⟨K, <v>⟩",
            "Nothing was raised, so the value passes through the catch.",
            example "catch 1";
        XCatchExc: "⟨catch □ :: K, exc⟩" => "⟨K, <caught(exc)>⟩",
            "The catch turns the exception into a value: what was thrown, or an 'EXIT' tuple.",
            example "catch call 'erlang':'throw'('ball')";
        XMapUpdate: "⟨K, ~{es|em}~⟩" => "⟨update(□, es, em) :: K, □⟩",
            "A map update opens a parameter list for its keys and values, and then the map.",
            example "~{'a' => 1|~{}~}~";
        XBinary: "⟨K, #{es}#⟩" => "⟨binary(□, es) :: K, □⟩",
            "A bit string opens a parameter list for each segment's value and size.",
            example "#{#<7>(8, 1, 'integer', ['unsigned', 'big'])}#";
        XRecord: "⟨K, ~#r{es}⟩" => "⟨record(r)(□, es) :: K, □⟩",
            "A native record opens a parameter list for its fields, and then any record that it updates.",
            example "catch ~#'point'{'x' = 1}";
    }
    Process {
        Seq: "(K, r, q, L, t)" => "(K', r', q, L, t)"
            if "⟨K, r⟩ → ⟨K', r'⟩",
            "A process takes a step of the sequential machine, and nothing else changes.",
            example "call 'erlang':'spawn'(fun () -> 'ok')";
        Send: "p ! v" => "<v>"
            if "it emits the message v to p",
            "A send puts the message into the ether, and goes on without waiting.",
            example "do call 'erlang':'!'(call 'erlang':'self'(), 'hi') receive <M> when 'true' \
                -> M after 'infinity' -> 'late'";
        Exit: "exit(p, v)" => "<'true'>"
            if "it emits an exit to p, with the reason v and no link flag",
            "An exit signal is sent to another process, which may die of it.",
            example "call 'erlang':'exit'(call 'erlang':'spawn'(fun () -> primop \
                'recv_wait_timeout'('infinity')), 'stop')";
        Link: "link(p)" => "<'true'>, with p in L"
            if "it emits a link to p",
            "A process links itself to another, and tells it so.",
            example "do call 'erlang':'link'(call 'erlang':'spawn'(fun () -> primop \
                'recv_wait_timeout'('infinity'))) 'linked'";
        Unlink: "unlink(p)" => "<'true'>, without p in L"
            if "it emits an unlink to p",
            "A process takes a link away, and tells the other end so.",
            example "do call 'erlang':'unlink'(call 'erlang':'spawn_link'(fun () -> primop \
                'recv_wait_timeout'('infinity'))) 'unlinked'";
        Dead: "dead(v, p :: ps)" => "dead(v, ps)"
            if "it emits an exit to p, with the reason v and the link flag",
            "A dead process tells one of those that it was linked to.",
            example "do call 'erlang':'process_flag'('trap_exit', 'true') do call \
                'erlang':'spawn_link'(fun () -> 'ok') receive <M> when 'true' -> M after \
                'infinity' -> 'late'";
        Msg: "q" => "q, v"
            if "the message v arrives",
            "A message joins the end of the mailbox, whatever the process is doing.",
            example "do call 'erlang':'!'(call 'erlang':'self'(), 'hi') receive <M> when 'true' \
                -> M after 'infinity' -> 'late'";
        ExitDrop: "(K, r, q, L, t)" => "(K, r, q, L, t)"
            if "an exit arrives that is 'normal' and not trapped, or whose link is gone",
            "An exit signal that means nothing to its receiver is dropped.",
            example "do call 'erlang':'spawn_link'(fun () -> 'ok') primop 'recv_wait_timeout'(1)";
        ExitTerm: "(K, r, q, L, t)" => "dead(v, L)"
            if "an exit arrives that is an unflagged 'kill', or abnormal and not trapped",
            "An exit signal kills the process, and no handler runs.",
            example "do call 'erlang':'spawn_link'(fun () -> call 'erlang':'exit'('boom')) primop \
                'recv_wait_timeout'('infinity')";
        ExitConv: "q" => "q, {'EXIT', p, v}"
            if "an exit from p arrives, and t is 'true'",
            "A process that traps exits gets the exit signal as a message.",
            example "do call 'erlang':'process_flag'('trap_exit', 'true') do call \
                'erlang':'spawn_link'(fun () -> call 'erlang':'exit'('boom')) receive <M> \
                when 'true' -> M after 'infinity' -> 'late'";
        LinkArr: "L" => "p :: L"
            if "a link from p arrives",
            "The other end of a new link takes note of it.",
            example "do call 'erlang':'link'(call 'erlang':'spawn'(fun () -> primop \
                'recv_wait_timeout'('infinity'))) 'linked'";
        UnlinkArr: "p :: L" => "L"
            if "an unlink from p arrives",
            "The other end of a link forgets it.",
            example "do call 'erlang':'unlink'(call 'erlang':'spawn_link'(fun () -> primop \
                'recv_wait_timeout'('infinity'))) 'unlinked'";
        OwnPid as "Self": "self()" => "<p>"
            if "the node holds this process as p",
            "A process does not hold its own pid, so the node supplies it.",
            example "do call 'erlang':'spawn'(fun () -> 'ok') call 'erlang':'self'()";
        Spawn: "spawn(v)" => "<p>"
            if "p is a fresh pid",
            "A new process is made to apply a fun, and the caller gets its pid.",
            example "call 'erlang':'spawn'(fun () -> 'ok')";
        SpawnLink: "spawn_link(v)" => "<p>, with p in L"
            if "p is a fresh pid",
            "A new process is made, linked to the caller from its first moment.",
            example "call 'erlang':'spawn_link'(fun () -> 'ok')";
        Peek: "recv_peek_message()" => "<'true', v>"
            if "v is the message after the cursor",
            "A receive looks at the next message, and leaves it in the mailbox.",
            example "do call 'erlang':'!'(call 'erlang':'self'(), 'hi') receive <M> when 'true' \
                -> M after 'infinity' -> 'late'";
        PeekNone: "recv_peek_message()" => "<'false', []>"
            if "no message is after the cursor",
            "A receive finds no message that it has not yet looked at.",
            example "receive <M> when 'true' -> M after 0 -> 'none'";
        Next: "recv_next()" => "<'ok'>, with the cursor past v"
            if "v is the message after the cursor",
            "No clause takes the message, so the cursor passes it.",
            example "do call 'erlang':'!'(call 'erlang':'self'(), 'hi') receive <'bye'> when \
                'true' -> 'got' after 0 -> 'none'";
        Remove: "remove_message()" => "<'ok'>, without v in q"
            if "v is the message after the cursor",
            "A clause takes the message, and the cursor returns to the front.",
            example "do call 'erlang':'!'(call 'erlang':'self'(), 'hi') receive <M> when 'true' \
                -> M after 'infinity' -> 'late'";
        Wake: "recv_wait_timeout(v)" => "<'false'>"
            if "a message is after the cursor",
            "A message has come, so the receive looks again. Until then no rule applies.",
            example "let <Me> = call 'erlang':'self'() in do call 'erlang':'spawn'(fun () -> call \
                'erlang':'!'(Me, 'hi')) receive <M> when 'true' -> M after 'infinity' -> \
                'late'";
        Timeout: "recv_wait_timeout(0)" => "<'true'>",
            "A timeout of 0 is up at once, and the cursor returns to the front.",
            example "receive <M> when 'true' -> M after 0 -> 'none'";
        TimeoutExc: "recv_wait_timeout(v)" => "{'error', 'timeout_value', vd}ˣ"
            if "v is no timeout",
            "A timeout that is neither 'infinity' nor a number of milliseconds raises.",
            example "primop 'recv_wait_timeout'('soon')";
        Flag: "process_flag('trap_exit', v)" => "<t>, with v as t"
            if "v is a boolean",
            "A process says whether it traps exits, and gets the old setting.",
            example "call 'erlang':'process_flag'('trap_exit', 'true')";
        FlagExc: "process_flag('trap_exit', v)" => "{'error', 'badarg', vd}ˣ"
            if "v is no boolean",
            "The flag takes only a boolean, so the call raises.",
            example "call 'erlang':'process_flag'('trap_exit', 'yes')";
        Term: "(ε, <v>, q, L, t)" => "dead('normal', L)",
            "A process that has its result dies, with the reason 'normal'.",
            example "do call 'erlang':'spawn'(fun () -> 'ok') primop 'recv_wait_timeout'(1)";
        TermExc: "(ε, exc, q, L, t)" => "dead(v, L)"
            if "v is the exit reason of exc",
            "An exception that has left its stack kills the process, and becomes its exit reason.",
            example "do call 'erlang':'spawn'(fun () -> call 'erlang':'exit'('boom')) primop \
                'recv_wait_timeout'(1)";
    }
    Node {
        NSend: "(Δ, p: P)" => "(Δ + s, p: P')"
            if "P → P' emits the signal s",
            "A signal that a process emits joins the queue from it to the receiver.",
            example "do call 'erlang':'!'(call 'erlang':'self'(), 'hi') receive <M> when 'true' \
                -> M after 'infinity' -> 'late'";
        NArrive: "(s + Δ, p: P)" => "(Δ, p: P')"
            if "P → P' by the arrival of s",
            "The first signal of a queue leaves the ether, and its receiver deals with it.",
            example "do call 'erlang':'!'(call 'erlang':'self'(), 'hi') receive <M> when 'true' \
                -> M after 'infinity' -> 'late'";
        NOther: "(Δ, p: P)" => "(Δ, p: P')"
            if "P → P' with no signal",
            "A process takes a step that changes only itself.",
            example "call 'erlang':'process_flag'('trap_exit', 'true')";
        NSpawn: "(Δ, p: P)" => "(Δ, p: P', p2: P2)"
            if "P → P' spawns p2, a pid that occurs nowhere",
            "The new process joins the pool, with an empty mailbox, about to apply its fun.",
            example "call 'erlang':'spawn'(fun () -> 'ok')";
    }
    System {
        XSpawnMonitor: "spawn_monitor(v)" => "<{p, m}>"
            if "p is a fresh pid, and m a fresh monitor",
            "A new process is made, monitored by the caller from its first moment.",
            example "do call 'erlang':'spawn_monitor'(fun () -> 'ok') receive <M> when 'true' -> \
                M after 'infinity' -> 'late'";
        XMonitor: "monitor('process', p)" => "<m>"
            if "it emits the fresh monitor m to p",
            "A process asks to be told when another ends.",
            example "do call 'erlang':'monitor'('process', call 'erlang':'spawn'(fun () -> 'ok')) \
                receive <M> when 'true' -> M after 'infinity' -> 'late'";
        XMonitorArr: "W" => "m :: W"
            if "the monitor m arrives",
            "A process takes note of one more that watches it.",
            example "do call 'erlang':'monitor'('process', call 'erlang':'spawn'(fun () -> 'ok')) \
                receive <M> when 'true' -> M after 'infinity' -> 'late'";
        XDemonitor: "demonitor(m)" => "<'true'>"
            if "it emits the end of m",
            "A process takes back a monitor, so that no 'DOWN' will come.",
            example "do call 'erlang':'demonitor'(call 'erlang':'monitor'('process', call \
                'erlang':'spawn'(fun () -> primop 'recv_wait_timeout'('infinity')))) 'done'";
        XDemonitorArr: "m :: W" => "W"
            if "the end of m arrives",
            "A process forgets one that watched it.",
            example "do call 'erlang':'demonitor'(call 'erlang':'monitor'('process', call \
                'erlang':'spawn'(fun () -> primop 'recv_wait_timeout'('infinity')))) 'done'";
        XDown: "dead(v, m :: W)" => "dead(v, W)"
            if "it emits the reason v to the holder of m",
            "A dead process tells one of those that monitored it, or the heir of one of its tables.",
            example "do call 'erlang':'monitor'('process', call 'erlang':'spawn'(fun () -> 'ok')) \
                receive <M> when 'true' -> M after 'infinity' -> 'late'";
        XDownArr: "q" => "q, {'DOWN', m, 'process', p, v}"
            if "word of p's end arrives, and m is still active",
            "A monitor turns the end of another process into a message.",
            example "do call 'erlang':'monitor'('process', call 'erlang':'spawn'(fun () -> 'ok')) \
                receive <M> when 'true' -> M after 'infinity' -> 'late'";
        XNoProc: "link(p)" => "'noproc'"
            if "p is dead",
            "A link or a monitor finds no process, and comes back with the reason 'noproc'.",
            example "let <P> = call 'erlang':'spawn'(fun () -> 'ok') in do primop \
                'recv_wait_timeout'(1) call 'erlang':'link'(P)";
        XLost: "s + Δ" => "Δ"
            if "the receiver of s is dead, or its alias or monitor has ended",
            "A signal that has nowhere to go vanishes.",
            example "let <P> = call 'erlang':'spawn'(fun () -> 'ok') in do primop \
                'recv_wait_timeout'(1) do call 'erlang':'!'(P, 'hi') 'sent'";
        XAlias: "alias()" => "<m>"
            if "m is a fresh reference",
            "A process opens or closes an alias: an address that it can take back.",
            example "call 'erlang':'unalias'(call 'erlang':'alias'())";
        XName: "register(a, p)" => "<'true'>"
            if "the name a is free, and p has none",
            "A name is given, taken back or looked up, at once and for all processes.",
            example "do call 'erlang':'register'('me', call 'erlang':'self'()) call \
                'erlang':'whereis'('me')";
        XTimer: "send_after(n, p, v)" => "<m>"
            if "m is a fresh timer, due in n milliseconds",
            "A timer is started, read or cancelled.",
            example "do call 'erlang':'send_after'(1000, call 'erlang':'self'(), 'ring') receive \
                <M> when 'true' -> M after 'infinity' -> 'late'";
        XFire: "Δ" => "Δ + v"
            if "a timer with the message v is due",
            "A timer sends its message. If every process waits, time skips to that moment.",
            example "do call 'erlang':'send_after'(1000, call 'erlang':'self'(), 'ring') receive \
                <M> when 'true' -> M after 'infinity' -> 'late'";
        XExpire: "recv_wait_timeout(n)" => "<'true'>"
            if "n milliseconds have passed since the receive first waited",
            "The time is up, and the cursor returns to the front.",
            example "receive <M> when 'true' -> M after 1000 -> 'late'";
        XInfo: "process_info(p, a)" => "<v>"
            if "the caller's signals to p have arrived",
            "A process learns something of another, or of the node.",
            example "call 'erlang':'is_process_alive'(call 'erlang':'spawn'(fun () -> 'ok'))";
        XSet: "group_leader(p2, p)" => "<'true'>"
            if "the caller's signals to p have arrived",
            "A process gets another group leader, or a flag that no rule reads.",
            example "call 'erlang':'process_flag'('priority', 'high')";
        XHibernate: "(K, hibernate(vm, vf, vs), q, L, t)" => "(ε, call vm:vf(vs), q, L, t)"
            if "q is not empty",
            "A process that has slept until a message came starts afresh, with an empty stack.",
            example "do call 'erlang':'!'(call 'erlang':'self'(), 'hi') call \
                'erlang':'hibernate'('erlang', 'abs', [-1])";
        XBadarg: "f(vs)" => "{'error', 'badarg', vd}ˣ"
            if "vs do not suit f",
            "An action on operands that it does not take raises, where the authors' rules are stuck.",
            example "call 'erlang':'!'('nobody', 'hi')";
        XStart: "(Δ, p: P)" => "(Δ, p: P, p2: P2)"
            if "P needs a service or a module that has not started",
            "A new process starts the service, or runs the module's on_load function, while the caller waits.",
            example "do call 'erlang':'link'(call 'erlang':'group_leader'()) 'linked'";
        XStarted: "ready(v)" => "<'ok'>",
            "The service or the module has started, so those who waited for it go on.",
            example "do call 'erlang':'link'(call 'erlang':'group_leader'()) 'linked'";
    }
}
