# make fuzz runs the long searches of docs/assurance.md; each is also a target of its own. The limits are timed,
# so they run alone.
# make test runs short ones, through tests/e2e/test_fuzz.py.

FUZZ = $(BUILD)/fuzz
FUZZ_PACKAGES = $(TEST_PACKAGES) clang libclang-rt-dev time
FUZZ_PARTS = certificate source mutants derivations switches pairs formulas bits statements limits
SEED ?= 1
INPUTS ?= 1000000
PAIRS ?= 500
.PHONY: fuzz fuzz-sensitivity fuzz-faults $(addprefix fuzz-,$(FUZZ_PARTS))

fuzz:
	$(call require,$(FUZZ_PACKAGES))
	@$(MAKE) $(PARALLEL) all $(FUZZ)/harness $(FUZZ)/blind-prover
	@$(MAKE) fuzz-limits
	@$(MAKE) $(PARALLEL) --output-sync $(addprefix fuzz-,$(filter-out limits,$(FUZZ_PARTS)))

e2e: $(FUZZ)/harness $(FUZZ)/blind-prover

# ---- Against the semantics

$(FUZZ)/harness: $(call objects,$(call sources,tests/fuzz/harness)) $(LIBRARIES)
	@mkdir -p $(@D)
	$(call link,$(PROVER_LIBS))

BLIND_FLAGS = -Wl,--wrap=refute_claim
$(FUZZ)/blind-prover: $(call objects,$(call sources,prover/cli) tests/fuzz/blind.c) $(LIBRARIES)
	@mkdir -p $(@D)
	$(call link,$(BLIND_FLAGS) $(PROVER_LIBS))

