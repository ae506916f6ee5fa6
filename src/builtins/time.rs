//! Clocks, time units and dates. Local time is UTC.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use super::{Answer, Builtin, Fault, World, argument, effect, pure, result};
use crate::release::Change;
use crate::term::{Value, atom};

pub(super) const BUILTINS: &[Builtin] = &[
    effect("erlang", "monotonic_time", 0, monotonic_time),
    effect("erlang", "monotonic_time", 1, monotonic_time),
    effect("os", "perf_counter", 0, monotonic_time),
    effect("os", "perf_counter", 1, monotonic_time),
    effect("erlang", "system_time", 0, system_time),
    effect("erlang", "system_time", 1, system_time),
    effect("os", "system_time", 0, system_time),
    effect("os", "system_time", 1, system_time),
    effect("erlang", "time_offset", 0, |args, world| {
        in_unit(args, || world.clock.offset())
    }),
    effect("erlang", "time_offset", 1, |args, world| {
        in_unit(args, || world.clock.offset())
    }),
    effect("erlang", "timestamp", 0, timestamp),
    effect("os", "timestamp", 0, timestamp),
    effect("erlang", "now", 0, |_, world| {
        world.last_now = (world.clock.system_time() / 1000).max(world.last_now + 1);
        Ok(in_three_parts(world.last_now))
    }),
    effect("erlang", "universaltime", 0, |_, world| {
        Ok(date_time(seconds(world)))
    }),
    effect("erlang", "localtime", 0, |_, world| {
        Ok(date_time(seconds(world)))
    }),
    effect("erlang", "date", 0, |_, world| {
        Ok(triple(date(seconds(world))))
    }),
    effect("erlang", "time", 0, |_, world| {
        Ok(triple(time_of_day(seconds(world))))
    }),
    effect("erlang", "statistics", 1, statistics),
    pure("erts_internal", "time_unit", 0, |_| Ok(NATIVE.into())),
    pure("erts_internal", "perf_counter_unit", 0, |_| {
        Ok(NATIVE.into())
    }),
    pure("erlang", "convert_time_unit", 3, |args| {
        let time = args[0].as_big().ok_or(Fault::BADARG)?;
        result::integer((&*time * unit(&args[2])?).div_floor(&unit(&args[1])?))
    }),
    pure("erlang", "posixtime_to_universaltime", 1, |args| {
        Ok(date_time(argument::integer(&args[0])?))
    }),
    pure("erlang", "universaltime_to_posixtime", 1, |args| {
        Ok(posix_time(&args[0], FIRST_YEAR)?.into())
    }),
    pure("erlang", "universaltime_to_localtime", 1, same_time),
    pure("erlang", "localtime_to_universaltime", 1, same_time),
    pure(
        "erlang",
        "localtime_to_universaltime",
        2,
        |args| match args[1].as_bool() {
            Some(summer) => Ok(date_time(
                posix_time(&args[0], FIRST_LOCAL_YEAR)?
                    - 3600 * i64::from(summer && !Change::SummerTimeOnlyIfKnown.applies()),
            )),
            None if args[1] == atom::UNDEFINED.into() => same_time(args),
            None => Err(Fault::BADARG),
        },
    ),
];

/// The native unit, in parts of a second.
const NATIVE: i64 = 1_000_000_000;
const FIRST_YEAR: i64 = 1600;
const FIRST_LOCAL_YEAR: i64 = 1902;
const DAY: i64 = 24 * 3600;

/// How many of a unit make a second.
fn unit(value: &Value) -> Result<BigInt, Fault> {
    if let Some(parts) = value.as_big().filter(|parts| parts.is_positive()) {
        return Ok(parts.into_owned());
    }
    Ok(BigInt::from(match argument::name(value)? {
        "second" | "seconds" => 1,
        "millisecond" | "milli_seconds" => 1000,
        "microsecond" | "micro_seconds" => 1_000_000,
        "nanosecond" | "nano_seconds" | "native" | "perf_counter" => NATIVE,
        _ => return Err(Fault::BADARG),
    }))
}

/// Reads a clock, once the unit is known to be good.
fn in_unit(args: &[Value], read: impl FnOnce() -> i64) -> Answer {
    match args.first().map(unit).transpose()? {
        None => Ok(read().into()),
        Some(parts) => Ok((parts * read() / NATIVE).into()),
    }
}

