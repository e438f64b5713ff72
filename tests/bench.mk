# bench: speed against the peers, in one run; see unisigma-speed(7). It takes HOPPET, PineAPPL,
# NeoPDF and nnpdf-data from PyPI into the build folder, unless BENCH_PYTHON names a Python that has them.
# PARTS='step handwritten' runs only those parts of tests/bench/run.sh.
BENCH_PROGRAMS := $(patsubst tests/%.c,$(BUILD)/tests/%,$(wildcard tests/bench/*.c))
BENCH_PYTHON ?= $(BUILD)/peers/bin/python
BENCH_PEERS = $(filter hoppet fit global free band evolve accumulate,$(or $(PARTS),hoppet))

.PHONY: bench
bench: all $(BENCH_PROGRAMS) $(if $(BENCH_PEERS),$(filter $(BUILD)/%,$(BENCH_PYTHON)))
	@$(WITH_COMMANDS) tests/bench/run.sh $(abspath $(BUILD)) $(BENCH_PYTHON)

$(BENCH_PROGRAMS): $(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(ARCHIVE)
	@mkdir -p $(@D)
	@$(LINK) $^ $(LIBRARIES) -o $@

$(BUILD)/peers/bin/python:
	python3 -m venv $(BUILD)/peers
	$(BUILD)/peers/bin/pip install -q numpy pyyaml hoppet pineappl neopdf-hep nnpdf-data==4.1.5 || { rm -rf $(BUILD)/peers; false; }
