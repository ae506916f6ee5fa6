//! Erlang terms: their representation, order, equality and spelling.
//!
//! Nothing here recurses on a term's depth, so terms may nest as deeply as memory allows.

pub mod atom;
pub mod big;
mod bit_buffer;
mod bits;
mod dispose;
pub mod elixir;
mod footprint;
mod fun;
pub mod limit;
mod map;
mod order;
mod record;
pub mod segment;
pub mod spell;
mod value;
mod weigh;

pub use atom::Atom;
pub use bit_buffer::BitBuffer;
pub use bits::{Bits, Bytes};
pub use footprint::Footprint;
pub use fun::{Closure, Fun, FunId, FunInfo, Mfa};
pub use map::Map;
pub use order::{compare, compare_exact};
pub use record::{Record, RecordShape};
pub use value::{Cons, ListIter, Tuple, Value};
pub use weigh::weigh;