# Small certificates that use many rules, to be mutated.
SEED_CERTIFICATES = $(patsubst tests/fuzz/seeds/%.rel,$(FUZZ)/seeds/%.cert,$(wildcard tests/fuzz/seeds/*.rel))
$(FUZZ)/seeds/%.cert: tests/fuzz/seeds/%.rel $(BUILD)/relprove
	@mkdir -p $(@D)
	@$(BUILD)/relprove $< -o $@ >/dev/null
e2e: $(SEED_CERTIFICATES)

fuzz-derivations: $(FUZZ)/harness
	$< derivations $(SEED) 10000 tests/fuzz/world.rel

fuzz-formulas: $(FUZZ)/harness
	$< meanings $(SEED) 100000 tests/fuzz/world.rel
	$< scripts $(SEED) 1000 tests/fuzz/world.rel

fuzz-bits: $(FUZZ)/harness
	$< bits $(SEED) 100000

fuzz-statements: $(FUZZ)/harness
	$< statements $(SEED) 100000

# Measures the random statements and derivations themselves, so it is no part of make fuzz.
fuzz-faults: $(call objects,$(call sources,tests/fuzz/harness)) $(LIBRARIES)
	$(PYTHON) -B tests/fuzz/faults.py $(SEED) "$(CC) $(call flags,) $(CFLAGS) $(LDFLAGS)" "$^ $(PROVER_LIBS)"

fuzz-mutants: $(FUZZ)/harness $(SEED_CERTIFICATES)
	$< mutants $(SEED) 100000 $(SEED_CERTIFICATES) certs/factorial_total.cert

fuzz-pairs: all $(FUZZ)/harness $(FUZZ)/blind-prover
	$(PYTHON) -B tests/fuzz/pairs.py $(BUILD) $(PAIRS) --first $(SEED) --reduce

fuzz-limits: all
	$(PYTHON) -B tests/fuzz/limits.py $(BUILD)

# ---- The tools and the unit tests, with a checker whose checks can be switched off and whose lines are counted

SWITCHED = $(FUZZ)/switched
switched = $(patsubst %.c,$(SWITCHED)/%.o,$(1))
SWITCHED_LIBRARIES = $(call objects,tests/fuzz/switch.c) $(BUILD)/libprover.a $(SWITCHED)/libchecker.a

# Through the usual object file, this depends on the headers too.
$(SWITCHED)/%.o: %.c $(BUILD)/obj/%.o tests/fuzz/switch.h
	@mkdir -p $(@D)
	@$(CC) $(call flags,$<) -Og --coverage -include tests/fuzz/switch.h -c $< -o $@

$(SWITCHED)/libchecker.a: $(call switched,$(CHECKER_SOURCES)) $(SCHEMA_OBJECT)
$(SWITCHED)/relcheck: $(call switched,checker/cli/main.c) $(SWITCHED_LIBRARIES)
$(SWITCHED)/relprove: $(call objects,$(call sources,prover/cli)) $(SWITCHED_LIBRARIES)
$(SWITCHED)/relview: $(call objects,$(call sources,prover/view)) $(SWITCHED_LIBRARIES)
$(SWITCHED)/unit-tests: $(call objects,$(UNIT_SOURCES)) $(SWITCHED_LIBRARIES)
$(SWITCHED)/harness: $(call objects,$(call sources,tests/fuzz/harness)) $(SWITCHED_LIBRARIES)
SWITCHED_TOOLS = $(addprefix $(SWITCHED)/,relcheck relprove relview unit-tests harness)
$(SWITCHED_TOOLS):
	$(call link,--coverage $(PROVER_LIBS) $(shell pkg-config --libs check))

fuzz-switches: $(SWITCHED_TOOLS)
	$(PYTHON) -B tests/fuzz/switches.py $(SWITCHED)

# Measures the random derivations themselves, so it is no part of make fuzz.
fuzz-sensitivity: $(SWITCHED)/harness
	$(PYTHON) -B tests/fuzz/sensitivity.py $(SWITCHED)

# ---- libFuzzer

GUIDED = $(FUZZ)/guided
guided = $(patsubst %.c,$(GUIDED)/%.o,$(1))
# Unlike gcc, clang does not define the macro by which the kernel shows the sanitizer each allocation.
GUIDED_FLAGS = -O2 -gline-tables-only $(SANITIZERS) -fno-sanitize-coverage=trace-cmp -D__SANITIZE_ADDRESS__
GUIDED_CHECKER = $(call guided,$(filter-out checker/cli/%,$(CHECKER_SOURCES))) $(SCHEMA_OBJECT)

$(GUIDED)/%.o: %.c $(BUILD)/obj/%.o
	@mkdir -p $(@D)
	@clang $(call flags,$<) $(GUIDED_FLAGS) -fsanitize=fuzzer-no-link -c $< -o $@
$(GUIDED)/prover/front/parse/file.o: GUIDED_FLAGS += '-Dstat(path, status)=no_such_file(path, status)'

$(GUIDED)/certificate: $(call guided,tests/fuzz/targets/certificate.c) $(GUIDED_CHECKER) \
                       $(call objects,tests/fuzz/harness/mutate.c)
$(GUIDED)/source: $(call guided,tests/fuzz/targets/source.c $(call sources,prover/front)) $(GUIDED_CHECKER)
$(GUIDED)/certificate $(GUIDED)/source:
	clang $(SANITIZERS) -fsanitize=fuzzer $^ $(PROVER_LIBS) -o $@

# $(call explore,MAX_BYTES,FOLDERS) keeps what it finds in $<.corpus, and an input that fails in $<-crash-*.
explore = mkdir -p $<.corpus && G_SLICE=always-malloc ASAN_OPTIONS=malloc_context_size=2:quarantine_size_mb=16 \
          $< -seed=$(SEED) -runs=$(INPUTS) -max_len=$(1) -timeout=120 -artifact_prefix=$<- $<.corpus $(2)

fuzz-certificate: $(GUIDED)/certificate $(SEED_CERTIFICATES)
	$(call explore,8000,$(FUZZ)/seeds)

fuzz-source: $(GUIDED)/source
	$(call explore,700,tests/fuzz/seeds tests/inputs/cases)
