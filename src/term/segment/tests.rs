use num_bigint::BigInt;

use super::*;
use crate::term::Bits;

fn big(kind: Kind) -> Format {
    Format {
        kind,
        unit: 1,
        signed: true,
        little_endian: false,
    }
}

fn little(kind: Kind) -> Format {
    Format {
        little_endian: true,
        ..big(kind)
    }
}

fn float(number: f64) -> Value {
    Value::float(number).unwrap()
}

#[test]
fn segments_are_written_as_on_the_beam_and_read_back() {
    use Kind::{Float, Integer, Utf8, Utf16, Utf32};
    let wide = || Value::from(-(BigInt::from(1) << 64_u8) - 2);
    let cases = [
        (big(Integer), Value::Int(0), 0, "<<>>"),
        (big(Integer), Value::Int(-2), 12, "<<255,14:4>>"),
        (little(Integer), Value::Int(0x123), 12, "<<35,1:4>>"),
        (
            big(Integer),
            wide(),
            68,
            "<<239,255,255,255,255,255,255,255,14:4>>",
        ),
        (
            little(Integer),
            wide(),
            68,
            "<<254,255,255,255,255,255,255,255,14:4>>",
        ),
        (big(Integer), Value::Int(1), 72, "<<0,0,0,0,0,0,0,0,1>>"),
        (big(Float), float(1.5), 64, "<<63,248,0,0,0,0,0,0>>"),
        (little(Float), float(1.5), 32, "<<0,0,192,63>>"),
        (big(Float), float(-65504.0), 16, "<<251,255>>"),
        (big(Float), float(2_f64.powi(-24)), 16, "<<0,1>>"),
        (big(Utf8), '€'.into(), 0, "<<226,130,172>>"),
        (little(Utf16), '😀'.into(), 0, "<<61,216,0,222>>"),
        (big(Utf32), 'λ'.into(), 0, "<<0,0,3,187>>"),
    ];
    for (format, value, size, spelled) in cases {
        let size = Value::Int(size);
        let bits = build(&[format], &[value.clone(), size.clone()]).unwrap();
        assert_eq!(Value::from(bits.clone()).to_string(), spelled);
        let mut position = 0;
        assert_eq!(read(&bits, &mut position, format, &size), Some(value));
        assert_eq!(position, bits.len());
    }
}

#[test]
fn bad_segments_are_refused_before_memory_is_taken() {
    let error = |kind, value, size| build(&[big(kind)], &[value, Value::Int(size)]).err();
    let badarg = Some(BuildError::Badarg);
    assert_eq!(error(Kind::Integer, Value::Nil, 8), badarg);
    assert_eq!(error(Kind::Integer, Value::Int(0), -1), badarg);
    assert_eq!(error(Kind::Float, float(1.0), 8), badarg);
    assert_eq!(error(Kind::Binary, Value::binary([1]), 9), badarg);
    assert_eq!(error(Kind::Utf8, Value::Int(0xd800), 0), badarg);
    assert_eq!(
        error(Kind::Integer, Value::Int(0), 1 << 50),
        Some(BuildError::SystemLimit)
    );
}

#[test]
fn malformed_encodings_do_not_match() {
    let cases: [(Kind, &[u8]); 6] = [
        (Kind::Utf8, &[0xc0, 0x80]),
        (Kind::Utf8, &[0xe2, 0x82]),
        (Kind::Utf8, &[0xff; 8]),
        (Kind::Utf16, &[0xd8, 0, 0, 65]),
        (Kind::Utf32, &[0, 0x11, 0, 0]),
        (Kind::Float, &[0x7c, 0]),
    ];
    for (kind, bytes) in cases {
        let bits = Bits::from_bytes(bytes.to_vec());
        assert_eq!(read(&bits, &mut 0, big(kind), &Value::Int(16)), None);
    }
}

#[test]
fn the_size_all_takes_whole_units_only() {
    let bytes = Format {
        unit: 8,
        ..big(Kind::Binary)
    };
    let (bits, all) = (Bits::from_bytes(vec![1, 2]), Value::atom("all"));
    assert_eq!(read(&bits, &mut 8, bytes, &all), Some(Value::binary([2])));
    assert_eq!(read(&bits, &mut 7, bytes, &all), None);
    let odd = bits.slice(0..7).into();
    assert_eq!(build(&[bytes], &[odd, all]).err(), Some(BuildError::Badarg));
}
