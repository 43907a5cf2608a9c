//! `expand --certificate`. The tests of what a certificate checks are in `proof`.

use crate::common::Sandbox;

#[test]
fn what_cannot_be_certified_is_refused() {
    let sandbox = Sandbox::new("");
    sandbox.fails(2, "expand root(x^3-2) -p 5 --certificate c.py", "rationals and quadratics only");
    sandbox.fails(2, "expand log(6) -p 5 -a murru --certificate c.py", "rationals and quadratics only");
    sandbox.fails(2, "expand sqrt(19) -p 5 -a browkin1 --certificate c.py", "raise --max-steps");
    assert!(!sandbox.path("c.py").exists());
    sandbox.write("c.py", "mine");
    sandbox.fails(2, "expand sqrt(19) -p 5 --certificate c.py", "c.py");
    assert_eq!(sandbox.read("c.py"), "mine");
}

#[test]
fn a_certificate_is_written_and_replaced() {
    let sandbox = Sandbox::new("");
    for algorithm in ["alg5", "alg6"] {
        sandbox.ok(&format!("expand sqrt(19) -p 5 -a {algorithm} --certificate c.py"));
        assert!(sandbox.read("c.py").contains(&format!("\"algorithm\": \"{algorithm}\"")));
    }
}
