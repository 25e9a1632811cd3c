name: niesler
title: "Niesler and Willett: Unsupervised Adaptation of Statistical Language Models for Speech Recognition"
description: >-
  Text selection by tf-idf, MDE, and both in turn, each driven by what the recogniser heard. Hypothesis perplexity is measured on the
  text that a model was adapted to. Without lattices or audio, every iteration adapts to the stored first pass, which is not the
  baseline's own. Unlike the paper's, the vocabulary lacks the test talks' words, and rare words get no floor of 12 counts.
include: common/talks.yaml

parameters:
  background: ../samples/background
  # What a document of the background is: a File, or the text up to a BlankLine.
  document: null
  smoothing: Katz
  minCount: [1, 1, 2]
  gammas: [0.1, 0.15, 0.25, 0.35, 0.5]
  beta: 0.5
  iterations: 3

routines:
  start:
    steps:
      - { id: result, use: assess, with: { model: "${baseline}" } }
      - { id: stored, value: "${talk.folder}/../${firstPass}/${talk.file}" }
      - { id: next, value: "${result.heard ?? stored}" }
      - { id: fit, run: Measure-Perplexity, with: { Model: "${baseline}", Text: "${next}" } }

  judge:
    parameters: { model: null, heard: null }
    steps:
      - { id: result, use: assess, with: { model: "${model}" } }
      - { id: next, value: "${result.heard ?? heard}" }
      - { id: fit, run: Measure-Perplexity, with: { Model: "${model}", Text: "${heard}", Vocabulary: "${baseline}" } }

  select:
    parameters: { model: "${baseline}", heard: null, threshold: null }
    steps:
      - { id: ranking, run: Get-TfIdfSimilarity, with: { Corpus: "${corpus}", Query: "${heard}" } }
      - { id: documents, run: Select-SimilarDocument, with: { Similarity: "${ranking}", Gamma: "${threshold}" } }
      - { id: size, run: Measure-TextCorpus, with: { Corpus: "${documents}" } }
      - { id: topic, run: New-LanguageModel, with: { Corpus: "${documents}", Vocabulary: "${baseline}", Smoothing: "${smoothing}" } }
      - { id: adapted, run: Merge-LanguageModel, with: { Model: ["${model}", "${topic}"], TuneOn: "${heard}", HistoryDependent: true } }
      - { id: judged, use: judge, with: { model: "${adapted}", heard: "${heard}" } }

  mde:
    parameters: { model: "${baseline}", heard: null }
    steps:
      - { id: adapted, run: Invoke-MdeAdaptation, with: { Model: "${model}", Text: "${heard}", Beta: "${beta}" } }
      - { id: judged, use: judge, with: { model: "${adapted}", heard: "${heard}" } }

  line:
    parameters: { table: null, name: null, turn: null, of: null }
    steps:
      - { id: test, use: significance, with: { before: "${first[set].talks.pass.result.heard}", after: "${of.result.heard}" } }
      - report: ${table}
        row:
          Model: ${name}
          Iteration: ${turn}
          Perplexity: ${of.result.score | perplexity}
          HypothesisPerplexity: ${of.fit | perplexity}
          WordErrorRate: ${of.result.errors | errorRate}
          MatchedPairsP: ${test.p}

