# lint: format, warnings, static analysis, the structure of lib/ and the manual.
# ONLY=WORD keeps the paths that hold WORD, and leaves the structure out; lint-structure runs that.

# The folders of lib/. Each may include only those before it.
LIB_FOLDERS := base math qcd model events data formats process lattice grid contour sigma predict \
	chi2 fit plot

find_sources = $(call only,$(sort $(shell find cmd lib tests examples .ci -name work -prune -o -type f \( $1 \) -print)))
LINT_C = $(call find_sources,-name '*.c')
LINT_HEADERS = $(call find_sources,-name '*.h')
LINT_SHELL = $(call find_sources,-name '*.sh' -o -name '*.bash' -o -path .ci/run)
LINT_PYTHON = $(call find_sources,-name '*.py')
LINT_MAN = $(call only,$(wildcard man/*.[1-8]))
# The analyser is for the source, not the tests; its budget for each function keeps CI short.
TIDY_FLAGS = -std=c11 $(DEFINES) $(WARNINGS) -fopenmp -Xclang -analyzer-config -Xclang max-nodes=60000
PYTHON_TOOLS ?= $(BUILD)/venv/bin

.PHONY: lint lint-c lint-text lint-structure lint-includes lint-headers
lint:
	@$(MAKE) --no-print-directory -k -j$(JOBS) lint-text lint-c $(if $(ONLY),,lint-structure)

lint-structure: lint-includes lint-headers

lint-includes:
	@python3 tests/lint/includes.py lib $(LIB_FOLDERS)

# All headers must fit into one file, so that no name has two meanings. Those named _body.h are
# the text of functions, which several files compile in different ways.
lint-headers:
	@find lib cmd -name '*.h' ! -name '*_body.h' | sort | sed 's/.*/#include "&"/' | \
		$(COMPILE) -Werror -I. -fsyntax-only -xc -

lint-c: $(patsubst %.c,$(BUILD)/lint/%.ok,$(LINT_C))

$(BUILD)/lint/%.ok: %.c .clang-tidy
	@mkdir -p $(@D)
	@$(COMPILE) -Werror -fsyntax-only -MMD -MP -MT $@ -MF $(@:.ok=.d) $<
	@clang-tidy --quiet $(if $(filter tests/%,$<),--checks=-clang-analyzer-*) $< -- $(TIDY_FLAGS) 2>&1 | sed '/ generated\.$$/d'
	@touch $@

lint-text: $(if $(LINT_PYTHON),$(PYTHON_TOOLS)/ruff)
	$(if $(LINT_C)$(LINT_HEADERS),@clang-format --dry-run -Werror $(LINT_C) $(LINT_HEADERS))
	$(if $(LINT_SHELL),@shellcheck -x $(LINT_SHELL))
	$(if $(LINT_MAN),@mandoc -Tlint -Wwarning $(LINT_MAN))
	$(if $(LINT_PYTHON),@$(PYTHON_TOOLS)/ruff check -q --no-cache $(LINT_PYTHON))
	$(if $(LINT_PYTHON),@$(PYTHON_TOOLS)/ruff format -q --no-cache --check $(LINT_PYTHON))
	$(if $(filter-out tests/%,$(LINT_PYTHON)),@$(PYTHON_TOOLS)/mypy --disallow-untyped-defs \
		--ignore-missing-imports --cache-dir $(BUILD)/mypy $(filter-out tests/%,$(LINT_PYTHON)))

$(BUILD)/venv/bin/ruff:
	python3 -m venv $(BUILD)/venv
	$(BUILD)/venv/bin/pip install -q mypy==2.5.0 ruff==0.17.8

-include $(shell find $(BUILD)/lint -name '*.d' 2>/dev/null)
