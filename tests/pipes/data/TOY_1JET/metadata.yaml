# Invented numbers.
setname: TOY_1JET
implemented_observables:
- observable_name: PT
  observable: {units: '[pb/GeV]'}
  process_type: JET
  ndata: 2
  kinematics: {file: kinematics.yaml}
  data_central: data.yaml
  data_uncertainties: [errors.yaml, lumi.yaml]
  variants:
    nolumi: {data_uncertainties: [errors.yaml]}
- observable_name: POSITIVE
  process_type: POS_XPDF
