//! Takes the gallery's first example, which a newcomer sees, into the page itself.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=../examples");
    let index: serde_json::Value = serde_json::from_slice(&fs::read("../examples/index.json")?)?;
    let mut welcome = index[0].clone();
    let file = Path::new("../examples").join(welcome["file"].as_str().ok_or("no first example")?);
    welcome["program"] = fs::read_to_string(file)?.into();
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("welcome.json"), welcome.to_string())?)
}
