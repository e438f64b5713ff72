# Runs the commands of README.md, showing each.
SHELL := bash
TOP := $(abspath ../..)
export PATH := $(TOP)/build/bin:$(PATH)

.PHONY: all clean
all:
	@$(if $(wildcard $(TOP)/cmd/fitpdf.c),$(MAKE) -s --no-print-directory -C $(TOP))
	@bash -ev -o pipefail <(sed -n 's/^    //p' README.md)

clean:
	rm -f pilot.events jets.* true.prediction best.yaml
