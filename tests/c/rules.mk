# make test-c    the long comparisons of docs/c-model.md; make test runs short ones, through tests/e2e/test_c_compilers.py
.PHONY: test-c
test-c:
	$(call require,$(TEST_PACKAGES) newlib-source gnulib xz-utils)
	@$(MAKE) $(PARALLEL) all
	RELCERT_BUILD=$(abspath $(BUILD)) $(PYTHON) -B tests/c/compare.py csmith 1 2800
	RELCERT_BUILD=$(abspath $(BUILD)) $(PYTHON) -B tests/c/compare.py own 1 1500
	RELCERT_BUILD=$(abspath $(BUILD)) $(PYTHON) -B tests/c/libraries.py newlib gnulib
