# The fragmentation functions of the pion; see unisigma-results(7).
#   make DATA=folder   fits annihilation and COMPASS, and draws the results. The folder holds the data
#                      files of MontBlanc, github.com/MapCollaboration/MontBlanc, such as
#                      SLD_PI_PLUS_MINUS.yaml.
#   make               the same with pseudo-data, which are made from truth.yaml
#   make annihilation  the fits to annihilation alone, at NLO and at NNLO; it takes DATA too
#   make PROTON=CT18NLO   takes the proton from this LHAPDF set, in place of our global fit
SHELL := bash
.SHELLFLAGS := -o pipefail -c
.DELETE_ON_ERROR:
.SECONDARY:

DATA :=
PROTON :=
# The recipes take users' paths from the environment, where no character is special.
export DATA PROTON
# The cards for measured data lie here, and those for pseudo-data in pseudo/.
FROM := $(if $(DATA),.,pseudo)
TITLE := $(if $(DATA),pi+ at NLO,pi+ at NLO: PSEUDO-DATA)

# In a checkout this builds and takes its commands; anywhere else, the installed ones.
TOP := $(abspath ../..)
export PATH := $(TOP)/build/bin:$(PATH)

.PHONY: all annihilation commands clean always
all: best.yaml sets.txt functions.svg gluon.svg data.svg
	@cat sets.txt
	@$(if $(DATA),,echo 'These are pseudo-data. To fit the measurements, give DATA=folder.')

annihilation: annihilation-nlo.yaml annihilation-nnlo.yaml
	@grep '^  chi2:\|^  points:' $^
	@$(if $(DATA),,echo 'These are pseudo-data. To fit the measurements, give DATA=folder.')

commands:
	@mkdir -p work
	@$(if $(wildcard $(TOP)/cmd/fitpdf.c),$(MAKE) -s --no-print-directory -C $(TOP))

# work/NAME.value changes whenever the variable NAME does.
work/%.value: always | commands
	@cmp -s $@ <(echo "$$$*") || echo "$$$*" >$@

# The cards are copied to work/, where data and proton.yaml lead to what was chosen.
work/links: work/DATA.value work/PROTON.value
ifneq ($(DATA),)
	@[[ -f $$DATA/SLD_PI_PLUS_MINUS.yaml ]] || { echo "$$DATA lacks MontBlanc's data files" >&2; false; }
	ln -sfn "$$(realpath -- "$$DATA")" work/data
endif
	cp ../global/start.yaml work/proton.yaml
	@touch $@

PLACE = awk '/^proton:/ && ENVIRON["PROTON"] { $$0 = "proton:\n  lhapdf: |-\n    " ENVIRON["PROTON"] } 1'
work/annihilation.yaml work/compass.yaml: work/%.yaml: $(FROM)/%.yaml work/links
	$(PLACE) $< >$@

work/collider.yaml: collider.yaml work/links
	$(PLACE) $< >$@

work/%.grid: work/%.yaml start.yaml
	mkevents $< | accumulate -m start.yaml >$@

work/annihilation-nnlo.grid: work/annihilation.yaml start.yaml
	mkevents --order nnlo $< | accumulate -m start.yaml >$@

# Pseudo-data are a model's predictions with errors, and with noise if a seed is given.
work/%.txt: work/%.grid truth.yaml pseudo/table.awk
	contract -m truth.yaml $< | awk -v stat=0.03 -v norm=0.02 -v seed=1 -f pseudo/table.awk >$@

work/fit.yaml: $(FROM)/fit.yaml work/links work/annihilation.grid work/compass.grid \
		$(if $(DATA),,work/annihilation.txt work/compass.txt)
	cp $< $@

best.yaml: work/fit.yaml start.yaml
	fitpdf -m start.yaml --hessian $< >$@

sets.txt: best.yaml
	fitpdf -m $< --iterations 0 --table sets work/fit.yaml >$@

data.svg: best.yaml
	fitpdf -m $< --iterations 0 --table points work/fit.yaml | plotfit -t '$(TITLE)' >$@

functions.svg: best.yaml
	xfx -m $< --band -q 5 --x-min 0.03 -p u,d,s,c,b,g | plotfit -t '$(TITLE)' >$@

# What collider data would add: our own prediction, with errors of 2% and a normalisation of 3%.
work/collider.txt: work/collider.grid best.yaml pseudo/table.awk
	contract -m best.yaml $< | awk -v stat=0.02 -v norm=0.03 -f pseudo/table.awk >$@

work/with-collider.yaml: work/fit.yaml work/collider.txt
	echo '  - {grid: collider.grid, class: collider, data: collider.txt}' | cat $< - >work/fit-collider.yaml
	fitpdf -m best.yaml --hessian work/fit-collider.yaml >$@

gluon.svg: best.yaml work/with-collider.yaml
	plotfit --ratio -t '$(TITLE)' -l 'annihilation and COMPASS' -l 'with LHC pseudo-data' \
		$(foreach model,$^,<(xfx -m $(model) --band -q 10 --x-min 0.1 --x-max 0.8 -p g)) >$@

annihilation-%.yaml: work/fit.yaml start-annihilation.yaml work/annihilation-nnlo.grid
	sed '$$d$(if $(filter nnlo,$*),; s/annihilation.grid/annihilation-nnlo.grid/)' $< >work/fit-$*.yaml
	sed 's/order: nlo/order: $*/' start-annihilation.yaml | fitpdf -m - work/fit-$*.yaml >$@

clean:
	rm -rf work best.yaml annihilation-nlo.yaml annihilation-nnlo.yaml sets.txt *.svg
