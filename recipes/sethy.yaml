name: sethy
title: "Sethy, Georgiou, Ramabhadran and Narayanan: An Iterative Relative Entropy Minimization-Based Data Selection Approach for n-Gram Model Adaptation"
description: >-
  Sentences are selected from a pool by relative entropy and by three rankings, each stopping where held-out perplexity is best. A trigram
  of each selection is mixed with the in-domain trigram and scored on the in-domain words. A quarter, half and all of our in-domain text
  stand beside the paper's 10,000, 20,000 and 40,000 sentences. "Relative entropy" is the paper's method, with bigrams. "Ours" is
  this module's default selection, which is not in the paper.
include: common/selection.yaml

parameters:
  sizes: [0.25, 0.5, 1]
  # The share of the pool for Table I, as 150M words were of the paper's 850M.
  smallPool: 0.18
  fractions: [0.09, 0.14, 0.33]
  # The share of the small pool that the histogram scores.
  sample: 0.5
  # Text for the paper's general conversational model, which is mixed with the in-domain one in Tables I, II and V.
  general: null
  # For word error rates: in-domain speech as lattices or as audio (which needs -AllowProgram), and its reference.
  lattices: null
  audio: null
  acousticModel: null
  reference: null
  # Table VI holds times, which differ from run to run. Ask for it with -ThrottleLimit 1.
  timing: false
  orders: [1, 2, 3, 4, 5]

routines:
  errors:
    parameters: { model: null }
    steps:
      - { id: rescored, when: "${lattices}", run: Invoke-LatticeRescoring, with: { Model: "${model}", Lattice: "${lattices}" } }
      - id: decoded
        when: ${audio}
        run: Invoke-SpeechRecognition
        with: { Model: "${model}", Audio: "${audio}", AcousticModel: "${acousticModel}" }
      - { id: heard, value: "${decoded ?? rescored}" }
      - { id: counted, run: Measure-WordErrorRate, with: { Reference: "${reference}", Hypothesis: "${heard}" } }

  # What some text of the source adds to the in-domain model.
  add:
    parameters: { text: null, words: null }
    steps:
      - { id: model, run: New-LanguageModel, with: { Corpus: "${text}", Vocabulary: "${words}" } }
      - { id: result, use: mix, with: { inside: "${part.baseline}", outside: "${model}", scored: "${part.model}" } }
      - { id: recognition, use: errors, with: { model: "${result.mixed}" } }
      - id: tested
        run: Compare-WordErrorRate
        with: { Reference: "${reference}", Baseline: "${part.recognition.heard}", Hypothesis: "${recognition.heard}" }
      - { id: taken, run: Measure-TextCorpus, with: { Corpus: "${text}" } }
      - { id: offered, run: Measure-TextCorpus, with: { Corpus: "${source}" } }
      - { id: counts, value: ["${taken.Words}", "${offered.Words}"] }
      - id: row
        value:
          share: ${counts | ratio}
          perplexity: ${result.score.Perplexity}
          errors: ${recognition.counted.WordErrorRate}
          p: ${tested.MatchedPairsP}

  compare:
    parameters: { table: null, source: null, rankings: null }
    steps:
      - { id: all, use: add, with: { text: "${source}" } }
      - id: ranked
        foreach: { ranking: "${rankings}" }
        steps:
          - id: chosen
            run: Select-RankedSentence
            with: { Corpus: "${source}", InDomain: "${part.text}", HeldOut: "${heldOut}", Method: "${ranking}", Seed: "${seed}" }
          - { id: added, use: add, with: { text: "${chosen}" } }
      - id: chosen
        run: Select-RelativeEntropySentence
        with: { Corpus: "${source}", InDomain: "${part.text}", HeldOut: "${heldOut}", Literal: true, Order: 2, Seed: "${seed}" }
      - { id: proposed, use: add, with: { text: "${chosen}" } }
      - id: steered
        run: Select-RelativeEntropySentence
        with: { Corpus: "${source}", InDomain: "${part.text}", HeldOut: "${heldOut}", Seed: "${seed}" }
      - { id: ours, use: add, with: { text: "${steered}" } }
      - { use: line, with: { method: no pool, of: "${part.row}" } }
      - { use: line, with: { method: whole pool, of: "${all.row}" } }
      - { use: line, foreach: { ranking: "${rankings}" }, with: { method: "${ranking}", of: "${ranked[ranking].added.row}" } }
      - { use: line, with: { method: relative entropy, of: "${proposed.row}" } }
      - { use: line, with: { method: ours, of: "${ours.row}" } }

  line:
    parameters: { method: null, of: null }
    steps:
      - report: ${table}
        row:
          Size: ${size}
          Model: ${method}
          Share: ${of.share}
          Perplexity: ${of.perplexity}
          WordErrorRate: ${of.errors}
          MatchedPairsP: ${of.p}

  byFraction:
    parameters: { method: null, asked: null, of: null }
    steps:
      - report: Table V
        row:
          Model: ${method}
          Fraction: ${asked}
          Share: ${of.share}
          Perplexity: ${of.perplexity}
          WordErrorRate: ${of.errors}
          MatchedPairsP: ${of.p}

  domain:
    parameters: { share: null }
    steps:
      - { id: parts, run: Split-TextCorpus, with: { Corpus: "${inDomain}", Fraction: "${share}", Unit: Sentence, Seed: "${seed}" } }
      - { id: text, value: "${parts[0]}" }
      - { id: model, run: New-LanguageModel, with: { Corpus: "${text}" } }
      - { id: joined, when: "${general}", use: mix, with: { inside: "${model}", outside: "${conversation}" } }
      - { id: baseline, value: "${joined.mixed ?? model}" }
      - { id: score, run: Measure-Perplexity, with: { Model: "${baseline}", Text: "${test}", Vocabulary: "${model}" } }
      - { id: recognition, use: errors, with: { model: "${baseline}" } }
      - id: tested
        run: Compare-WordErrorRate
        with: { Reference: "${reference}", Baseline: "${recognition.heard}", Hypothesis: "${recognition.heard}" }
      - id: row
        value: { share: 0, perplexity: "${score.Perplexity}", errors: "${recognition.counted.WordErrorRate}", p: "${tested.MatchedPairsP}" }

