//! Numbers as they are written.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(BigInt),
    /// Never a whole number.
    Ratio(BigRational),
    Float(f64),
}

impl Number {
    /// `None` if the token is not a number, and so is a symbol.
    pub fn parse(token: &str) -> Option<Number> {
        let unsigned = token.strip_prefix(['+', '-']).unwrap_or(token);
        let digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        if digits(unsigned) {
            return token.parse().ok().map(Number::Integer);
        }
        if let Some((above, below)) = token.split_once('/') {
            let (Some(Number::Integer(above)), true) = (Number::parse(above), digits(below)) else {
                return None;
            };
            let below: BigInt = below.parse().ok().filter(|n: &BigInt| !n.is_zero())?;
            return Some(BigRational::new(above, below).into());
        }
        let numeric = unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        token.parse().ok().filter(|_| numeric).map(Number::Float)
    }
}

impl From<BigRational> for Number {
    fn from(ratio: BigRational) -> Number {
        if ratio.is_integer() { Number::Integer(ratio.to_integer()) } else { Number::Ratio(ratio) }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Number::Integer(n) => write!(f, "{n}"),
            Number::Ratio(r) => write!(f, "{r}"),
            Number::Float(x) => write!(f, "{x:?}"),
        }
    }
}
