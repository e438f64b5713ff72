"""Converts each unpolarised commondata set, and compares its covariance with the package's.

An argument is a pattern for the folders to take.
"""

import collections
import pathlib
import subprocess
import sys

import nnpdf_data
import numpy as np
import yaml
from ruamel.yaml.error import YAMLError

ROOT = pathlib.Path(nnpdf_data.__path__[0]) / "commondata"
FOLDERS = sys.argv[1] if len(sys.argv) > 1 else "*"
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


def covariance_of(sizes, types):
    diagonal = np.isin(types, ["UNCORR", "THEORYUNCORR"])
    sources = sizes[:, ~diagonal & (np.array(types) != "SKIP")]
    return np.diag((sizes[:, diagonal] ** 2).sum(axis=1)) + sources @ sources.T


def types_by_name(metadata):
    """The package's loader pairs errors with definitions by place, even if the names disagree."""
    types = []
    for path in metadata.paths_uncertainties:
        file = yaml.load(path.read_text(), LOADER)
        # In some files the backslash of a definition's theta has become a tab.
        definitions = {
            key.replace("\t", "\\t"): v for key, v in file["definitions"].items()
        }
        types += [definitions[name]["type"] for name in file["bins"][0]]
    return types


def same(ours, theirs):
    scale = np.sqrt(np.outer(np.diag(theirs), np.diag(theirs)))
    return np.all(np.abs(ours - theirs) <= 1e-10 * scale)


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
        metadata = nnpdf_data.parse_new_metadata(path, observable, variant)
    except YAMLError as failure:
        return "loaded", f"the package's own loader fails with {type(failure).__name__}"
    errors = metadata.load_uncertainties()
    if not np.array_equal(
        values, metadata.load_data_central().values[:, 0].astype(float)
    ):
        return "DIFFERENT", "values"
    if same(
        ours, covariance_of(errors.values, errors.columns.get_level_values("type"))
    ):
        return "equal", ""
    if same(ours, covariance_of(errors.values, types_by_name(metadata))):
        return (
            "equal by name",
            "its bins list the errors in another order than its definitions",
        )
    return "DIFFERENT", "covariance"


counts = collections.Counter()
for path in sorted(ROOT.glob(f"{FOLDERS}/metadata.yaml")):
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
sys.exit(counts["DIFFERENT"] > 0 or counts["refused"] > 0.05 * counts.total())
