//! Types, as nodes that unification joins. Each remembers the place that it comes from.

use super::System;
use shiftwork_syntax::Span;
use std::collections::{HashMap, HashSet};

pub type Type = usize;

/// A type is written out to this many nodes.
const SHOWN_NODES: usize = 80;
/// Polymorphism can double a type at each definition.
pub const MOST_NODES: usize = 200_000;

#[derive(Clone)]
enum Node {
    Unknown,
    Same(Type),
    /// `int`, `list` of one type, or `→` of the parameters, the result, and the answer types of the
    /// call's continuation and of the call.
    Made(&'static str, Vec<Type>, Option<Span>),
}

#[derive(Default)]
pub struct Types(Vec<Node>);

impl Types {
    pub fn size(&self) -> usize {
        self.0.len()
    }

    fn add(&mut self, node: Node) -> Type {
        self.0.push(node);
        self.0.len() - 1
    }

    pub fn unknown(&mut self) -> Type {
        self.add(Node::Unknown)
    }

    pub fn make(&mut self, name: &'static str, parts: Vec<Type>, origin: Option<Span>) -> Type {
        self.add(Node::Made(name, parts, origin))
    }

    fn find(&self, mut of: Type) -> Type {
        while let Node::Same(other) = self.0[of] {
            of = other;
        }
        of
    }

    pub fn is_unknown(&self, of: Type) -> bool {
        matches!(self.0[self.find(of)], Node::Unknown)
    }

    pub fn origin(&self, of: Type) -> Option<Span> {
        if let Node::Made(.., origin) = self.0[self.find(of)] { origin } else { None }
    }

    /// The nodes of these types, each after its parts.
    fn nodes(&self, roots: impl IntoIterator<Item = Type>) -> Vec<Type> {
        let (mut seen, mut order) = (HashSet::new(), Vec::new());
        let mut waiting: Vec<(Type, bool)> = roots.into_iter().map(|root| (root, false)).collect();
        while let Some((node, done)) = waiting.pop() {
            let node = self.find(node);
            if done {
                order.push(node);
            } else if seen.insert(node) {
                waiting.push((node, true));
                if let Node::Made(_, parts, _) = &self.0[node] {
                    waiting.extend(parts.iter().map(|&part| (part, false)));
                }
            }
        }
        order
    }

    pub fn unknowns(&self, roots: impl IntoIterator<Item = Type>) -> HashSet<Type> {
        self.nodes(roots)
            .into_iter()
            .filter(|&node| matches!(self.0[node], Node::Unknown))
            .collect()
    }

    /// A copy with fresh unknowns for the `general` ones.
    pub fn instance(&mut self, of: Type, general: &HashSet<Type>) -> Type {
        let mut copies: HashMap<Type, Type> = HashMap::new();
        for node in self.nodes((!general.is_empty()).then_some(of)) {
            let copy = match self.0[node].clone() {
                Node::Made(name, parts, origin) => self.make(
                    name,
                    parts.iter().map(|&part| copies[&self.find(part)]).collect(),
                    origin,
                ),
                _ if general.contains(&node) => self.unknown(),
                _ => node,
            };
            copies.insert(node, copy);
        }
        copies.get(&self.find(of)).copied().unwrap_or(of)
    }

    /// On failure, the two parts that clash.
    pub fn unify(&mut self, a: Type, b: Type) -> Result<(), [Type; 2]> {
        let (mut waiting, mut done) = (vec![(a, b)], HashSet::new());
        while let Some((a, b)) = waiting.pop() {
            let (a, b) = (self.find(a), self.find(b));
            match (&self.0[a], &self.0[b]) {
                _ if a == b || !done.insert((a, b)) => {}
                (Node::Made(f, xs, _), Node::Made(g, ys, _)) if f == g && xs.len() == ys.len() => {
                    waiting.extend(xs.iter().copied().zip(ys.iter().copied()).rev())
                }
                (Node::Unknown, _) if !self.unknowns([b]).contains(&a) => self.0[a] = Node::Same(b),
                (_, Node::Unknown) if !self.unknowns([a]).contains(&b) => self.0[b] = Node::Same(a),
                _ => return Err([a, b]),
            }
        }
        Ok(())
    }
}

/// Writes types, naming their unknowns in the order that it meets them.
pub struct Writer<'a> {
    pub types: &'a Types,
    pub system: System,
    pub named: Vec<Type>,
}

impl Writer<'_> {
    pub fn write(&mut self, of: Type) -> String {
        self.part(of, &mut { SHOWN_NODES }, false)
    }

    fn part(&mut self, of: Type, budget: &mut usize, nested: bool) -> String {
        let Some(left) = budget.checked_sub(1) else { return "…".to_owned() };
        *budget = left;
        let of = self.types.find(of);
        let Node::Made(name, parts, _) = &self.types.0[of] else {
            let index =
                self.named.iter().position(|&known| known == of).unwrap_or(self.named.len());
            self.named.extend((index == self.named.len()).then_some(of));
            return if index < 26 {
                format!("'{}", (b'a' + index as u8) as char)
            } else {
                format!("'t{index}")
            };
        };
        let system = self.system;
        let mut part = |of: Type| self.part(of, budget, true);
        let arrow = match &parts[..] {
            [] => return (*name).to_owned(),
            [item] => return format!("{} {name}", part(*item)),
            [parameters @ .., result, before, after] => {
                let from = if parameters.is_empty() {
                    "()".to_owned()
                } else {
                    parameters.iter().map(|&p| part(p)).collect::<Vec<_>>().join(" × ")
                };
                match system {
                    System::DanvyFilinski => {
                        format!("{from} / {} → {} / {}", part(*before), part(*result), part(*after))
                    }
                    System::Murthy => format!("{from} → {} / {}", part(*result), part(*after)),
                    System::Simple => format!("{from} → {}", part(*result)),
                }
            }
            _ => String::new(),
        };
        if nested { format!("({arrow})") } else { arrow }
    }
}
