# demo: fits the proton to the HERA data, adds jets from the LHC, and draws the results.
demo: all
	@$(MAKE) --no-print-directory -C examples/hera report
	@$(MAKE) --no-print-directory -C examples/gluon
	@echo "Drawn in examples/: hera/densities.svg, hera/data.svg, gluon/gluon.svg and gluon/jets.svg"
