//! When a call looks like a repetition of an earlier one, and what the two have in common.
//!
//! The test is homeomorphic embedding. By Kruskal's theorem no endless series of calls escapes it.

use super::value::{Kind, Value, Values};
use crate::tree::DEEPEST;
use shiftwork_syntax::datum::Shape;
use shiftwork_syntax::number::Number;
use std::collections::HashMap;

/// Each answer is kept, since values share their parts; their number measures the work.
pub type Answers<T> = HashMap<(Value, Value), T>;

const MOST_ANSWERS: usize = 200_000;

/// Whether a computed atom may be on its way to infinity from `earlier`.
fn grows(earlier: &Shape, later: &Shape) -> bool {
    match (earlier, later) {
        (Shape::Number(a), Shape::Number(b)) => match (&**a, &**b) {
            (Number::Integer(a), Number::Integer(b)) => a.magnitude() <= b.magnitude(),
            _ => true,
        },
        (Shape::String(a), Shape::String(b)) => a.len() <= b.len(),
        (Shape::Symbol(_), Shape::Symbol(_)) => true,
        _ => false,
    }
}

impl Values<'_> {
    /// Whether `a` is what is left of `b` when some of that is rubbed out.
    pub fn embeds(&self, a: Value, b: Value, depth: u32, known: &mut Answers<bool>) -> bool {
        if a == b || depth > DEEPEST || known.len() > MOST_ANSWERS {
            return true;
        } else if let Some(&answer) = known.get(&(a, b)) {
            return answer;
        }
        let (earlier, later) = (&self[a], &self[b]);
        let mut inside = |a, b| self.embeds(a, b, depth + 1, known);
        let couples = match (&earlier.kind, &later.kind) {
            (Kind::Dynamic(_) | Kind::Atom(_), Kind::Dynamic(_)) => true,
            (Kind::Atom(x), Kind::Atom(y)) => {
                earlier.kind.is_like(&later.kind) || !later.is_given && grows(x, y)
            }
            _ if earlier.is_given || later.is_given || earlier.parts.len() != later.parts.len() => {
                false
            }
            (x, y) => {
                x.is_like(y) && earlier.parts.iter().zip(&later.parts).all(|(&a, &b)| inside(a, b))
            }
        };
        let answer = couples || !later.is_given && later.parts.iter().any(|&part| inside(a, part));
        known.insert((a, b), answer);
        answer
    }

    /// The most specific template that fits both. A residual procedure takes its continuation last
    /// and nowhere else, so whatever holds one is a hole.
    pub fn generalize(
        &mut self,
        a: Value,
        b: Value,
        depth: u32,
        known: &mut Answers<Value>,
    ) -> Value {
        let (earlier, later) = (&self[a], &self[b]);
        if let Some(&answer) = known.get(&(a, b)) {
            return answer;
        }
        let is_opaque = match earlier.kind {
            Kind::Closure(_) => earlier.holds_continuation || later.holds_continuation,
            Kind::Pair => a != b && earlier.is_given && later.is_given,
            _ => false,
        };
        let are_alike =
            earlier.kind.is_like(&later.kind) && earlier.parts.len() == later.parts.len();
        let answer = if (a == b || are_alike && earlier.parts.is_empty())
            && earlier.is_static
            && !earlier.holds_continuation
        {
            a
        } else if is_opaque || !are_alike || depth > DEEPEST / 2 || known.len() > MOST_ANSWERS {
            self.make(Kind::Hole, [])
        } else {
            let (kind, pairs): (_, Vec<(Value, Value)>) = (
                earlier.kind.clone(),
                earlier.parts.iter().copied().zip(later.parts.iter().copied()).collect(),
            );
            let parts: Vec<Value> =
                pairs.into_iter().map(|(a, b)| self.generalize(a, b, depth + 1, known)).collect();
            self.make(kind, parts)
        };
        known.insert((a, b), answer);
        answer
    }

    /// Whether two templates are the same.
    pub fn coincide(&self, a: Value, b: Value) -> bool {
        let (mut waiting, mut seen) = (vec![(a, b)], std::collections::HashSet::new());
        while let Some((a, b)) = waiting.pop() {
            if a != b && seen.insert((a, b)) {
                if !self[a].kind.is_like(&self[b].kind)
                    || self[a].parts.len() != self[b].parts.len()
                {
                    return false;
                }
                waiting.extend(self[a].parts.iter().copied().zip(self[b].parts.iter().copied()));
            }
        }
        true
    }
}
