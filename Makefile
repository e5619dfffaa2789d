# make            build relcheck, relprove, relimport and relview in build/
# make demo       prove a C pair, refute a broken one, and prove and check the factorial example
# make test       run every test (make unit CK_RUN_SUITE=NAME and make e2e E2E=NAME run a part)
# make checker    build relcheck alone, which needs none of Z3, libclang and GLib
# make certs      prove the examples in certs/ again
# make install    install under $(DESTDIR)$(PREFIX); make install-checker installs relcheck alone
# make deb        build a Debian package
# make sanitize   run every test under AddressSanitizer and UndefinedBehaviorSanitizer
# make fuzz       run the long searches for faults that docs/assurance.md describes
# make real       measure the prover on three C libraries, as docs/real-code.md describes
# make lint       check the format, the compiler's warnings and clang-tidy; make format fixes the format
#
# demo, test, deb, sanitize, fuzz and lint first install the Debian packages that they need and that are missing.

BUILD ?= build
PREFIX ?= /usr/local
CFLAGS ?= -O2 -g
PYTHON ?= python3
LLVM ?= /usr/lib/llvm-19
VERSION := $(shell sed -n 's/^.define RELCERT_VERSION "\(.*\)"/\1/p' checker/cli/cli.h)

BUILD_PACKAGES = gcc libc6-dev pkgconf protobuf-c-compiler libprotobuf-c-dev libmd-dev \
                 libglib2.0-dev libgmp-dev libjson-c-dev libz3-dev libclang-19-dev cvc5
TEST_PACKAGES = $(BUILD_PACKAGES) check python3 z3 protobuf-compiler parallel git dpkg-dev groff-base \
                csmith libcsmith-dev clang libclang-rt-dev
LINT_PACKAGES = $(BUILD_PACKAGES) check clang-format clang-tidy

.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
MAKEFLAGS += --no-print-directory
.PHONY: all checker demo test unit e2e certs install install-checker install-docs deb sanitize lint tidy objects format clean

# ---- Sources

sources = $(sort $(wildcard $(1)/*.c $(1)/*/*.c $(1)/*/*/*.c))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

CHECKER_SOURCES := $(filter-out checker/cli/main.c,$(call sources,checker))
PROVER_SOURCES := $(filter-out prover/cli/% prover/view/% prover/import/%,$(call sources,prover))
UNIT_SOURCES := $(call sources,tests/unit)
SUITES := $(patsubst tests/unit/%_test.c,%,$(filter %_test.c,$(UNIT_SOURCES)))
ALL_SOURCES := $(call sources,checker) $(call sources,prover) $(filter-out tests/inputs/% tests/cases/%,$(call sources,tests))
ALL_HEADERS := $(shell find checker prover tests -name '*.h' -not -path 'tests/inputs/*')
SCHEMA_HEADERS := $(BUILD)/gen/proto/certificate.pb-c.h $(BUILD)/gen/proto/enums.h
SCHEMA_OBJECT := $(BUILD)/gen/proto/certificate.pb-c.o

TOOLS := $(BUILD)/relcheck $(BUILD)/relprove $(BUILD)/relimport $(BUILD)/relview

# ---- Flags. pkg-config runs only when a recipe needs it: it may be installed while make is running.

