//! Typing derivations, as trees.

use crate::components::Ui;
use crate::components::code::source_attribute;
use shiftwork_core::session::{Derivation, Product};
use yew::prelude::*;

fn tree(derivation: &Derivation) -> Html {
    html! {
        <div class="inference" data-source={source_attribute(Some(derivation.span))}>
            <div class="premises">{ for derivation.premises.iter().map(tree) }</div>
            <div class="conclusion">{ &derivation.conclusion }<small>{ &derivation.rule }</small></div>
        </div>
    }
}

pub fn derivations(ui: Ui, product: &Product) -> Html {
    html! {
        if !product.derivations.is_empty() {
            <section class="figure" aria-label="Derivation" tabindex="0" onmouseover={ui.point(true)} onmouseleave={ui.point(false)}>
                { for product.derivations.iter().map(tree) }
            </section>
        }
    }
}
