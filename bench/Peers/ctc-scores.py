"""Invents a letter model's CTC scores for real sentences, since the public data has the scores of only one.

Arguments: folder count reference.txt...   Writes count files id.npy, their reference.txt and tokens.json.
Each letter has a peak of one or two frames, with blanks between. Some peaks are weak, and share their frames with a rival.
"""
import json
import pathlib
import sys

import numpy

LETTERS = list(" abcdefghijklmnopqrstuvwxyz'")
BLANK = len(LETTERS)
PEAK = 11.0
DOUBTFUL_SHARE = 0.15


def invent(text: str, random: numpy.random.RandomState) -> numpy.ndarray:
    frames = []
    for letter in text + " ":
        rival = BLANK if letter == " " or random.rand() < 0.3 else random.randint(1, BLANK)
        lead = random.normal(1.5, 2.0) if random.rand() < DOUBTFUL_SHARE else random.normal(7.0, 1.5)
        spoken = random.randint(1, 3)
        for frame in range(spoken + random.randint(1, 3)):
            logits = random.normal(0, 1.5, BLANK + 1)
            logits[LETTERS.index(letter) if frame < spoken else BLANK] = PEAK
            if frame < spoken and rival != LETTERS.index(letter):
                logits[rival] = PEAK - lead / spoken
            frames.append(logits - numpy.logaddexp.reduce(logits))
    return numpy.array(frames, dtype=numpy.float32)


def main(folder: pathlib.Path, count: int, references: list[str]) -> None:
    lines = [line for path in references for line in pathlib.Path(path).read_text().splitlines()]
    chosen = lines[:: max(1, len(lines) // count)][:count]
    random = numpy.random.RandomState(1)
    for line in chosen:
        name, text = line.split(" ", 1)
        numpy.save(folder / f"{name}.npy", invent(text, random))
    (folder / "reference.txt").write_text("\n".join(chosen) + "\n")
    (folder / "tokens.json").write_text(json.dumps(LETTERS + [""]))


main(pathlib.Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
