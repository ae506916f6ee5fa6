//! What OTP's libraries ask of the system around them, answered as by a plain start of the release.

use super::{Answer, Builtin, Fault, World, argument, effect, pure};
use crate::release::{Change, Release};
use crate::term::{Value, limit};

pub(super) const BUILTINS: &[Builtin] = &[
    effect("erlang", "system_info", 1, system_info),
    pure("epp", "default_encoding", 0, |_| Ok(Value::atom("utf8"))),
    pure("file", "native_name_encoding", 0, |_| {
        Ok(Value::atom("utf8"))
    }),
    // The system is built without dynamic tracing.
    pure("erlang", "dt_spread_tag", 1, |args| {
        argument::boolean(&args[0]).map(|_| Value::TRUE)
    }),
    pure("erlang", "dt_restore_tag", 1, |args| {
        argument::require(args[0] == Value::TRUE).map(|()| Value::TRUE)
    }),
    pure("erlang", "dt_put_tag", 1, |_| Ok(Value::atom("undefined"))),
    pure("erlang", "dt_get_tag", 0, |_| Ok(Value::atom("undefined"))),
    pure("erlang", "dt_get_tag_data", 0, |_| {
        Ok(Value::atom("undefined"))
    }),
    pure("erlang", "dt_prepend_vm_tag_data", 1, |args| {
        Ok(args[0].clone())
    }),
    pure("erlang", "dt_append_vm_tag_data", 1, |args| {
        Ok(args[0].clone())
    }),
    pure("error_logger", "warning_map", 0, |_| {
        Ok(Value::atom("warning"))
    }),
    pure("framestep_boot", "is_elixir", 0, |_| {
        Ok(crate::term::elixir::is_spoken().into())
    }),
    pure("os", "type", 0, |_| Ok(os_type())),
    pure("erl_features", "configurable", 0, |_| {
        Ok(atoms(features().map(|feature| &feature.name)))
    }),
    pure("erl_features", "enabled", 0, |_| {
        Ok(atoms(enabled().map(|feature| &feature.name)))
    }),
    pure("erl_features", "keywords", 0, |_| {
        Ok(atoms(enabled().flat_map(|feature| feature.keywords)))
    }),
    pure("erl_features", "keywords", 1, |args| {
        let feature = features().find(|feature| args[0] == Value::atom(feature.name));
        let invalid = || Fault::Error(Value::atom("invalid_feature"));
        Ok(atoms(feature.ok_or_else(invalid)?.keywords.iter()))
    }),
];

struct Feature {
    name: &'static str,
    keywords: &'static [&'static str],
    since: Option<Change>,
    enabled_since: Option<Change>,
}

const FEATURES: &[Feature] = &[
    Feature {
        name: "compr_assign",
        keywords: &[],
        since: Some(Change::ComprehensionAssignment),
        enabled_since: None,
    },
    Feature {
        name: "maybe_expr",
        keywords: &["maybe", "else"],
        since: None,
        enabled_since: Some(Change::MaybeByDefault),
    },
];

fn features() -> impl Iterator<Item = &'static Feature> {
    (FEATURES.iter()).filter(|feature| feature.since.is_none_or(Change::applies))
}

fn enabled() -> impl Iterator<Item = &'static Feature> {
    features().filter(|feature| feature.enabled_since.is_some_and(Change::applies))
}

fn atoms(names: impl Iterator<Item = &'static &'static str>) -> Value {
    Value::list_forwards(names.map(|name| Value::atom(name)), Value::Nil)
}

fn os_type() -> Value {
    let system = match std::env::consts::OS {
        "windows" => ["win32", "nt"],
        "macos" => ["unix", "darwin"],
        name => ["unix", name],
    };
    Value::tuple(system.map(Value::atom))
}

fn system_info(args: &[Value], world: &mut World) -> Answer {
    let release = Release::current();
    let item = match args[0].as_tuple() {
        Some([item, Value::Atom(kind)])
            if *item == Value::atom("wordsize")
                && matches!(kind.text(), "internal" | "external") =>
        {
            item
        }
        _ => &args[0],
    };
    Ok(match item.as_atom().map(|item| item.text()) {
        Some("otp_release") => Value::string(&release.to_string()),
        Some("compat_rel") => Value::Int(release.number().into()),
        Some("version") => Value::string(release.versions().runtime),
        Some("nif_version") => Value::string(release.versions().nif),
        Some("machine") => Value::string("BEAM"),
        Some("os_type") => os_type(),
        Some("os_version") => return world.installed("os_version"),
        Some("wordsize") => Value::Int(8),
        Some("endian") => Value::atom("little"),
        Some("schedulers" | "schedulers_online" | "scheduler_id") => Value::Int(1),
        Some(
            "logical_processors" | "logical_processors_available" | "logical_processors_online",
        ) => Value::Int(1),
        Some("dirty_cpu_schedulers" | "dirty_cpu_schedulers_online" | "thread_pool_size") => {
            Value::Int(1)
        }
        Some("dirty_io_schedulers") => Value::Int(10),
        Some("port_count") => Value::Int(0),
        Some("port_limit") => Value::Int(1 << 16),
        Some("ets_limit") => Value::Int(8192),
        Some("ets_count") => world.tables.iter().count().into(),
        Some("emu_flavor") => Value::atom("emu"),
        Some("multi_scheduling") => Value::atom("disabled"),
        Some("time_correction" | "kernel_poll") => Value::TRUE,
        Some("time_offset") => Value::atom("final"),
        Some("start_time") => Value::Int(0),
        Some("fullsweep_after") => Value::tuple([item.clone(), Value::Int(65_535)]),
        Some("min_heap_size") => Value::tuple([item.clone(), Value::Int(233)]),
        Some("system_architecture") => Value::string(&format!(
            "{}-unknown-{}",
            std::env::consts::ARCH,
            std::env::consts::OS
        )),
        Some("system_version") => Value::string(&format!(
            "Erlang/OTP {release} [erts-{}] [64-bit] [smp:1:1]\n",
            release.versions().runtime
        )),
        Some("smp_support" | "threads") => Value::TRUE,
        Some("debug_compiled") => Value::FALSE,
        Some("build_type" | "emu_type") => Value::atom("opt"),
        Some("dynamic_trace") => Value::atom("none"),
        Some("process_count") => world.living.len().max(1).into(),
        Some("process_limit") => super::MAX_PROCESSES.into(),
        Some("time_warp_mode") => Value::atom("no_time_warp"),
        Some("creation") => Value::Int(0),
        Some("atom_limit") => Value::Int(1 << 20),
        Some("max_integer") if Change::SmallerIntegers.applies() => {
            ((num_bigint::BigInt::from(1) << limit::integer_bits()) - 1_u8).into()
        }
        Some("max_integer") => return Err(Fault::BADARG),
        _ => return Err(Fault::unsupported_item(&args[0])),
    })
}
