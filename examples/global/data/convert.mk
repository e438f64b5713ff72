# Remakes the data files from the nnpdf-data package (version 4.1.5, from PyPI): make -B -f convert.mk
# The package gives the H1 and ZEUS jets in pb/GeV^3; --unit says what the numbers are really in.
COMMONDATA ?= $(shell python3 -c 'import nnpdf_data; print(nnpdf_data.__path__[0])')/commondata
NO_FACTORS := the package has no hadronisation or electroweak factors for it, and this file none

SHELL := bash
.SHELLFLAGS := -o pipefail -c
.DELETE_ON_ERROR:
.PHONY: all
all: h1-jets.data zeus-jets.data zeus-jets-300.data d0-asymmetry.data d0-z.data cdf-z.data \
	cms-jets-7.data cms-jets-8.data bcdms-p.data bcdms-d.data

%.data:
	todata $(COMMONDATA)/$(SET) $(OPTIONS) --name $* --digits 6 --title '$(TITLE)' \
		--credit '$(CREDIT); converted from NNPDF commondata $(SET)' --notes '$(NOTES)' $(MEND) >$@

h1-jets.data: SET := H1_1JET_319GEV_351PB-1_DIF_PTQ2
h1-jets.data: OPTIONS := --unit pb
h1-jets.data: TITLE := H1 inclusive jets
h1-jets.data: CREDIT := H1 Collaboration, arXiv:1406.4709
h1-jets.data: NOTES := cross section in each bin, of kt jets of hadrons in the Breit frame, with \
	photon and Z exchange; $(NO_FACTORS); the sources H1JETS* make up the statistical covariance

# The last range is Q2 > 5000 GeV^2, which the package ends at 10000.
zeus-jets.data: MEND := | sed 's/^319 5000 10000 /319 5000 100000 /'
zeus-jets.data: SET := ZEUS_1JET_319GEV_82PB-1_DIF_ETQ2
zeus-jets.data: TITLE := ZEUS inclusive jets, 1998-2000
zeus-jets.data: CREDIT := ZEUS Collaboration, hep-ex/0608048
zeus-jets-300.data: SET := ZEUS_1JET_300GEV_38P6PB-1_DIF_ETQ2
zeus-jets-300.data: TITLE := ZEUS inclusive jets, 1996-1997
zeus-jets-300.data: CREDIT := ZEUS Collaboration, hep-ex/0208037
zeus-%.data: OPTIONS := --unit pb/GeV
zeus-%.data: NOTES := dsigma/dET in each range of Q2, of kt jets of hadrons in the Breit frame, \
	with photon and Z exchange; $(NO_FACTORS)

# The errors of an asymmetry do not scale with it.
d0-asymmetry.data: SET := D0_WPWM_1P96TEV_ASY
d0-asymmetry.data: OPTIONS := --additive '*' --unit 1
d0-asymmetry.data: TITLE := D0 muon charge asymmetry
d0-asymmetry.data: CREDIT := D0 Collaboration, arXiv:1309.2591
d0-asymmetry.data: NOTES := for muon pT and missing ET above 25 GeV; $(NO_FACTORS)

d0-z.data: SET := D0_Z0_1P96TEV_ZRAP
d0-z.data: OPTIONS := --unit 1
d0-z.data: TITLE := D0 Z rapidity
d0-z.data: CREDIT := D0 Collaboration, hep-ex/0702025
d0-z.data: NOTES := (1/sigma) dsigma/dy for masses of 71 to 111 GeV, folded to |y|, so that its \
	integral over |y| is one half; $(NO_FACTORS)

cdf-z.data: SET := CDF_Z0_1P96TEV_ZRAP
cdf-z.data: OPTIONS := --unit pb
cdf-z.data: TITLE := CDF Z rapidity
cdf-z.data: CREDIT := CDF Collaboration, arXiv:0908.3914
cdf-z.data: NOTES := dsigma/dy (half of dsigma/d|y|) for masses of 66 to 116 GeV; $(NO_FACTORS)

cms-jets-7.data: SET := CMS_1JET_7TEV_R07-PTY
cms-jets-7.data: TITLE := CMS inclusive jets, 7 TeV
cms-jets-7.data: CREDIT := CMS Collaboration, arXiv:1212.6660 and 1406.0324
cms-jets-7.data: NOTES := d2sigma/dpT/dy of anti-kt jets of hadrons, R = 0.7; $(NO_FACTORS); it \
	has one total systematic error, which it takes as fully correlated

# Below 74 GeV the package does not have the errors.
cms-jets-8.data: SET := CMS_1JET_8TEV_PTY
cms-jets-8.data: OPTIONS := --cut 'pt>=74'
cms-jets-8.data: TITLE := CMS inclusive jets, 8 TeV
cms-jets-8.data: CREDIT := CMS Collaboration, arXiv:1609.05331
cms-jets-8.data: NOTES := d2sigma/dpT/dy of anti-kt jets of hadrons, R = 0.7, above 74 GeV; \
	$(NO_FACTORS); the covariance is the statistical one

bcdms-p.data: SET := BCDMS_NC_NOTFIXED_P_EM-F2
bcdms-p.data: TITLE := BCDMS F2 of the proton
bcdms-p.data: CREDIT := BCDMS Collaboration, Phys. Lett. B223 (1989) 485
bcdms-d.data: SET := BCDMS_NC_NOTFIXED_D_EM-F2
bcdms-d.data: TITLE := BCDMS F2 of the deuteron
bcdms-d.data: CREDIT := BCDMS Collaboration, Phys. Lett. B237 (1990) 592
bcdms-%.data: OPTIONS := --variant legacy
bcdms-%.data: NOTES := F2 for each nucleon, with photon exchange, at each beam energy; no \
	target-mass, higher-twist or nuclear correction