steps:
  - { id: large, run: Import-TextCorpus, with: { Path: "${pool}", Document: BlankLine } }
  - { id: halves, run: Split-TextCorpus, with: { Corpus: "${large}", Fraction: "${smallPool}", Unit: Sentence, Seed: "${seed}" } }
  - { id: small, value: "${halves[0]}" }
  - { id: fixed, run: New-Vocabulary, with: { Corpus: "${inDomain}" } }
  - { id: conversation, when: "${general}", run: New-LanguageModel, with: { Corpus: "${general}" } }

  - id: bySize
    sweep: { size: "${sizes}" }
    steps:
      - { id: part, use: domain, with: { share: "${size}" } }
      - { id: first, use: compare, with: { table: Table I, source: "${small}", rankings: [Perplexity, Bleu, Lpu] } }
      - { id: second, use: compare, with: { table: Table II, source: "${large}", rankings: Perplexity } }
      - id: sameWords
        foreach:
          method:
            - { name: Perplexity, text: "${second.ranked['Perplexity'].chosen}" }
            - { name: relative entropy, text: "${second.chosen}" }
            - { name: ours, text: "${second.steered}" }
        steps:
          - { id: inner, run: New-LanguageModel, with: { Corpus: "${part.text}", Vocabulary: "${fixed}" } }
          - { id: outer, run: New-LanguageModel, with: { Corpus: "${method.text}", Vocabulary: "${fixed}" } }
          - { id: result, use: mix, with: { inside: "${inner}", outside: "${outer}" } }
          - { report: Table IV, row: { Size: "${size}", Model: "${method}", Perplexity: "${result.score.Perplexity}" } }

  - { id: largest, value: "${bySize.second | last}" }
  - report: Table III
    foreach:
      line:
        - { name: whole pool, counts: "${largest.all.model.NGramCount}" }
        - { name: Perplexity, counts: "${largest.ranked['Perplexity'].added.model.NGramCount}" }
        - { name: relative entropy, counts: "${largest.proposed.model.NGramCount}" }
        - { name: ours, counts: "${largest.ours.model.NGramCount}" }
    row: { Model: "${line}", Unigrams: "${line.counts[0]}", Bigrams: "${line.counts[1]}", Trigrams: "${line.counts[2]}" }

  - id: byShare
    steps:
      - { id: part, value: "${bySize.part | last}" }
      - { id: source, value: "${large}" }
      - { use: byFraction, with: { method: no pool, asked: 0, of: "${part.row}" } }
      - id: each
        sweep:
          kind: [{ name: relative entropy, literal: true, order: 2 }, { name: ours, literal: null, order: null }]
          fraction: ${fractions}
        steps:
          - id: chosen
            run: Select-RelativeEntropySentence
            with:
              Corpus: ${source}
              InDomain: ${part.text}
              Fraction: ${fraction}
              Literal: ${kind.literal}
              Order: ${kind.order}
              Seed: ${seed}
          - { id: added, use: add, with: { text: "${chosen}" } }
          - { use: byFraction, with: { method: "${kind}", asked: "${fraction}", of: "${added.row}" } }
      - { use: byFraction, with: { method: whole pool, asked: 1, of: "${largest.all.row}" } }

  - id: byOrder
    when: ${timing}
    steps:
      - id: runs
        sweep: { order: "${orders}" }
        steps:
          - id: chosen
            run: Select-RelativeEntropySentence
            with: { Corpus: "${small}", InDomain: "${inDomain}", Order: "${order}", Literal: true, Exact: true, Seed: "${seed}" }
          - { id: time, value: "${chosen | seconds}" }
      - id: rows
        sweep: { order: "${orders}" }
        steps:
          - { id: times, value: ["${runs[order].time}", "${runs.time | first}"] }
          - { report: Table VI, row: { Order: "${order}", RelativeTime: "${times | ratio}" } }

  - id: spread
    steps:
      - { id: parts, run: Split-TextCorpus, with: { Corpus: "${small}", Fraction: "${sample}", Unit: Sentence, Seed: "${seed}" } }
      - id: each
        foreach: { text: [{ name: pool, corpus: "${parts[0]}" }, { name: in-domain test, corpus: "${test}" }] }
        steps:
          - { id: scores, run: Measure-Perplexity, with: { Model: "${byShare.part.model}", Text: "${text.corpus}", Per: Sentence } }
          - { report: Histogram, row: { Text: "${text}" }, rows: "${scores.PerplexityWithOov | histogram}" }

