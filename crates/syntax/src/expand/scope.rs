//! What a name means at a place.

use super::keyword::Keyword;
use super::{Expansion, Site, identifier};
use crate::datum::{Author, Datum, Identifier, Name};
use crate::term::{GlobalId, Names};
use crate::{Diagnostic, Span, limits};
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ScopeId(u32);

impl ScopeId {
    pub const LIBRARY: ScopeId = ScopeId(0);
    pub const PROGRAM: ScopeId = ScopeId(1);
}

pub enum Meaning {
    Local {
        scope: ScopeId,
        index: u32,
    },
    /// A top-level variable of the program, defined or not.
    Global(Identifier),
    /// A procedure of the library or a primitive.
    Builtin(Name),
    Keyword(Keyword),
}

#[derive(Default)]
struct Scope {
    parent: Option<ScopeId>,
    /// How many ribs the environment has here.
    ribs: u32,
    /// Whether this is inside a lambda, and so may run after later top-level forms.
    delayed: bool,
    in_library: bool,
    names: Vec<Name>,
    indices: HashMap<Identifier, u32>,
}

pub struct Scopes {
    scopes: Vec<Scope>,
    /// The first top-level form that defines each name.
    top_level: HashMap<Identifier, u32>,
    pub program_globals: HashMap<Identifier, GlobalId>,
    pub builtin_globals: HashMap<Name, GlobalId>,
}

impl Default for Scopes {
    fn default() -> Scopes {
        Scopes {
            scopes: vec![Scope { in_library: true, ..Scope::default() }, Scope::default()],
            top_level: HashMap::new(),
            program_globals: HashMap::new(),
            builtin_globals: HashMap::new(),
        }
    }
}

impl Scopes {
    fn get(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0 as usize]
    }

    fn get_mut(&mut self, id: ScopeId) -> &mut Scope {
        &mut self.scopes[id.0 as usize]
    }

    pub fn in_library(&self, id: ScopeId) -> bool {
        self.get(id).in_library
    }

    pub fn ribs_between(&self, inner: ScopeId, outer: ScopeId) -> u32 {
        self.get(inner).ribs - self.get(outer).ribs
    }

    pub fn delay(&mut self, id: ScopeId) {
        self.get_mut(id).delayed = true;
    }

    /// A scope whose names are still to be found; `close` ends the search.
    pub fn open(&mut self, parent: ScopeId) -> ScopeId {
        let Scope { ribs, delayed, in_library, .. } = *self.get(parent);
        self.scopes.push(Scope {
            parent: Some(parent),
            ribs,
            delayed,
            in_library,
            ..Scope::default()
        });
        ScopeId(self.scopes.len() as u32 - 1)
    }

    /// The scope's names, if it has any and so needs a rib.
    pub fn close(&mut self, id: ScopeId, span: Span) -> Expansion<Option<Names>> {
        if self.get(id).names.is_empty() { Ok(None) } else { self.make_rib(id, span).map(Some) }
    }

    fn make_rib(&mut self, id: ScopeId, span: Span) -> Expansion<Names> {
        let scope = self.get_mut(id);
        scope.ribs += 1;
        if scope.ribs > limits::SCOPES {
            return Err(Diagnostic::new("too many nested bindings: the limit is 10,000", span));
        }
        Ok(scope.names.iter().cloned().collect())
    }

    /// A scope with a rib of distinct variables.
    pub fn rib<'a>(
        &mut self,
        parent: ScopeId,
        variables: impl IntoIterator<Item = &'a Datum>,
        span: Span,
    ) -> Expansion<(ScopeId, Names)> {
        let id = self.open(parent);
        for variable in variables {
            let identifier = identifier(variable)?;
            if !self.add(id, identifier) {
                let message = format!("`{}` is bound twice here", identifier.name);
                return Err(Diagnostic::new(message, variable.span));
            }
        }
        Ok((id, self.make_rib(id, span)?))
    }

    /// Whether the name is new to the scope.
    fn add(&mut self, id: ScopeId, identifier: &Identifier) -> bool {
        let scope = self.get_mut(id);
        let new = !scope.indices.contains_key(identifier);
        if new {
            scope.indices.insert(identifier.clone(), scope.names.len() as u32);
            scope.names.push(identifier.name.clone());
        }
        new
    }

    pub fn define(&mut self, site: Site, identifier: &Identifier) {
        if site.scope == ScopeId::PROGRAM {
            self.top_level.entry(identifier.clone()).or_insert(site.form);
        } else {
            self.add(site.scope, identifier);
        }
    }

    pub fn look_up(&self, site: Site, identifier: &Identifier) -> Meaning {
        let mut next = Some(site.scope);
        while let Some(id) = next {
            let scope = self.get(id);
            if let Some(&index) = scope.indices.get(identifier) {
                return Meaning::Local { scope: id, index };
            }
            next = scope.parent;
        }
        let here = self.get(site.scope);
        let keyword = Keyword::named(&identifier.name).map(Meaning::Keyword);
        if here.in_library || identifier.author == Author::Builtin {
            return keyword.unwrap_or_else(|| Meaning::Builtin(identifier.name.clone()));
        }
        // As at a REPL, a keyword keeps its meaning until the form that defines it again; but a
        // function may mention a later definition.
        let hidden =
            self.top_level.get(identifier).is_some_and(|&at| at <= site.form || here.delayed);
        keyword.filter(|_| !hidden).unwrap_or_else(|| Meaning::Global(identifier.clone()))
    }
}