WARNINGS = -Wall -Wextra -Wstrict-prototypes -Wmissing-prototypes -Wshadow -Wformat=2 -Wvla
BASE_FLAGS = -std=c11 -D_GNU_SOURCE -pthread -I. -I$(BUILD)/gen $(WARNINGS)
PROVER_MODULES = glib-2.0 gmp json-c z3
PROVER_FLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PROVER_MODULES)))
CHECKER_LIBS = -lprotobuf-c -lmd -pthread
PROVER_LIBS = -Wl,--as-needed $(shell pkg-config --libs $(PROVER_MODULES)) -lm $(CHECKER_LIBS)
IMPORTER_LIBS = $(shell pkg-config --libs glib-2.0 json-c) -L$(LLVM)/lib -lclang -lm -pthread
# checker/ is compiled without the prover's include paths, so it cannot come to depend on them.
flags = $(BASE_FLAGS) $(if $(filter checker/%,$(1)),,$(PROVER_FLAGS)) \
        $(if $(filter prover/import/read/%,$(1)),-isystem $(LLVM)/include) \
        $(if $(filter prover/import/main.c,$(1)),-DRELCERT_VERSION=\"$(VERSION)\") $(CPPFLAGS)

# ---- Building

all: $(TOOLS)
checker: $(BUILD)/relcheck

$(BUILD)/gen/%.pb-c.c $(BUILD)/gen/%.pb-c.h: %.proto
	@mkdir -p $(@D)
	protoc-c --c_out=$(BUILD)/gen $<

$(BUILD)/gen/proto/enums.h: proto/enums.awk proto/certificate.proto
	@mkdir -p $(@D)
	awk -f $^ > $@

$(BUILD)/gen/%.o: $(BUILD)/gen/%.c
	$(CC) -I$(BUILD)/gen $(CPPFLAGS) $(CFLAGS) -c $< -o $@

$(BUILD)/obj/%.o: %.c | $(SCHEMA_HEADERS)
	@mkdir -p $(@D)
	@echo "cc $<"
	@$(CC) $(call flags,$<) $(CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libchecker.a: $(call objects,$(CHECKER_SOURCES)) $(SCHEMA_OBJECT)
$(BUILD)/libprover.a: $(call objects,$(PROVER_SOURCES))
$(BUILD)/%.a:
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) rcs $@ $^

LIBRARIES = $(BUILD)/libprover.a $(BUILD)/libchecker.a
link = @echo "link $@" && $(CC) $(CFLAGS) $(LDFLAGS) $^ $(1) -o $@

$(BUILD)/relcheck: $(call objects,checker/cli/main.c) $(BUILD)/libchecker.a
	$(call link,$(CHECKER_LIBS))

$(BUILD)/relprove: $(call objects,$(call sources,prover/cli)) $(LIBRARIES)
	$(call link,$(PROVER_LIBS))

$(call objects,prover/import/main.c): checker/cli/cli.h
$(BUILD)/relimport: $(call objects,$(call sources,prover/import))
	$(call link,$(IMPORTER_LIBS))

$(BUILD)/relview: $(call objects,$(call sources,prover/view)) $(LIBRARIES)
	$(call link,$(PROVER_LIBS))

clean:
	rm -rf $(BUILD)

# ---- Debian packages

# $(call require,PACKAGES) installs those that are missing.
require = @.ci/install-packages $(1)
# A second make sees the packages that the first has installed. It uses every core unless -j was given.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

# ---- Examples

demo:
	$(call require,$(BUILD_PACKAGES))
	@$(MAKE) $(PARALLEL) all
	$(BUILD)/relprove certs/c/old.c certs/c/new.c -o $(BUILD)/new.cert
	$(BUILD)/relprove certs/c/old.c certs/c/new.c --statement | $(BUILD)/relcheck --expect - $(BUILD)/new.cert
	@echo "The next version has a bug, so relprove has to refute it:"
	$(BUILD)/relprove certs/c/old.c certs/c/broken.c -o $(BUILD)/broken.cert | grep refuted
	$(BUILD)/relprove certs/factorial.rel -o $(BUILD)/factorial.cert
	$(BUILD)/relcheck --show $(BUILD)/factorial.cert
	$(BUILD)/relcheck $(BUILD)/factorial.cert

certs: $(BUILD)/relprove
	@set -e; for source in certs/*.rel; do $(BUILD)/relprove "$$source"; done

# ---- Tests

test:
	$(call require,$(TEST_PACKAGES))
	@$(MAKE) $(PARALLEL) all $(BUILD)/unit-tests
	@$(MAKE) unit
	@$(MAKE) e2e

unit: $(BUILD)/unit-tests $(TOOLS)
	RELCERT_BUILD=$(abspath $(BUILD)) $<

e2e: all
	RELCERT_BUILD=$(abspath $(BUILD)) $(PYTHON) tests/e2e/run.py $(E2E)

# Rewritten only when the list of suites changes.
$(BUILD)/gen/suites.h: FORCE
	@mkdir -p $(@D)
	@echo '#define FOR_ALL_SUITES(X) $(foreach suite,$(SUITES),X($(suite)))' > $@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi
.PHONY: FORCE

$(call objects,tests/unit/main.c) $(BUILD)/tidy/tests/unit/main.ok: $(BUILD)/gen/suites.h
$(call objects,$(UNIT_SOURCES)): WARNINGS += -Wno-missing-prototypes
$(BUILD)/unit-tests: $(call objects,$(UNIT_SOURCES)) $(LIBRARIES)
	$(call link,$(shell pkg-config --libs check) $(PROVER_LIBS))

SANITIZERS = -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
sanitize:
	CK_TIMEOUT_MULTIPLIER=5 LSAN_OPTIONS=suppressions=$(abspath tests/leaks.supp):print_suppressions=0 \
	    $(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g $(SANITIZERS)' test

# ---- Style

format:
	@clang-format -i $(ALL_SOURCES) $(ALL_HEADERS)

lint:
	$(call require,$(LINT_PACKAGES))
	@clang-format --dry-run --Werror $(ALL_SOURCES) $(ALL_HEADERS)
	@$(MAKE) $(PARALLEL) -k BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror' objects tidy

objects: $(call objects,$(ALL_SOURCES))
tidy: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(ALL_SOURCES))

# Through the object file, this depends on the headers too.
$(BUILD)/tidy/%.ok: %.c $(BUILD)/obj/%.o .clang-tidy
	@mkdir -p $(@D)
	@echo "clang-tidy $<"
	@clang-tidy --quiet $< -- $(call flags,$<) -w -fno-caret-diagnostics
	@touch $@

# ---- Installation

ROOT = $(DESTDIR)$(PREFIX)

install-checker: $(BUILD)/relcheck
	install -D -t "$(ROOT)/bin" $<
	install -D -m 644 -t "$(ROOT)/share/man/man1" docs/man/relcheck.1
	install -D -m 644 -t "$(ROOT)/share/relcert" proto/certificate.proto

# The pages go into one folder, with the examples below it, and their links are rewritten to match.
DOCS = $(ROOT)/share/doc/relcert
install-docs:
	install -D -m 644 -t "$(DOCS)" README.md docs/*.md docs/*.png proto/certificate.proto checker/bounds.h
	install -D -m 644 -t "$(DOCS)/examples" certs/README.md certs/*.rel certs/*.cert
	install -D -m 644 -t "$(DOCS)/examples/c" certs/c/*.c
	install -D -m 644 -t "$(DOCS)/examples/versions" certs/versions/*.rel
	sed -i -E 's,\]\((\.\./)?(docs|proto|checker)/,](,g; s,\]\((\.\./)?certs/,](examples/,g' "$(DOCS)"/*.md
	sed -i 's,](\.\./docs/,](../,g' "$(DOCS)/examples/README.md"

install: install-checker install-docs $(TOOLS)
	install -D -t "$(ROOT)/bin" $(TOOLS)
	install -D -m 644 -t "$(ROOT)/share/man/man1" docs/man/*.1

deb:
	$(call require,$(BUILD_PACKAGES) dpkg-dev)
	rm -rf $(BUILD)/deb
	@$(MAKE) $(PARALLEL) install PREFIX=/usr DESTDIR=$(BUILD)/deb/debian/relcert
	.ci/pack-deb $(BUILD)/deb $(VERSION) $(BUILD)

-include $(patsubst %.c,$(BUILD)/obj/%.d,$(ALL_SOURCES))
-include tests/*/rules.mk
