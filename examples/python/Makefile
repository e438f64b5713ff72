# A fit by scipy and iminuit, through the C library; see unisigma-chisquare(3).
#   make                 fits the HERA data of ../hera, and sets the result beside fitpdf's
#   make FIT=card.yaml   takes another fit card
#   make PYTHON=python3  takes a Python that has scipy and iminuit; otherwise they come from PyPI
SHELL := bash
.SHELLFLAGS := -o pipefail -c
.DELETE_ON_ERROR:

FIT := ../hera/fit.yaml
PYTHON := work/bin/python
# The recipes take users' paths from the environment, where no character is special.
export FIT PYTHON

# In a checkout this builds and takes its commands and library; anywhere else, the installed ones.
TOP := $(abspath ../..)
export PATH := $(TOP)/build/bin:$(PATH)
IN_CHECKOUT := $(wildcard $(TOP)/cmd/fitpdf.c)
export LIBRARY_FOLDER := $(if $(IN_CHECKOUT),$(TOP)/build/lib,$(shell pkg-config --variable=libdir unisigma))

.PHONY: all clean
all: $(filter work/bin/python,$(PYTHON))
	@$(if $(IN_CHECKOUT),$(MAKE) -s --no-print-directory -C $(TOP) shared)
	@$(if $(filter ../hera/fit.yaml,$(FIT)),$(MAKE) -s --no-print-directory -C ../hera nlo.grid)
	"$$PYTHON" fit.py "$$LIBRARY_FOLDER"/libunisigma.so.1.*.* "$$FIT"
	fitpdf "$$FIT" | sed -n '/^fit:/,/^  at_bound/p'

work/bin/python:
	python3 -m venv work
	work/bin/pip install --quiet --disable-pip-version-check scipy iminuit || { rm -rf work; false; }

clean:
	rm -rf work
