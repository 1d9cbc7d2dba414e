//! Compiles the one thing that Rust cannot say: a call that may be left by a jump.

fn main() {
    const SOURCE: &str = "src/guard/jump.c";
    println!("cargo::rerun-if-changed={SOURCE}");
    cc::Build::new().file(SOURCE).compile("ferberite_jump");
}
