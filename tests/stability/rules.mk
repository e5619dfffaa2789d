# make stability-edits     edit the proved cases in ways that keep their meaning, and prove them again
# make stability-copies    prove random programs equal to renamed copies
# make stability           both; SEED=N varies them, and EDITS="..." and COPIES="..." pass the options that --help lists
SEED ?= 1
.PHONY: stability stability-edits stability-copies

stability:
	$(call require,$(BUILD_PACKAGES) python3)
	@$(MAKE) $(PARALLEL) all
	@$(MAKE) -j1 -k stability-edits stability-copies

stability-edits: $(BUILD)/relprove
	RELCERT_BUILD=$(abspath $(BUILD)) $(PYTHON) -B tests/stability/edits.py --seed $(SEED) $(EDITS)

stability-copies: $(BUILD)/relprove
	RELCERT_BUILD=$(abspath $(BUILD)) $(PYTHON) -B tests/stability/copies.py --seed $(SEED) $(COPIES)
