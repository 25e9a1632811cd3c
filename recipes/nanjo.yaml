name: nanjo
title: "Nanjo and Kawahara: Unsupervised Language Model Adaptation for Lecture Speech Recognition"
description: >-
  A model of the first pass, and a model of the training utterances that resemble it, each mixed with the baseline. The eval talks are
  split in two, and each half gets the weights and threshold that suit the other. Perplexity flatters a model of the first pass,
  which has heard the text that it is scored on: judge that one by its error rate. The models of the first pass and of the
  selection are Kneser-Ney, where the paper's are Katz.
include: common/talks.yaml

parameters:
  background: ../samples/background
  smoothing: Katz
  # The pronunciation rows need PocketSphinx, evalAudio, and the audio of a training transcript to align.
  trainingTranscript: null
  trainingAudio: null

routines:
  # Adapts a model to every talk at once, and assesses each result.
  adapt:
    parameters: { select: null, only: null }
    steps:
      - id: models
        run: Invoke-TranscriptAdaptation
        with: { Model: "${start}", Text: "${talks.heard}", Reference: "${talks.said}", Complementary: true, Corpus: "${select}", SelectionOnly: "${only}" }
      - id: each
        foreach: { talk: { files: "${eval}" } }
        steps:
          - id: result
            use: assess
            with: { model: "${models[talk.index]}", text: "${talks[talk].said}", tokens: "${start}" }

  methods:
    steps:
      - { id: transcript, use: adapt }
      - { id: selection, use: adapt, with: { select: "${training}", only: true } }
      - { id: both, use: adapt, with: { select: "${training}" } }

steps:
  - { id: data, use: sets }
  - { id: set, value: "${data.testing}" }
  - { id: baseline, run: New-LanguageModel, with: { Corpus: "${background}", Smoothing: "${smoothing}" } }
  - { id: weights, use: tune, with: { model: "${baseline}" } }

  - id: words
    steps:
      - { id: start, value: "${baseline}" }
      - { id: training, value: "${background}" }
      - id: talks
        foreach: { talk: { files: "${eval}" } }
        steps:
          - { id: result, use: assess, with: { model: "${start}" } }
          - { id: stored, value: "${talk.folder}/../${firstPass}/${talk.file}" }
          - { id: heard, value: "${result.heard ?? stored}" }
          - { id: said, value: "${talk.path}" }
      - { id: adapted, use: methods }

  - id: variants
    when: ${trainingAudio}
    steps:
      - { id: set, value: { name: eval, lattices: null, audio: "${evalAudio}" } }
      - { id: training, run: Add-PronunciationVariant, with: { Transcript: "${trainingTranscript}", Audio: "${trainingAudio}", Lexicon: "${lexicon}" } }
      - { id: start, run: New-LanguageModel, with: { Corpus: "${training}", Smoothing: "${smoothing}" } }
      - id: talks
        foreach: { talk: { files: "${eval}" } }
        steps:
          - { id: said, run: Add-PronunciationVariant, with: { Transcript: "${talk.path}", Audio: "${evalAudio}/${talk}-*", Lexicon: "${lexicon}" } }
          - { id: result, use: assess, with: { model: "${start}", text: "${said}", tokens: "${start}", variants: true } }
          - { id: heard, value: "${result.decoded}" }
      - { id: adapted, use: methods }

  - { id: plain, value: { name: baseline, of: "${words.talks.result}" } }
  - { use: rows, with: { table: Table 2, lines: ["${plain}", { name: first pass, of: "${words.adapted.transcript.each.result}" }] } }
  - { use: rows, with: { table: Table 3, lines: ["${plain}", { name: text selection, of: "${words.adapted.selection.each.result}" }] } }
  - use: rows
    with:
      table: Table 4
      lines:
        - ${plain}
        - { name: first pass and text selection, of: "${words.adapted.both.each.result}" }
        - { name: pronunciation, of: "${variants.talks.result}" }
        - { name: pronunciation and first pass, of: "${variants.adapted.transcript.each.result}" }
        - { name: pronunciation and text selection, of: "${variants.adapted.selection.each.result}" }
        - { name: all methods, of: "${variants.adapted.both.each.result}" }
  - use: talkRows
    foreach: { talk: { files: "${eval}" } }
    with:
      lines:
        - { name: baseline, of: "${words.talks[talk].result}" }
        - { name: first pass and text selection, of: "${words.adapted.both.each[talk].result}" }

tables:
  Table 2:
    title: A model of the first pass
    paper: { keys: Model, columns: &figures [Perplexity, WordErrorRate], rows: [&baseline [baseline, 68.18, 0.331], [first pass, 52.37, 0.310]] }
  Table 3:
    title: Utterances selected by perplexity
    paper: { keys: Model, columns: *figures, rows: [*baseline, [text selection, 65.60, 0.326]] }
  Table 4:
    title: The methods together, and with pronunciation variants
    note: Variants are other tokens than words, so their perplexities do not compare with the baseline's.
    paper:
      keys: Model
      columns: *figures
      rows:
        - *baseline
        - [pronunciation, 70.76, 0.308]
        - [pronunciation and first pass, 53.69, 0.288]
        - [pronunciation and text selection, 67.77, 0.304]
        - [all methods, 53.20, 0.287]
  Per talk:
    title: As in the paper's Figure 2
    group: Talk
    charts: [{ kind: bar, x: Talk, y: [Perplexity, WordErrorRate], series: Model }]
