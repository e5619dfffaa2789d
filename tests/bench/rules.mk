# make bench    measure the targets in docs/performance.md; BENCH="checking growth" picks parts
.PHONY: bench
bench:
	$(call require,$(BUILD_PACKAGES) python3)
	@$(MAKE) $(PARALLEL) all
	RELCERT_BUILD=$(abspath $(BUILD)) $(PYTHON) -B tests/bench/bench.py $(BENCH)
