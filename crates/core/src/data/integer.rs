//! Integers of any size.

use crate::fault::Fallible;
use crate::heap::{Heap, Kind};
use crate::value::Value;
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

impl Heap {
    pub fn new_integer(&mut self, n: &BigInt) -> Fallible<Value> {
        if let Some(small) = n.to_i64().and_then(Value::small) {
            return Ok(small);
        }
        let digits = n.iter_u32_digits().map(|digit| Value::count(digit.into()));
        self.allocate_from(Kind::BigInteger, (n.sign() == Sign::Minus).into(), digits)
    }

    pub fn integer(&self, value: Value) -> Option<BigInt> {
        if !self.is(value, Kind::BigInteger) {
            return value.as_small().map(BigInt::from);
        }
        let sign = if self.header(value).label() == 1 { Sign::Minus } else { Sign::Plus };
        Some(BigInt::new(sign, self.fields(value).iter().map(|d| d.to_count() as u32).collect()))
    }
}
