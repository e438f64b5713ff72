# demo: fits the proton to the HERA data, and draws the result.
demo: all
	@$(MAKE) --no-print-directory -C examples/hera report
	@echo "Drawn: examples/hera/densities.svg and examples/hera/data.svg"
