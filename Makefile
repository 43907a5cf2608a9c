# `make table1` and `make test` need only Rust, a C compiler and make. docs/architecture.md says what the others need.
CARGO ?= cargo
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))
PADIC_CF := $(TARGET)/release/padic-cf
VENV := target/venv
TOOLS := target/tools
EXPERIMENTS := $(filter-out tutorial,$(basename $(notdir $(wildcard experiments/*.toml))))
# Those that take seconds.
QUICK := table1 table1-by-definition rational-lengths rstep-convergence yasutomi lagrange-table1 lagrange-primes \
  lagrange-radicands near-squares own-rule bound exponents universal-lengths
FIGURES := lagrange-table1 own-rule primes-below-1000 threshold

.PHONY: table1 test build paper experiments check lint bench soak fuzz test-slurm test-python test-install test-report \
  test-portable test-arm64 test-unchecked test-api test-file-systems test-certificates lint-project lint-systems notices \
  wheel

table1: build
	"$(PADIC_CF)" table1

test:
	$(CARGO) test --locked

build:
	$(CARGO) build --release --locked

paper: build
	"$(PADIC_CF)" paper > "$(TARGET)/paper.txt"
	cp "$(TARGET)/paper.txt" results/paper.txt
	@cat results/paper.txt

experiments: build
	for name in $(EXPERIMENTS); do "$(PADIC_CF)" run experiments/$$name.toml --fresh --no-checkpoints || exit; done
	for name in $(FIGURES); do \
	  "$(PADIC_CF)" report results/$$name > /dev/null && cp results/$$name/report/by-prime.svg docs/figures/$$name.svg || exit; \
	done
	"$(PADIC_CF)" report results/valuations > /dev/null
	cp results/valuations/report/valuations-p3.svg docs/figures/valuations.svg
	"$(PADIC_CF)" report results/bound > /dev/null
	cp results/bound/report/share-by-c.svg docs/figures/bound.svg
	"$(PADIC_CF)" run experiments/tutorial.toml --set max_steps=1e6 --out "$(TARGET)/tutorial"
	"$(PADIC_CF)" report "$(TARGET)/tutorial" > /dev/null
	cp "$(TARGET)/tutorial/report/period-by-k.svg" docs/figures/tutorial.svg

check: build
	for name in $(QUICK); do "$(PADIC_CF)" check experiments/$$name.toml || exit; done
	"$(PADIC_CF)" paper | diff results/paper.txt -

lint: $(VENV)/ready
	$(CARGO) fmt --all --check
	rustfmt --check --edition 2024 fuzz/src/*.rs fuzz/fuzz_targets/*.rs
	$(CARGO) clippy --locked --workspace --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --no-deps -p padic-cf-core -p padic-cf-charts -p padic-cf-sweep \
	  -p padic-cf-paper -p padic-cf-proof
	"$(VENV)/bin/ruff" check .
	"$(VENV)/bin/ruff" format --check crates scripts
	"$(VENV)/bin/mypy"

lint-project: $(TOOLS)/ready
	"$(TOOLS)/bin/cargo-deny" --locked --workspace check licenses
	python3 scripts/notices.py | diff NOTICES.txt - || { echo "NOTICES.txt is out of date; run make notices"; exit 1; }
	"$(TOOLS)/bin/actionlint"

lint-systems:
	bash scripts/lint-systems.sh "$(TARGET)"

wheel:
	bash scripts/build-wheel.sh "$(TARGET)"

notices:
	python3 scripts/notices.py > NOTICES.txt

bench: build
	python3 scripts/bench "$(PADIC_CF)" $(ONLY)

# In the debug profile, so that every bound is asserted.
soak: export SOAK_FACTOR ?= 20
soak:
	$(CARGO) build --locked
	python3 scripts/bench/soak.py "$(TARGET)/debug/padic-cf"
	$(CARGO) test --locked -p padic-cf-core
	$(CARGO) test --locked -p padic-cf-core --test suite -- differential:: --ignored --nocapture
	$(CARGO) test --locked -p padic-cf-proof --test suite -- random_families

fuzz:
	bash scripts/fuzz.sh $(ONLY)

test-certificates:
	$(CARGO) test --locked --test suite -- certificates:: --ignored

test-slurm: build
	bash scripts/test-slurm.sh "$(PADIC_CF)"

test-report: build
	bash scripts/test-report.sh "$(PADIC_CF)"
	bash scripts/test-prove.sh "$(PADIC_CF)"

# The kernels' tests on an emulated processor with no AVX2.
test-portable:
	CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER="qemu-x86_64 -cpu qemu64" $(CARGO) test --locked -p padic-cf-core --lib

test-arm64:
	bash scripts/test-arm64.sh "$(TARGET)"

# A program that depends on the library builds it with no overflow checks.
test-unchecked:
	$(CARGO) test --locked --profile unchecked -p padic-cf-core --test suite -- differential::

test-api:
	bash scripts/test-api.sh "$(TARGET)"
	bash scripts/test-python.sh "$(TARGET)" 90d9f3c

test-file-systems: build
	bash scripts/test-file-systems.sh "$(PADIC_CF)"

test-python:
	bash scripts/test-python.sh "$(TARGET)"

test-install:
	bash scripts/test-install.sh "$(TARGET)"

$(VENV)/ready: scripts/requirements-lint.txt
	python3 -m venv "$(VENV)"
	"$(VENV)/bin/pip" install --quiet --requirement $<
	touch "$@"

$(TOOLS)/ready:
	micromamba create --yes --quiet --prefix "$(abspath $(TOOLS))" --channel conda-forge actionlint=1.7 cargo-deny=0.19
	touch "$@"
