//! `shiftwork transform` and `type`.

use crate::arguments::{TransformOptions, TypeOptions};
use crate::failure::Failure;
use crate::input::Input;
use shiftwork_core::session::make;
use shiftwork_transform::types::{self, TypeError};
use std::io::Write;

pub fn transform(options: &TransformOptions, out: &mut impl Write) -> Result<(), Failure> {
    let mut input = Input::read(&options.source)?;
    input.link.workbench.chain = options.name.split(',').map(str::to_owned).collect();
    let product = make(&input.link);
    if let Some(why) = &product.error {
        return Err(Failure::bad_input(&input, why));
    }
    Ok(out.write_all(product.stages.last().map_or("", |stage| &stage.text).as_bytes())?)
}

pub fn infer(options: &TypeOptions, out: &mut impl Write) -> Result<(), Failure> {
    let input = Input::read(&options.source)?;
    match types::infer(&input.link.program, input.link.notation, options.system) {
        Ok(typing) => Ok(typing
            .forms
            .iter()
            .try_for_each(|(name, its_type)| writeln!(out, "{name} : {its_type}"))?),
        Err(TypeError::Input(why)) => Err(Failure::bad_input(&input, &why)),
        Err(TypeError::IllTyped { why, sides }) => Err(Failure::ill_typed(&input, &why, &sides)),
    }
}
