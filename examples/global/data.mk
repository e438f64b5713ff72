# The measurements: work/SET.data for each line of sets.txt.
include commondata.mk
SETS := $(shell awk '/^[A-Z]/ { print $$1 }' sets.txt)

work/%.data: sets.txt work/commondata.done
	awk '$$1 == "$*" { $$1 = ""; print }' $< | xargs todata work/commondata/$* --digits 7 $(MEND) >$@

# NMC measured each point at its xraw. The package's x only groups the points for pictures.
work/NMC_NC_NOTFIXED_P_EM-SIGMARED.data: MEND := | sed 's/name: x}/name: group}/; s/name: xraw}/name: x}/'
