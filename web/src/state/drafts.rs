//! The user's own programs. Editing a link or an example starts a new draft, so none is overwritten.

use super::{Effect, Origin, State};
use serde::{Deserialize, Serialize};
use shiftwork_core::{Link, Notation};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    /// When it was begun, in milliseconds.
    pub id: u64,
    /// When it was last edited.
    pub saved: u64,
    pub link: Link,
}

impl State {
    pub(super) fn edit(&mut self, text: String, time: u64) -> Vec<Effect> {
        let moved = self
            .link
            .settings
            .breakpoints
            .iter()
            .filter_map(|&at| follow(at, &self.link.program, &text));
        self.link.settings.breakpoints = moved.collect();
        self.own(time);
        // A result of the old text is no longer what to compare with.
        self.change(|link| (link.program, link.right.program) = (text, None))
    }

    /// Makes what is in the editor the newest draft.
    fn own(&mut self, time: u64) {
        let id = match self.origin {
            Origin::Draft(id) => id,
            _ => self.drafts.iter().map(|draft| draft.id + 1).fold(time, u64::max),
        };
        self.origin = Origin::Draft(id);
        self.drafts.retain(|draft| draft.id != id);
        self.drafts.insert(0, Draft { id, saved: time, link: Link::default() });
    }

    pub(super) fn save(&mut self) -> Option<Effect> {
        let draft = self.drafts.iter_mut().find(|draft| self.origin == Origin::Draft(draft.id))?;
        draft.link = self.link.clone();
        (!self.embedded).then(|| Effect::SaveDraft(draft.clone().into()))
    }

    pub(super) fn open_draft(&mut self, id: u64) -> Vec<Effect> {
        let link = self.drafts.iter().find(|draft| draft.id == id).map(|draft| draft.link.clone());
        link.map(|link| self.open(link, Origin::Draft(id))).unwrap_or_default()
    }

    pub(super) fn delete_draft(&mut self, id: u64) -> Vec<Effect> {
        self.drafts.retain(|draft| draft.id != id);
        if self.origin == Origin::Draft(id) {
            self.origin = Origin::Link;
        }
        vec![Effect::DeleteDraft(id)]
    }

    pub(super) fn open_file(&mut self, name: &str, bytes: &[u8], time: u64) -> Vec<Effect> {
        let mut link = Link::default();
        link.notation =
            name.rsplit_once('.').and_then(|(_, end)| Notation::of_extension(&end.to_lowercase()));
        link.program = match shiftwork_core::decode(bytes) {
            Ok(text) => text,
            Err(mut why) => {
                why.message = format!("cannot open {name}: {}", why.message);
                self.message = Some(why);
                return Vec::new();
            }
        };
        let mut effects = self.open(link, Origin::Link);
        self.own(time);
        effects.extend(self.save());
        effects
    }

    /// The draft to offer a way back to, while something else is on show.
    pub fn set_aside(&self) -> Option<&Draft> {
        self.drafts.first().filter(|_| !matches!(self.origin, Origin::Draft(_)))
    }
}

/// Where an offset of `old` is in `new`, unless the edit covered it.
fn follow(offset: u32, old: &str, new: &str) -> Option<u32> {
    let (at, old, new) = (offset as usize, old.as_bytes(), new.as_bytes());
    if old.get(..=at)? == new.get(..=at).unwrap_or_default() {
        return Some(offset);
    }
    new.ends_with(&old[at..]).then(|| (new.len() - (old.len() - at)) as u32)
}
