//! The CEK machine with undelimited control: Biernacki's Figure 3.2.
//!
//! ```text
//! e ::= ⌜m⌝ | x | λx.e | e₀ e₁ | succ e | 𝒞k.e
//! v ::= m | [x, e, ρ] | E
//! E ::= STOP | ARG((e, ρ), E) | SUCC(E) | FUN(v, E)
//! ```

use super::code::Code;
use super::context::Context;
use super::rules::{Row, Shape, Step, table};
use super::shared::{Control, Mode, Shared};
use super::view::{self, Layer};
use crate::data::Continuation;
use crate::fault::{Fallible, Fault};
use crate::machine::{Activity, Depths, Machine, load};
use crate::registry::{MachineInfo, Setup};
use crate::rule::RuleId;
use crate::store::Store;
use crate::survey::Feature;
use crate::value::Value;
use crate::view::{Entry, View};
use crate::viewer::Viewer;
use shiftwork_syntax::operator::Reinstatement;
use shiftwork_syntax::term::TermId;
use std::sync::LazyLock;

pub static CEK: MachineInfo = MachineInfo {
    id: "cek",
    family: view::FAMILY,
    summary: "The context as a stack of frames, which call/cc can name and go back to",
    source: "Biernacki, Figs. 3.2 and 5.2",
    runs: &[Feature::Output, Feature::Mutation, Feature::CallCc, Feature::Abort],
    stacks: [Some("context"), None, None],
    costs: &[],
    rules: LazyLock::new(|| table(&SHAPE, RULES)),
    load: load::<Cek>,
};

const FIGURE: &str = "Biernacki, Fig. 3.2";
const SHAPE: Shape = Shape { figure: FIGURE, context: "E", others: "", cont: "cont" };

#[rustfmt::skip]
const RULES: &[Row] = &[
    (Step::CaptureC, Some(FIGURE), "⟨𝒞k.e, ρ, E⟩eval ⇒ ⟨e, ρ{k ↦ E}, STOP⟩eval"),
    (Step::Throw, Some(FIGURE), "⟨FUN(E′, E), v⟩cont ⇒ ⟨E′, v⟩cont"),
    (Step::Halt, Some(FIGURE), "⟨STOP, v⟩cont ⇒ v"),
    (Step::CaptureLetCc, None, "⟨let/cc k e, ρ, E⟩eval ⇒ ⟨e, ρ{k ↦ E}, E⟩eval"),
    (Step::CaptureCallCc, None, "⟨FUN(call/cc, E), v⟩cont ⇒ ⟨FUN(v, E), E⟩cont"),
    (Step::Abort, None, "⟨FUN(abort, E), v⟩cont ⇒ ⟨STOP, v⟩cont"),
    (Step::Next, None, "⟨STOP, v⟩cont ⇒ ⟨e, ρₘₜ, STOP⟩eval"),
];

#[derive(Clone)]
struct Cek(Shared);

impl Machine for Cek {
    type Code = Code;

    fn load(store: &mut Store, _: &Setup) -> Fallible<(Code, Cek)> {
        Shared::load(store).map(|(code, shared)| (code, Cek(shared)))
    }

    #[inline(always)]
    fn step(&mut self, code: &Code, store: &mut Store) -> Fallible<RuleId> {
        let Cek(shared) = self;
        let control = if shared.mode == Mode::Eval {
            shared.eval(code, store)
        } else {
            shared.cont(code, store)
        };
        let step = match control? {
            Control::Taken(step) => step,
            Control::Capture(operator, receiver) => {
                let k = shared.context.capture(store, receiver.site, Reinstatement::Throw);
                if !operator.keeps_context {
                    shared.context = Context::END;
                }
                shared.receive(store, receiver, operator, k)
            }
            Control::Apply(k) => {
                shared.context = Context::captured_by(&store.heap, k);
                Step::Throw
            }
            Control::Abort => {
                shared.context = Context::END;
                Step::Abort
            }
            Control::Empty => shared.finish_form(store),
            Control::Delimit { site } => {
                return Err(Fault::stuck("cek has no delimiters").at(site));
            }
        };
        Ok(step as RuleId)
    }

    fn roots(&mut self, visit: &mut dyn FnMut(&mut Value)) {
        self.0.roots(visit);
    }

    #[inline(always)]
    fn depths(&self) -> Depths {
        Depths([self.0.context.depth, 0, 0])
    }

    fn activity(&self, _: &Code, store: &Store) -> Activity {
        self.0.activity(store)
    }

    fn view(&self, code: &Code, viewer: &mut Viewer) -> View {
        let layers = Layer::frames(&viewer.store.heap, self.0.context);
        view::of_shared(&self.0, code, viewer, &SHAPE, "STOP", layers)
    }

    fn unfold(&self, code: &Code, viewer: &mut Viewer, value: Value) -> Vec<Entry> {
        view::unfold(code, viewer, value)
    }

    fn holes(&self, store: &Store, k: Continuation) -> Vec<TermId> {
        Context::captured_by(&store.heap, k).holes(&store.heap).collect()
    }
}
