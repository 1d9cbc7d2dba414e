//! Compiles, once for each machine, the one thing that Rust cannot say: a call that may be left by a jump.

use ferberite_builder::{Recipe, from_cargo};

const LIBRARY: &str = "ferberite_jump";

fn main() {
    ferberite_builder::script(|| {
        let target = from_cargo("TARGET")?;
        let recipe = Recipe {
            library: LIBRARY,
            label: env!("CARGO_PKG_VERSION"),
            inputs: &[&target, include_str!("src/guard/jump.c")],
            files: &["libferberite_jump.a"],
        };
        ferberite_builder::link(&recipe, |work| {
            cc::Build::new()
                .opt_level(2)
                .debug(false)
                .file("src/guard/jump.c")
                .out_dir(work)
                .cargo_metadata(false)
                .try_compile(LIBRARY)
                .map_err(|cause| cause.to_string())?;
            Ok(vec![work.join(recipe.files[0])])
        })
    });
}
