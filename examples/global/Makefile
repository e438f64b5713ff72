# The global fit at NNLO, to the DIS, Drell-Yan and jet data of NNPDF4.0; see unisigma-results(7).
#   make FACTORS=folder   best.yaml, the folder report, and the LHAPDF set unisigma_global.
#                         The folder holds your copy of NNPDF's factor files, CF_*.dat.
#   make                  the same without them: hadron collisions stay at NLO, with scale errors
#   make remake           runs the Monte Carlo for jets, W and Z, in place of the files in sigma/
#   make ALPHAS=free      fits alpha_s too, and scans it; this needs those runs, and makes them
#   make starts           repeats the fit from ten scattered starting points
#   make PUBLISHED='CT18NNLO MSHT20nnlo_as118'   also draws our PDFs beside these LHAPDF sets
#   make ship             replaces the files in sigma/ by new runs, tuned on best.yaml
# The variables can be combined. The data come from the nnpdf-data package, which is installed in
# work/ from PyPI; if you have it, name its folder commondata with COMMONDATA=folder.
SHELL := bash
.SHELLFLAGS := -o pipefail -c
.DELETE_ON_ERROR:
.SECONDARY:
.SECONDEXPANSION:
# A -j on the command line overrides this.
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(shell getconf _NPROCESSORS_ONLN)
endif

FACTORS :=
ALPHAS := fixed
PUBLISHED :=
COMMONDATA :=
# A number of Monte Carlo trials, to replace that of every run card.
TRIALS :=

$(if $(filter fixed free,$(ALPHAS)),,$(error ALPHAS must be fixed or free))
FREE := $(filter free,$(ALPHAS))
# The recipes take users' paths from the environment, where no character is special.
export FACTORS COMMONDATA PUBLISHED ALPHAS TRIALS

# In a checkout this builds and takes its commands; anywhere else, the installed ones.
TOP := $(abspath ../..)
export PATH := $(TOP)/build/bin:$(PATH)

.PHONY: all remake inputs report starts ship commands clean always
all remake: report unisigma_global/unisigma_global.info
	@cat report/sets.txt
	@$(if $(FACTORS),,echo 'Without FACTORS=folder, hadron collisions are at NLO, with scale errors.')

commands:
	@mkdir -p work report
	@$(if $(wildcard $(TOP)/cmd/fitpdf.c),$(MAKE) -s --no-print-directory -C $(TOP))

# work/NAME.value changes whenever the variable NAME does.
work/%.value: always | commands
	@cmp -s $@ <(echo "$$$*") || echo "$$$*" >$@

include data.mk theory.mk report.mk

# fit.yaml is the card without factors. With them, its lines marked #+ replace the scale errors.
work/fit.yaml: fit.yaml work/FACTORS.value
ifneq ($(FACTORS),)
	@[[ -f $$FACTORS/CF_QCD_DYE605.dat ]] || { echo "$$FACTORS lacks NNPDF's files CF_*.dat" >&2; false; }
	ln -sfn "$$(realpath -- "$$FACTORS")" work/factors
endif
	sed $(if $(FACTORS),-e '/^#/d; s/#+ //; /^ *scales:/d') -e 's,work/,,g; s,: start,: model,' $< >$@

work/model.yaml: start.yaml work/ALPHAS.value
	sed '$(if $(FREE),s/{value: 0.118. fixed: true}/0.118/)' $< >$@

INPUTS := work/fit.yaml work/model.yaml $(SETS:%=work/%.data) $(CARDS:%=work/%.sigma) \
	$(if $(FACTORS),,$(SCALED:%=work/%.scales))

inputs: $(INPUTS)

best.yaml: $(INPUTS)
	fitpdf --hessian --tolerance dynamic work/fit.yaml >$@

starts: $(INPUTS)
	fitpdf --starts 10 work/fit.yaml | grep -E '^  (chi2|starts):'

unisigma_global/unisigma_global.info: best.yaml
	tolhapdf -m $< --tol 1e-3 --force --description 'The global NNLO example of unisigma' $(@D)

clean:
	rm -rf work report unisigma_global best.yaml
