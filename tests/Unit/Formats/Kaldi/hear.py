"""Plays tones to libvosk, and prints what each model hears: hear.py LIBVOSK "1 2 3" MODEL..."""
import ctypes
import json
import math
import struct
import sys

RATE = 16000
TONES = 5


def frequency(tone):
    """The centre of a mel filter."""
    highest = math.log(1 + RATE / 2 / 700)
    return 700 * (math.exp(highest * tone / (TONES + 1)) - 1)


def play(tones):
    pause = [0] * (RATE // 10)
    samples = list(pause)
    for tone in tones:
        step = 2 * math.pi * frequency(tone) / RATE
        samples += [round(8000 * math.sin(step * i)) for i in range(RATE // 5)] + pause
    return struct.pack(f"<{len(samples)}h", *samples)


vosk = ctypes.CDLL(sys.argv[1])
vosk.vosk_model_new.restype = ctypes.c_void_p
vosk.vosk_recognizer_new.restype = ctypes.c_void_p
vosk.vosk_recognizer_final_result.restype = ctypes.c_char_p
vosk.vosk_set_log_level(-1)
audio = play(map(int, sys.argv[2].split()))
for folder in sys.argv[3:]:
    model = ctypes.c_void_p(vosk.vosk_model_new(folder.encode()))
    recogniser = ctypes.c_void_p(vosk.vosk_recognizer_new(model, ctypes.c_float(RATE)))
    vosk.vosk_recognizer_accept_waveform(recogniser, audio, len(audio))
    print(json.loads(vosk.vosk_recognizer_final_result(recogniser))["text"])
