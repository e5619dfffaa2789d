# make real    measure docs/real-code.md; REAL="pairs strlen" picks parts and names, and REAL=--help says more
.PHONY: real
real:
	$(call require,$(BUILD_PACKAGES) python3 clang libclang-rt-dev newlib-source gnulib glibc-source xz-utils)
	@$(MAKE) $(PARALLEL) all
	RELCERT_BUILD=$(abspath $(BUILD)) $(PYTHON) -B tests/real/real.py $(REAL)
