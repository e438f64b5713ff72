# check: unit and pipe tests. validate: the long statistical checks.
# ONLY=WORD keeps the test files whose path holds WORD.
only = $(strip $(foreach file,$1,$(if $(findstring $(or $(ONLY),/),$(file)),$(file))))
UNIT_TESTS := $(patsubst tests/%.c,$(BUILD)/tests/%,$(call only,$(wildcard tests/unit/*.c)))
UNIT_SUPPORT := $(call objects,$(wildcard tests/unit/support/*.c))
LONG_PROGRAMS := $(patsubst tests/%.c,$(BUILD)/tests/%,$(call only,$(wildcard tests/validate/*.c)))

.PHONY: check validate
check: all
	@$(MAKE) --no-print-directory -s -j$(JOBS) commands $(UNIT_TESTS)
	@$(WITH_COMMANDS) JOBS=$(JOBS) tests/run.sh $(UNIT_TESTS) $(call only,$(wildcard tests/pipes/*.sh))

validate: all $(LONG_PROGRAMS)
	@$(WITH_COMMANDS) JOBS=1 tests/run.sh $(LONG_PROGRAMS) $(call only,$(wildcard tests/validate/*.sh))

$(UNIT_TESTS) $(LONG_PROGRAMS): $(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(UNIT_SUPPORT) $(ARCHIVE)
	@mkdir -p $(@D)
	@$(LINK) $^ $(shell pkg-config --libs check) $(LIBRARIES) -o $@
