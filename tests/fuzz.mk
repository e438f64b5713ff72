# sanitize: the tests under AddressSanitizer and UndefinedBehaviorSanitizer.
# fuzz: every parser under libFuzzer, for FUZZ_SECONDS each; ONLY=WORD keeps the targets that hold it.
SANITIZERS := -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
FUZZ_SECONDS ?= 300
FUZZERS := $(patsubst tests/%.c,$(BUILD)/tests/%,$(call only,$(wildcard tests/fuzz/*.c)))
FUZZ_SUPPORT := $(call objects,$(wildcard tests/fuzz/support/*.c))

.PHONY: sanitize fuzz fuzzers
# A command that fails exits without freeing, so leaks are looked for in the unit tests only;
# tests/harness.bash turns that search off. A finding must not pass for a refusal, which is status 1.
sanitize:
	@ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1:malloc_context_size=3:quarantine_size_mb=32 \
		UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
		$(MAKE) --no-print-directory check BUILD=$(BUILD)/sanitize \
		CFLAGS='-O1 -g1 $(SANITIZERS)' LDFLAGS='$(SANITIZERS)'

fuzz: all
	@$(MAKE) --no-print-directory -j$(JOBS) fuzzers BUILD=$(BUILD)/fuzz CC=clang OPENMP=no BLAS=gsl \
		CFLAGS='-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link -Wno-pass-failed'
	@$(WITH_COMMANDS) JOBS=$(JOBS) tests/fuzz/run.sh $(BUILD)/fuzz $(FUZZ_SECONDS) $(notdir $(FUZZERS))

fuzzers: $(FUZZERS)
	@:

$(FUZZERS): $(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(FUZZ_SUPPORT) $(ARCHIVE)
	@mkdir -p $(@D)
	@$(LINK) -fsanitize=fuzzer -Wl,--wrap=us_source_open $^ $(LIBRARIES) -o $@
