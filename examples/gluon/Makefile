# The gluon before and after jet data; see unisigma-results(7). `make demo` runs this.
#   make         fit HERA alone, then with the CMS jets, and draw gluon.svg and jets.svg
#   make -j4 remake  compute the jets' Sigma, cms-jets-8.sigma, anew, and the README's picture
SHELL := bash
.SHELLFLAGS := -o pipefail -c
.DELETE_ON_ERROR:

# In a checkout this takes its commands; anywhere else, the installed ones.
export PATH := $(abspath ../..)/build/bin:$(PATH)

.PHONY: all hera remake clean
all: before.xf after.xf
	fitpdf -m after.yaml --table sets fit.yaml
	$(DRAW) >gluon.svg
	fitpdf -m after.yaml --table points fit.yaml | plotfit --ratio --set cms-jets-8 >jets.svg

DRAW = plotfit --ratio -l 'HERA' -l 'HERA + CMS jets' before.xf after.xf

# This also builds the commands.
hera:
	@$(MAKE) --no-print-directory -s -C ../hera

../hera/best.yaml: hera ;

before.yaml: ../hera/best.yaml
	fitpdf --scaling t0 --hessian ../hera/fit.yaml >$@

after.yaml: fit.yaml cms-jets-8.sigma ../hera/best.yaml
	fitpdf --hessian $< >$@

%.xf: %.yaml
	xfx -m $< --band -q 100 -p g --x-min 0.01 >$@

remake:
	$(MAKE) -C ../global RUNS=4 work/cms-jets-8.grid
	evolve -m ../hera/start.yaml --sum-terms ../global/work/cms-jets-8.grid >cms-jets-8.new
	mv cms-jets-8.new cms-jets-8.sigma
	$(MAKE) before.xf after.xf
	$(DRAW) >before-after.svg

clean:
	rm -f before.yaml after.yaml *.xf gluon.svg jets.svg
