"""Decodes the letter scores that ctc-scores.py makes with pyctcdecode, at its default weights.

Arguments: model.arpa beam scores.npy...   Prints "id words" for each file, then the seconds that the searches took.
"""
import pathlib
import sys
import time

import numpy
from pyctcdecode import build_ctcdecoder


def main(model: str, beam: int, files: list[str]) -> None:
    decoder = build_ctcdecoder(list(" abcdefghijklmnopqrstuvwxyz'") + [""], model)
    start = time.perf_counter()
    for file in files:
        print(pathlib.Path(file).stem, decoder.decode(numpy.load(file), beam_width=beam))
    print(time.perf_counter() - start)


main(sys.argv[1], int(sys.argv[2]), sys.argv[3:])
