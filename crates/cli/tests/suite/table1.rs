//! The screen that `table1` prints.

use crate::common::Sandbox;

#[test]
fn it_names_the_papers_columns_and_caps_and_ends_on_the_reproduction() {
    let screen = Sandbox::new("").ok("table1").stdout;
    let header = screen.lines().nth(3).unwrap().split("  ").map(str::trim).filter(|name| !name.is_empty());
    assert!(header.eq(["p", "Murru", "Browkin", "Algorithm 5", "Algorithm 6", "Total"]), "{screen}");
    assert!(screen.contains("within 1000 steps, or 5000 for Algorithm 5 with 3 <= p <= 31."), "{screen}");
    let starred: Vec<_> = screen.split_whitespace().filter_map(|cell| cell.strip_suffix('*')).collect();
    assert_eq!(starred, ["426", "278", "239", "235"]);
    assert!(screen.contains("426* (printed 443)") && screen.contains("inferred") && !screen.contains("docs/"));
    assert_eq!(screen.lines().last(), Some("Reproduced: 116 of the 120 printed cells."));
    assert!(screen.lines().count() <= 36, "{screen}");
}

#[test]
fn a_flag_shows_the_counts_by_the_definitions() {
    let screen = Sandbox::new("").ok("table1 --by-definition").stdout;
    assert!(screen.contains("81 of the 120") && screen.contains("407* (printed 406)"), "{screen}");
    assert!(!screen.contains("independent"), "{screen}");
}
