"""read_lhapdf.py READER FOLDER MEMBER: answers rows `x q` as xfx does, through a real reader."""

import importlib
import os
import sys

reader, folder, member = sys.argv[1], os.path.abspath(sys.argv[2]), int(sys.argv[3])
parent, name = os.path.split(folder)
os.environ["LHAPDF_DATA_PATH"] = os.environ["NEOPDF_DATA_PATH"] = parent
IDS = [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5]

if reader == "lhapdf":
    lhapdf = importlib.import_module("lhapdf")
    with open(os.path.join(parent, "lhapdf.conf"), "w") as settings:
        settings.write("Verbosity: 0\nExtrapolator: error\n")
    pdf = lhapdf.mkPDF(name, member)
else:
    pdf = importlib.import_module("neopdf.pdf").PDF.mkPDF(name, member)

for line in sys.stdin:
    x, q = map(float, line.split())
    print(x, q, pdf.alphasQ2(q * q), *(pdf.xfxQ2(i, x, q * q) for i in IDS))