steps:
  - { id: data, use: sets }
  - { id: corpus, run: Import-TextCorpus, with: { Path: "${background}", Document: "${document}" } }
  - { id: baseline, run: New-LanguageModel, with: { Corpus: "${corpus}", Smoothing: "${smoothing}", MinCount: "${minCount}" } }
  - { id: weights, use: tune, with: { model: "${baseline}" } }
  - id: first
    foreach: { set: "${data.both}" }
    steps:
      - id: talks
        foreach: { talk: { files: "${set.talks}" } }
        steps: [{ id: pass, use: start }]

  - id: thresholds
    sweep: { gamma: "${gammas}" }
    steps:
      # The paper chooses the threshold by perplexity alone, so nothing is decoded here.
      - { id: set, value: { name: dev, lattices: null, audio: null } }
      - id: talks
        foreach: { talk: { files: "${dev}" } }
        steps: [{ id: selected, use: select, with: { heard: "${first['dev'].talks[talk].pass.next}", threshold: "${gamma}" } }]
      - { id: pooled, value: "${talks.selected.judged.result.score | perplexity}" }
      - report: Table 2
        row:
          Gamma: ${gamma}
          Documents: ${talks.selected.size.Documents | mean}
          Perplexity: ${pooled}
          HypothesisPerplexity: ${talks.selected.judged.fit | perplexity}
  - { id: best, choose: "${thresholds.gamma}", lowest: "${thresholds.pooled}" }

  - id: alone
    steps:
      - { id: set, value: "${data.tuning}" }
      - id: talks
        foreach: { talk: { files: "${dev}" } }
        steps:
          - { id: lm0, value: "${first[set].talks[talk].pass}" }
          - { id: lm1, use: select, with: { heard: "${lm0.next}", threshold: "${best}" } }
          - { id: lm2, use: select, with: { heard: "${lm1.judged.next}", threshold: "${best}" } }
          - { id: cheated, use: select, with: { heard: "${talk.path}", threshold: "${best}" } }
          - { id: lm3, use: mde, with: { heard: "${lm0.next}" } }
          - { id: lm4, use: mde, with: { model: "${lm3.adapted}", heard: "${lm3.judged.next}" } }
      - { use: line, foreach: { each: [3, 4, 5] }, with: { table: "Table ${each}", name: baseline, turn: 0, of: "${talks.lm0}" } }
      - { use: line, with: { table: Table 3, name: selection, turn: 1, of: "${talks.lm1.judged}" } }
      - { use: line, with: { table: Table 3, name: selection, turn: 2, of: "${talks.lm2.judged}" } }
      - { use: line, with: { table: Table 4, name: cheated selection, turn: 1, of: "${talks.cheated.judged}" } }
      - { use: line, with: { table: Table 5, name: MDE, turn: 1, of: "${talks.lm3.judged}" } }
      - { use: line, with: { table: Table 5, name: MDE, turn: 2, of: "${talks.lm4.judged}" } }

  - id: combined
    foreach: { set: "${data.both}" }
    steps:
      - { id: tables, value: { dev: Table 6, eval: Table 7 } }
      - { use: line, with: { table: "${tables[set]}", name: baseline, turn: 0, of: "${first[set].talks.pass}" } }
      - id: loop
        repeat: ${iterations}
        steps:
          - id: talks
            foreach: { talk: { files: "${set.talks}" } }
            steps:
              - { id: before, value: "${previous.talks[talk].scaled}" }
              - { id: hypothesis, value: "${before.judged.next ?? first[set].talks[talk].pass.next}" }
              - { id: selected, use: select, with: { model: "${before.adapted ?? baseline}", heard: "${hypothesis}", threshold: "${best}" } }
              - { id: scaled, use: mde, with: { model: "${selected.adapted}", heard: "${hypothesis}" } }
          - { use: line, with: { table: "${tables[set]}", name: selection, turn: "${iteration}", of: "${talks.selected.judged}" } }
          - { use: line, with: { table: "${tables[set]}", name: then MDE, turn: "${iteration}", of: "${talks.scaled.judged}" } }
      - use: talkRows
        foreach: { talk: { files: "${set.talks}" } }
        with:
          lines:
            - { name: baseline, of: "${first[set].talks[talk].pass.result}" }
            - { name: selection and MDE, of: "${loop[1].talks[talk].scaled.judged.result}" }

tables:
  Table 2:
    title: The selection threshold, on dev
    paper:
      keys: Gamma
      columns: [Documents, Perplexity, HypothesisPerplexity]
      rows: [[0.1, 89, 124.98, 102.21], [0.15, 66, 123.70, 101.59], [0.25, 38, 122.43, 101.02], [0.35, 24, 121.83, 100.73], [0.5, 10, 122.78, 101.05]]
    charts: [{ x: Gamma, y: [Perplexity, PerplexityGain] }]
  Table 3:
    title: Text selection, on dev
    note: The paper's LM0, LM1 and LM2. LM2 adapts LM0, as the paper's Table 8 says; its text says LM1.
    paper:
      keys: Iteration
      columns: &figures [Perplexity, HypothesisPerplexity, WordErrorRate]
      rows: [[0, 130.14, 107.16, 0.335], [1, 121.83, 100.73, 0.328], [2, 121.49, 99.14, 0.327]]
  Table 4:
    title: Text selection on the reference, on dev
    paper: { keys: Iteration, columns: *figures, rows: [[0, 130.14, 107.16, 0.335], [1, 119.01, null, 0.327]] }
  Table 5:
    title: MDE, on dev
    note: The paper's LM0, LM3 and LM4.
    paper: { keys: Iteration, columns: *figures, rows: [[0, 130.14, 107.16, 0.335], [1, 89.12, 66.96, 0.318], [2, 87.95, 63.27, 0.317]] }
  Table 6:
    title: Text selection and MDE in turn, on dev
    note: The paper's LM0, LM1 and LM5 to LM9.
    paper:
      keys: [Model, Iteration]
      columns: *figures
      rows:
        - [baseline, 0, 130.14, 107.16, 0.335]
        - [selection, 1, 121.83, 100.73, 0.328]
        - [then MDE, 1, 86.30, 64.78, 0.317]
        - [selection, 2, 86.28, 64.50, null]
        - [then MDE, 2, 79.18, 54.36, 0.312]
        - [selection, 3, 79.06, 55.18, null]
        - [then MDE, 3, 78.22, 51.28, 0.312]
    charts: &byIteration [{ x: Iteration, y: [PerplexityGain, WordErrorRateGain], series: Model }]
  Table 7:
    title: Text selection and MDE in turn, on eval
    note: The paper's LM0 and LM10 to LM15. The threshold is the one chosen on dev.
    paper:
      keys: [Model, Iteration]
      columns: *figures
      rows:
        - [baseline, 0, 122.68, 92.11, 0.369]
        - [selection, 1, 113.62, 86.54, null]
        - [then MDE, 1, 89.85, 62.40, 0.358]
        - [selection, 2, 89.72, 62.12, null]
        - [then MDE, 2, 86.62, 55.23, 0.357]
        - [selection, 3, 86.30, 56.16, null]
        - [then MDE, 3, 88.18, 53.34, 0.357]
    charts: *byIteration
  Per talk:
    title: The first iteration
    group: [Set, Talk]
    charts: [{ kind: bar, x: Talk, y: [Perplexity, WordErrorRate], series: Model }]
