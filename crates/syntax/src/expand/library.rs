//! The procedures that are written in Scheme because they call procedures, and so must run on the
//! machine. A program gets only those that it mentions.

use super::scope::ScopeId;
use super::{Expander, Job, Site, body};
use crate::datum::{Datum, Identifier, Name};
use crate::reader;
use crate::term::{Global, GlobalId, Owner};
use std::collections::HashMap;

const SOURCES: &[&str] = &[
    include_str!("../../library/lists.scm"),
    include_str!("../../library/control.scm"),
    include_str!("../../library/ml.scm"),
];

thread_local! {
    static DEFINITIONS: HashMap<Name, Datum> = definitions();
}

fn definitions() -> HashMap<Name, Datum> {
    let forms = SOURCES.iter().flat_map(|source| reader::read(source).expect("the library reads"));
    forms
        .map(|form| {
            let (name, value) = body::defined(&form).expect("the library holds definitions");
            (name.identifier().expect("a definition has a name").name.clone(), value)
        })
        .collect()
}

impl Expander {
    fn add_global(&mut self, name: &Name, owner: Owner) -> GlobalId {
        self.program.globals.push(Global { name: name.clone(), owner });
        GlobalId(self.program.globals.len() as u32 - 1)
    }

    pub(super) fn program_global(&mut self, identifier: &Identifier) -> GlobalId {
        if let Some(&known) = self.scopes.program_globals.get(identifier) {
            return known;
        }
        let builtin = self.builtin_global(&identifier.name);
        let owner = Owner::Program { defined: false, assigned: false, builtin };
        let global = self.add_global(&identifier.name, owner);
        self.scopes.program_globals.insert(identifier.clone(), global);
        global
    }

    pub(super) fn builtin_global(&mut self, name: &Name) -> GlobalId {
        if let Some(&known) = self.scopes.builtin_globals.get(name) {
            return known;
        }
        let owner = match DEFINITIONS.with(|definitions| definitions.get(name).cloned()) {
            None => Owner::Primitive,
            Some(value) => {
                let slot = self.claim(1, None);
                let site = Site { slot, scope: ScopeId::LIBRARY, form: 0 };
                self.jobs.push((site, Job::Named(name.clone(), value)));
                Owner::Library(slot)
            }
        };
        let global = self.add_global(name, owner);
        self.scopes.builtin_globals.insert(name.clone(), global);
        global
    }
}

#[cfg(test)]
mod tests {
    use crate::datum::Datum;

    #[test]
    fn every_definition_expands() {
        let mention = |name: &crate::datum::Name| Datum::symbol(name, Default::default());
        let forms: Vec<Datum> = super::DEFINITIONS.with(|all| all.keys().map(mention).collect());
        assert_eq!(crate::expand::expand(&forms).unwrap().forms.len(), forms.len());
    }
}
