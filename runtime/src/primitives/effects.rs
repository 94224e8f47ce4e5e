//! The primitives that reach outside the run. The meter undoes them when it backtracks.

use crate::meter::Stream;
use crate::{Float, Halt, Int, Meter, Str};

pub fn print(meter: &mut Meter, text: &Str) -> Option<()> {
    meter.write(Stream::Standard, text)
}

pub fn print_error(meter: &mut Meter, text: &Str) -> Option<()> {
    meter.write(Stream::Error, text)
}

pub fn read_line(meter: &mut Meter) -> Option<Option<Str>> {
    meter.read_line()
}

#[inline]
pub fn fresh(meter: &mut Meter) -> Option<Int> {
    Some(meter.fresh().into())
}

pub fn clock(meter: &mut Meter) -> Option<Float> {
    Some(meter.read_clock().as_secs_f64().into())
}

#[cold]
pub fn end_run(meter: &mut Meter, status: &Int) -> Option<()> {
    meter.halt(match status.as_small().and_then(|status| u8::try_from(status).ok()) {
        Some(status) => Halt::Exit(status),
        None => Halt::Refused("an exit status must be between 0 and 255".to_owned()),
    })
}
