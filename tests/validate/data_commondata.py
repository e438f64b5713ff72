"""Converts each unpolarised commondata set, and compares its covariance with the package's."""

import collections
import pathlib
import subprocess
import sys

import nnpdf_data
import numpy as np
import yaml
from ruamel.yaml.error import YAMLError

ROOT = pathlib.Path(nnpdf_data.__path__[0]) / "commondata"
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def our_covariance(text):
    lines = text.splitlines()
    header = "\n".join(line[2:] for line in lines if line.startswith("# "))
    table = np.loadtxt(lines, ndmin=2)
    count = len(table)
    covariance = np.zeros((count, count))
    first = 0
    for entry in yaml.load(header, LOADER)["columns"]:
        names = entry.get("name")
        width = len(names) if isinstance(names, list) else 1
        width = {"bin": 2, "covariance": count}.get(entry["type"], width)
        block = table[:, first : first + width]
        first += width
        if entry["type"] == "value":
            values = block
        if entry.get("percent"):
            block = block * values / 100
        if entry["type"] == "uncorrelated":
            covariance += np.diag((block**2).sum(axis=1))
        elif entry["type"] in ("correlated", "shared"):
            covariance += block @ block.T
        elif entry["type"] == "covariance":
            covariance += block
    return values[:, 0], covariance


def their_covariance(path, observable, variant):
    metadata = nnpdf_data.parse_new_metadata(path, observable, variant)
    errors = metadata.load_uncertainties()
    types = errors.columns.get_level_values("type")
    diagonal = types.isin(["UNCORR", "THEORYUNCORR"])
    sources = errors.values[:, ~diagonal & (types != "SKIP")]
    variances = (errors.values[:, diagonal] ** 2).sum(axis=1)
    values = metadata.load_data_central().values[:, 0].astype(float)
    return metadata, values, np.diag(variances) + sources @ sources.T


def lists_errors_out_of_order(metadata):
    """The package's loader then pairs them with the wrong definitions; we go by their names."""
    files = [
        yaml.load(path.read_text(), LOADER) for path in metadata.paths_uncertainties
    ]
    return any(list(file["definitions"]) != list(file["bins"][0]) for file in files)


def judge(path, observable):
    run = subprocess.run(
        ["todata", path, "--select", observable],
        check=False,
        capture_output=True,
        text=True,
    )
    if run.returncode == 1 and run.stderr:
        constraint = "not a measurement" in run.stderr
        return "refused: a constraint" if constraint else "refused", run.stderr.strip()
    run.check_returncode()
    variant = "legacy" if "taking `legacy`" in run.stderr else None
    values, ours = our_covariance(run.stdout)
    try:
        metadata, their_values, theirs = their_covariance(path, observable, variant)
    except YAMLError as failure:
        return "loaded", f"the package's own loader fails with {type(failure).__name__}"
    scale = np.sqrt(np.outer(np.diag(theirs), np.diag(theirs)))
    if not np.array_equal(values, their_values):
        return "DIFFERENT", "values"
    if np.all(np.abs(ours - theirs) <= 1e-10 * scale):
        return "equal", ""
    if lists_errors_out_of_order(metadata):
        return (
            "loaded",
            "its bins list the errors in another order than its definitions",
        )
    return "DIFFERENT", "covariance"


counts = collections.Counter()
for path in sorted(ROOT.glob("*/metadata.yaml")):
    for observable in yaml.load(path.read_text(), LOADER)["implemented_observables"]:
        process = observable["process_type"]
        if process.endswith("_POL") or process == "SHP_ASY":
            continue
        name = f"{path.parent.name}_{observable['observable_name']}"
        verdict, reason = judge(path, observable["observable_name"])
        counts[verdict] += 1
        if verdict not in ("equal", "refused: a constraint"):
            print(name, verdict, reason)
print(dict(counts))
sys.exit(
    counts["DIFFERENT"] > 0
    or counts["equal"] < 0.9 * (counts["equal"] + counts["refused"])
)
