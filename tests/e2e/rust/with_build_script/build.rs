fn main() -> Result<(), skel_codegen::rust::BuildError> {
    skel_codegen::build("calculator.sk")
}