fn monotonic_time(args: &[Value], world: &mut World) -> Answer {
    in_unit(args, || world.clock.monotonic_time())
}

fn system_time(args: &[Value], world: &mut World) -> Answer {
    in_unit(args, || world.clock.system_time())
}

/// Milliseconds in all, and since the last such call. Time asleep counts as running.
fn statistics(args: &[Value], world: &mut World) -> Answer {
    let last = match argument::name(&args[0])? {
        "runtime" => &mut world.last_runtime,
        "wall_clock" => &mut world.last_wall_clock,
        _ => return super::figures::statistics(&args[0], world),
    };
    let total = world.clock.monotonic_time() / 1_000_000;
    let since = total - std::mem::replace(last, total);
    Ok(Value::tuple([total, since].map(Value::Int)))
}

fn seconds(world: &mut World) -> i64 {
    world.clock.system_time() / NATIVE
}

fn timestamp(_: &[Value], world: &mut World) -> Answer {
    Ok(in_three_parts(world.clock.system_time() / 1000))
}

fn in_three_parts(microseconds: i64) -> Value {
    const MILLION: i64 = 1_000_000;
    let seconds = microseconds / MILLION;
    triple([seconds / MILLION, seconds % MILLION, microseconds % MILLION])
}

/// As the heading of a logged report spells a system time.
pub(super) fn report_time(nanoseconds: i64) -> String {
    const MONTHS: &str = "JanFebMarAprMayJunJulAugSepOctNovDec";
    let seconds = nanoseconds / NATIVE;
    let ([year, month, day], [hour, minute, second]) = (date(seconds), time_of_day(seconds));
    let (month, micro) = (
        &MONTHS[3 * (month as usize - 1)..][..3],
        nanoseconds / 1000 % 1_000_000,
    );
    format!("{day}-{month}-{year}::{hour:02}:{minute:02}:{second:02}.{micro:06}")
}

fn triple(parts: [i64; 3]) -> Value {
    Value::tuple(parts.map(Value::Int))
}

fn same_time(args: &[Value]) -> Answer {
    posix_time(&args[0], FIRST_LOCAL_YEAR).map(date_time)
}

fn date_time(seconds: i64) -> Value {
    Value::tuple([date(seconds), time_of_day(seconds)].map(triple))
}

fn time_of_day(seconds: i64) -> [i64; 3] {
    let seconds = seconds.rem_euclid(DAY);
    [seconds / 3600, seconds / 60 % 60, seconds % 60]
}

/// The days from 1970 to the first of a month. Month 13 is the next January.
fn days_until(year: i64, month: i64) -> i64 {
    // In a year that starts in March, the leap day comes last.
    let (year, month) = (year - i64::from(month < 3), (month + 9) % 12);
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    year * 365 + leap_days + (153 * month + 2) / 5 - 719_468
}

fn date(seconds: i64) -> [i64; 3] {
    const DAYS_IN_400_YEARS: i64 = 146_097;
    let days = seconds.div_euclid(DAY);
    let mut year = 1972 + days * 400 / DAYS_IN_400_YEARS;
    while days_until(year, 1) > days {
        year -= 1;
    }
    let begun = (1..=12).filter(|&month| days_until(year, month) <= days);
    let month = begun.count() as i64;
    [year, month, days - days_until(year, month) + 1]
}

/// Seconds since 1970, for a year from `earliest` on.
fn posix_time(date_time: &Value, earliest: i64) -> Result<i64, Fault> {
    let part = |value, least: i64, most: i64| {
        let number = argument::integer(value)?;
        argument::require((least..=most).contains(&number)).map(|()| number)
    };
    let [date, time] = argument::tuple_of(date_time)?;
    let ([year, month, day], [hour, minute, second]) =
        (argument::tuple_of(date)?, argument::tuple_of(time)?);
    let (year, month) = (part(year, earliest, i32::MAX.into())?, part(month, 1, 12)?);
    let first = days_until(year, month);
    let days = first + part(day, 1, days_until(year, month + 1) - first)? - 1;
    Ok(days * DAY + part(hour, 0, 23)? * 3600 + part(minute, 0, 59)? * 60 + part(second, 0, 59)?)
}
