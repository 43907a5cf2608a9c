pub fn run(_: &mut dyn std::io::Write) -> crate::failure::Result {
    Ok(())
}
