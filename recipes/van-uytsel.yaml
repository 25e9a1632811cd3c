name: van-uytsel
title: "Van Uytsel, Wambacq and Van Compernolle: Style Adaptation of Statistical Language Models"
description: >-
  A background corpus is weighted by how much its style resembles the target's, by each of ten formulas. Its trigram is mixed with the
  target's trigram and class bigram, with weights from the dev talks, and judged on the eval talks. Two of the formulas give
  weights above 1, so every background trigram is Witten-Bell. The paper's Broadcast News figures stand beside our near corpus,
  and its Wall Street Journal figures beside our far one. The tagger is ours, where the paper's is Brill's with tags for fillers.
include: common/talks.yaml

parameters:
  target: ../samples/background
  # Background text whose style is near the target's, a document a file, and text that is far from it, with a blank line after each document.
  near: ../samples/selection
  far: ../samples/pool
  # CoNLL-U files to train a tagger on. Without them, induced word classes serve as tags.
  treebank: null
  formulas:
    - DocumentRatio
    - SentenceRatio
    - DocumentPosterior
    - SentencePosterior
    - DocumentPerSentence
    - DocumentPerWord
    - SentencePerWord
    - DocumentSentenceRoot
    - DocumentWordRoot
    - SentenceWordRoot

routines:
  mixture:
    parameters: { counted: null }
    steps:
      - { id: trigram, run: New-LanguageModel, with: { Corpus: "${counted}", Smoothing: WittenBell, Vocabulary: "${vocabulary}" } }
      - { id: mixed, run: Merge-LanguageModel, with: { Model: ["${baseline}", "${classes}", "${trigram}"], TuneOn: "${dev}" } }

  line:
    parameters: { name: null, judged: null, control: null }
    steps:
      - id: talks
        foreach: { talk: { files: "${eval}" } }
        steps: [{ id: result, use: assess, with: { model: "${judged}" } }]
      - { id: heard, value: "${talks.result.heard}" }
      - { id: test, use: significance, with: { before: "${control ?? heard}", after: "${heard}" } }
      - report: Table 2
        row:
          Corpus: ${source}
          Formula: ${name}
          Perplexity: ${talks.result.score | perplexity}
          WordErrorRate: ${talks.result.errors | errorRate}
          MatchedPairsP: ${test.p}

steps:
  - { id: data, use: sets }
  - { id: set, value: "${data.testing}" }
  - { id: tagger, when: "${treebank}", run: New-PosTagger, with: { Corpus: "${treebank}" } }
  - { id: taggedTarget, run: Add-PosTag, with: { Corpus: "${target}", Tagger: "${tagger}" } }
  - id: sources
    foreach: { source: [{ name: near, path: "${near}", document: File }, { name: far, path: "${far}", document: BlankLine }] }
    steps:
      - { id: corpus, run: Import-TextCorpus, with: { Path: "${source.path}", Document: "${source.document}" } }
      - { id: tagged, run: Add-PosTag, with: { Corpus: "${corpus}", Tagger: "${tagger}" } }
      - { id: vocabulary, run: New-Vocabulary, with: { Corpus: ["${target}", "${corpus}"] } }
      - { id: baseline, run: New-LanguageModel, with: { Corpus: "${target}", Vocabulary: "${vocabulary}" } }
      - { id: classes, run: New-ClassModel, with: { Corpus: "${target}", Order: 2, Vocabulary: "${vocabulary}" } }
      - { id: plain, use: mixture, with: { counted: "${corpus}" } }
      - { id: weights, use: tune, with: { model: "${plain.mixed}" } }
      - { id: unweighted, use: line, with: { name: unweighted, judged: "${plain.mixed}" } }
      - id: styled
        sweep: { formula: "${formulas}" }
        steps:
          - { id: weighted, run: Add-StyleWeight, with: { Corpus: "${tagged ?? corpus}", Target: "${taggedTarget ?? target}", Formula: "${formula}" } }
          - { id: built, use: mixture, with: { counted: "${weighted}" } }
          - { use: line, with: { name: "${formula}", judged: "${built.mixed}", control: "${unweighted.heard}" } }

tables:
  Table 2:
    title: The weighting formulas, on eval
    note: >-
      For lattices, the LM factor and insertion penalty are tuned on dev, once for each corpus, and for audio they are the decoder's
      own. The paper takes the best for each row.
    group: Corpus
    paper:
      keys: [Corpus, Formula]
      columns: WordErrorRate
      rows:
        - [near, unweighted, 0.372]
        - [near, DocumentRatio, 0.371]
        - [near, SentenceRatio, 0.370]
        - [near, DocumentPosterior, 0.373]
        - [near, SentencePosterior, 0.369]
        - [near, DocumentPerSentence, 0.372]
        - [near, DocumentPerWord, 0.371]
        - [near, SentencePerWord, 0.368]
        - [near, DocumentSentenceRoot, 0.372]
        - [near, DocumentWordRoot, 0.372]
        - [near, SentenceWordRoot, 0.371]
        - [far, unweighted, 0.384]
        - [far, DocumentRatio, 0.382]
        - [far, SentenceRatio, 0.388]
        - [far, DocumentPosterior, 0.380]
        - [far, SentencePosterior, 0.379]
        - [far, DocumentPerSentence, 0.382]
        - [far, DocumentPerWord, 0.379]
        - [far, SentencePerWord, 0.377]
        - [far, DocumentSentenceRoot, 0.380]
        - [far, DocumentWordRoot, 0.381]
        - [far, SentenceWordRoot, 0.379]
    charts: [{ kind: bar, x: Formula, y: [PerplexityGain, WordErrorRateGain], series: Corpus }]
