//! Builds mimalloc once for each machine, which the build script of `libmimalloc-sys` cannot.

use ferberite_builder::{Recipe, Source, from_cargo};

const SOURCE: Source = Source {
    name: "libmimalloc-sys",
    version: "0.1.49",
};
const LIBRARY: &str = "mimalloc";
/// Only a program links it, so it may use the fastest kind of thread-local storage.
const FLAGS: &str =
    "-DMI_DEBUG=0 -DMI_BUILD_RELEASE -DNDEBUG -ftls-model=initial-exec -Wno-error=date-time";

fn main() {
    ferberite_builder::script(|| {
        let mut build = cc::Build::new();
        // The same in every profile, so that one build serves them all.
        build
            .opt_level(3)
            .debug(false)
            .warnings(false)
            .flags(FLAGS.split(' '));
        let compiler = build
            .try_get_compiler()
            .map_err(|cause| cause.to_string())?;
        let flags = compiler.cflags_env();
        let recipe = Recipe {
            library: LIBRARY,
            label: SOURCE.version,
            inputs: &[
                &from_cargo("TARGET")?,
                &compiler.path().to_string_lossy(),
                &flags.to_string_lossy(),
            ],
            files: &["libmimalloc.a"],
        };
        ferberite_builder::link(&recipe, |work| {
            let tree = SOURCE.locate(work)?.join("c_src/mimalloc/v3");
            build
                .includes([tree.join("include"), tree.join("src")])
                .file(tree.join("src/static.c"))
                .out_dir(work)
                .cargo_metadata(false)
                .try_compile(LIBRARY)
                .map_err(|cause| cause.to_string())?;
            Ok(vec![work.join(recipe.files[0])])
        })
    });
}