tables:
  Table I:
    title: The small pool
    group: Size
    paper:
      keys: [Size, Model]
      columns: &figures [Share, Perplexity, WordErrorRate]
      rows:
        - [0.25, no pool, 0, 60.0, 0.198]
        - [0.25, whole pool, 1, 57.1, 0.195]
        - [0.25, Perplexity, 0.93, 56.1, 0.192]
        - [0.25, Bleu, 0.91, 56.3, 0.193]
        - [0.25, Lpu, 0.90, 56.3, 0.192]
        - [0.25, relative entropy, 0.11, 53.7, 0.181]
        - [0.5, no pool, 0, 49.6, 0.189]
        - [0.5, whole pool, 1, 48.1, 0.191]
        - [0.5, Perplexity, 0.92, 48.1, 0.188]
        - [0.5, Bleu, 0.90, 48.2, 0.188]
        - [0.5, Lpu, 0.88, 48.2, 0.188]
        - [0.5, relative entropy, 0.10, 46.6, 0.179]
        - [1, no pool, 0, 39.7, 0.179]
        - [1, whole pool, 1, 38.2, 0.179]
        - [1, Perplexity, 0.91, 38.2, 0.179]
        - [1, Bleu, 0.89, 38.3, 0.179]
        - [1, Lpu, 0.87, 38.3, 0.178]
        - [1, relative entropy, 0.11, 38.0, 0.171]
  Table II:
    title: The whole pool
    group: Size
    paper:
      keys: [Size, Model]
      columns: *figures
      rows:
        - [0.25, no pool, 0, 60.0, 0.198]
        - [0.25, whole pool, 1, 56.9, 0.193]
        - [0.25, Perplexity, 0.885, 55.8, 0.191]
        - [0.25, relative entropy, 0.093, 52.1, 0.178]
        - [0.5, no pool, 0, 49.6, 0.189]
        - [0.5, whole pool, 1, 47.7, 0.191]
        - [0.5, Perplexity, 0.878, 47.4, 0.187]
        - [0.5, relative entropy, 0.10, 45.2, 0.176]
        - [1, no pool, 0, 39.7, 0.179]
        - [1, whole pool, 1, 38.2, 0.179]
        - [1, Perplexity, 0.873, 38.2, 0.179]
        - [1, relative entropy, 0.087, 36.8, 0.170]
  Table III:
    title: The size of each selection's model
    paper:
      keys: Model
      columns: [Unigrams, Bigrams, Trigrams]
      rows: [[whole pool, 105000, 25300000, 36200000], [Perplexity, 99000, 22100000, 32400000], [relative entropy, 70000, 3200000, 8200000]]
  Table IV:
    title: One vocabulary for every model
    group: Size
    paper:
      keys: [Size, Model]
      columns: Perplexity
      rows:
        - [0.25, Perplexity, 56.1]
        - [0.25, relative entropy, 53]
        - [0.5, Perplexity, 48.4]
        - [0.5, relative entropy, 45.9]
        - [1, Perplexity, 39]
        - [1, relative entropy, 37.8]
  Table V:
    title: By the share selected
    note: The paper's figures are from its second task, on the dev set. Its baseline had other outside text.
    paper:
      keys: [Model, Fraction]
      columns: [Perplexity, WordErrorRate]
      rows:
        - [no pool, 0, 115, 0.110]
        - [relative entropy, 0.09, 94.5, 0.109]
        - [relative entropy, 0.14, 91.3, 0.108]
        - [relative entropy, 0.33, 88.7, 0.106]
        - [whole pool, 1, 94.5, 0.107]
    charts: [{ x: Share, y: [Perplexity, PerplexityGain, WordErrorRate], series: Model }]
  Table VI:
    title: The time of a pass, by the order of the selecting model
    note: The paper's figures are from its first task.
    paper: { keys: Order, columns: RelativeTime, rows: [[1, 1.0], [2, 3.6], [3, 13.0], [4, 44.1], [5, 180.1]] }
    charts: [{ x: Order, y: RelativeTime }]
  Histogram:
    title: Sentences by their perplexity under the in-domain model
    charts: [{ kind: histogram, x: From, y: Count, series: Text }]
