# How many nodes does each rule need? `make` leaves errors.txt, errors.svg and contours.svg.
# unisigma-method(7) discusses them.
SHELL := bash
.SHELLFLAGS := -o pipefail -c
.DELETE_ON_ERROR:
.SECONDARY:
export PATH := $(abspath ../../build/bin):$(PATH)

CASES := hera central forward
NODES := 3 5 8 12 16
LINE_NODES := 8 16 32 64

all: errors.svg contours.svg

%.born: %.yaml
	mkevents $< --order lo --trials 1e4 --text >$@

%.nlo: %.yaml
	mkevents $< --trials 5e4 >$@

%.errors: scan.sh %.born %.nlo
	./scan.sh $* '$(NODES)' '$(LINE_NODES)' >$@

errors.txt: $(CASES:=.errors)
	{ echo '# case rule nodes born_error nlo_error'; cat $^; } >$@

errors.svg: errors.gp errors.txt
	gnuplot $< >$@

# The nodes for the highest bin alone.
%.nodes: forward.born
	awk '/^#/ || $$2 == 5' $< | mkcontour -m model.yaml --rule $* -n $(if $(filter line,$*),32,8) \
		2>/dev/null >$@

contours.svg: contours.gp tuned.nodes parabola.nodes surface.nodes line.nodes
	gnuplot $< >$@

.PHONY: all clean
clean:
	rm -f *.born *.nlo *.errors *.nodes *.svg errors.txt
