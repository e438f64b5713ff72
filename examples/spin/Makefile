# Polarised PDFs, fitted to g1; see unisigma-results(7).
#   make                  best.yaml at NLO, its first moments, helicities.svg and data.svg
#   make best-nnlo.yaml   the fit at NNLO, with three flavours at all scales
# The data come from the nnpdf-data package, which is installed in work/ from PyPI; if you have it,
# name its folder commondata with COMMONDATA=folder.
SHELL := bash
.SHELLFLAGS := -o pipefail -c
.DELETE_ON_ERROR:
.SECONDARY:

COMMONDATA :=
# The recipes take users' paths from the environment, where no character is special.
export COMMONDATA

# In a checkout this builds and takes its commands; anywhere else, the installed ones.
TOP := $(abspath ../..)
export PATH := $(TOP)/build/bin:$(PATH)

.PHONY: all commands clean always
all: best.yaml helicities.svg data.svg
	fitpdf -m $< --iterations 0 --table sets fit.yaml
	xfx -m $< --band --sum-rules -q 3.1623

commands:
	@mkdir -p work
	@$(if $(wildcard $(TOP)/cmd/fitpdf.c),$(MAKE) -s --no-print-directory -C $(TOP))

# work/NAME.value changes whenever the variable NAME does.
work/%.value: always | commands
	@cmp -s $@ <(echo "$$$*") || echo "$$$*" >$@

include ../global/commondata.mk

work/%.grid: run.yaml work/commondata.done
	mkevents --order $* $< | accumulate >$@

best.yaml: fit.yaml start.yaml work/nlo.grid
	fitpdf --hessian $< >$@

# With three flavours, this alpha_s at 1.51 GeV is that of 0.118 at the Z.
best-nnlo.yaml: fit.yaml start.yaml work/nnlo.grid
	sed 's/order: nlo/order: nnlo/; s/masses:.*/nf: 3/; s/alphas:.*/alphas: {value: 0.3469, scale: 1.51}/' \
		start.yaml >work/start-nnlo.yaml
	sed 's/nlo.grid/nnlo.grid/; s,work/,,; s/start.yaml/start-nnlo.yaml/' $< >work/fit-nnlo.yaml
	fitpdf --hessian work/fit-nnlo.yaml >$@

helicities.svg: best.yaml
	xfx -m $< --band -q 3.1623 --x-min 3e-3 -p u+ubar,d+dbar,s+sbar,g | plotfit -t 'g1 at NLO' >$@

data.svg: best.yaml
	fitpdf -m $< --iterations 0 --table points fit.yaml | plotfit >$@

clean:
	rm -rf work best.yaml best-nnlo.yaml *.svg
