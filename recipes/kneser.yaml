name: kneser
title: "Kneser, Peters and Klakow: Language Model Adaptation Using Dynamic Marginals"
description: >-
  MDE towards an adaptation text, against fill-up, and online after each sentence. The paper has two domains: its Kennedy figures
  stand beside our dev set, and its Korea figures beside our eval set. Accelerated is its equation 12, exact its equation 9.
  The online rows normalise by equation 9, where the paper's use 12, and their error rates need lattices.
include: common/talks.yaml

parameters:
  background: ../samples/background
  # A folder with other text of each talk's domain, under the talk's file name. Without it the first pass is used,
  # which flatters fill-up and the adaptation bigram, since they can memorise it.
  adaptation: null
  betas: [0, 0.25, 0.5, 0.75, 1]

routines:
  mde:
    parameters: { strength: null, normalization: Accelerated }
    steps:
      - { id: adapted, run: Invoke-MdeAdaptation, with: { Model: "${baseline}", Text: "${domain}", Beta: "${strength}", Normalization: "${normalization}" } }
      - { id: result, use: assess, with: { model: "${adapted}" } }

  # What both orders go through on a talk.
  usual:
    steps:
      - { id: given, value: "${adaptation}/${talk.file}" }
      - { id: stored, value: "${talk.folder}/../${firstPass}/${talk.file}" }
      - { id: domain, value: "${given ?? stored}" }
      - { id: plain, use: assess, with: { model: "${baseline}" } }
      - { id: half, use: mde, with: { strength: 0.5 } }
      - { id: full, use: mde, with: { strength: 1 } }

steps:
  - { id: data, use: sets }
  - id: bigrams
    steps:
      - { id: baseline, run: New-LanguageModel, with: { Corpus: "${background}", Order: 2 } }
      - { id: weights, use: tune, with: { model: "${baseline}" } }
      - id: sets
        foreach: { set: "${data.both}" }
        steps:
          - id: talks
            foreach: { talk: { files: "${set.talks}" } }
            steps:
              - { id: common, use: usual }
              - { id: domain, value: "${common.domain}" }
              - { id: exactHalf, use: mde, with: { strength: 0.5, normalization: Exact } }
              - { id: exactFull, use: mde, with: { strength: 1, normalization: Exact } }
              - { id: own, run: New-LanguageModel, with: { Corpus: "${domain}", Order: 2, Vocabulary: "${baseline}" } }
              - { id: ownResult, use: assess, with: { model: "${own}" } }
              - { id: filled, run: Merge-LanguageModel, with: { Model: ["${baseline}", "${own}"], Method: FillUp } }
              - { id: filledResult, use: assess, with: { model: "${filled}" } }
              - { id: latticeErrors, run: Measure-WordErrorRate, with: { Reference: "${talk.path}", Hypothesis: "${common.plain.rescored}" } }
          - use: rows
            with:
              table: Table 1
              lines:
                - { name: background, of: "${talks.common.plain}" }
                - { name: "exact, β 0.5", of: "${talks.exactHalf.result}" }
                - { name: "exact, β 1", of: "${talks.exactFull.result}" }
                - { name: "accelerated, β 0.5", of: "${talks.common.half.result}" }
                - { name: "accelerated, β 1", of: "${talks.common.full.result}" }
                - { name: fill-up, of: "${talks.filledResult}" }
                - { name: adaptation bigram, of: "${talks.ownResult}" }

          - id: curve
            sweep: { beta: "${betas}" }
            steps:
              - id: each
                foreach: { talk: { files: "${set.talks}" } }
                steps:
                  - { id: domain, value: "${talks[talk].domain}" }
                  - { id: scaled, use: mde, with: { strength: "${beta}" } }
              - { id: test, use: significance, with: { before: "${talks.common.plain.heard}", after: "${each.scaled.result.heard}" } }
              - report: Figures 1 and 2
                row:
                  Set: ${set}
                  Beta: ${beta}
                  Perplexity: ${each.scaled.result.score | perplexity}
                  WordErrorRate: ${each.scaled.result.errors | errorRate}
                  MatchedPairsP: ${test.p}

          - { id: tables, value: { dev: Table 3, eval: Table 4 } }
          - report: ${tables[set]}
            row:
              Model: background
              Perplexity: ${talks.common.plain.score | perplexity}
              SupervisedErrorRate: ${talks.latticeErrors | errorRate}
              UnsupervisedErrorRate: ${talks.latticeErrors | errorRate}
          - id: online
            foreach:
              kind:
                - { name: standard cache, method: Linear, weight: null, beta: null }
                - { name: "λ 0.2, β 0.5", method: Mde, weight: 0.2, beta: 0.5 }
                - { name: "λ 0.2, β 1", method: Mde, weight: 0.2, beta: 1 }
                - { name: "λ 0.5, β 0.5", method: Mde, weight: 0.5, beta: 0.5 }
                - { name: "λ 0.5, β 1", method: Mde, weight: 0.5, beta: 1 }
            steps:
              - { id: cache, run: New-CacheModel, with: { Model: "${baseline}", Method: "${kind.method}", CacheWeight: "${kind.weight}", Beta: "${kind.beta}" } }
              - id: each
                foreach: { talk: { files: "${set.talks}" } }
                steps:
                  - { id: score, run: Invoke-OnlineAdaptation, with: { Model: "${cache}", Text: "${talk.path}" } }
                  - id: feeds
                    foreach: { feed: [{ name: supervised, text: "${talk.path}" }, { name: unsupervised, text: null }] }
                    steps:
                      - id: heard
                        run: Invoke-OnlineAdaptation
                        with:
                          Model: ${cache}
                          Lattice: ${talks[talk].common.plain.lattices}
                          Reference: ${feed.text}
                          LmFactor: ${weights.factor}
                          InsertionPenalty: ${weights.penalty}
                      - { id: errors, run: Measure-WordErrorRate, with: { Reference: "${talk.path}", Hypothesis: "${heard}" } }
              - id: tests
                foreach: { feed: [supervised, unsupervised] }
                steps:
                  - { id: test, use: significance, with: { before: "${talks.common.plain.rescored}", after: "${each.feeds[feed].heard}" } }
              - report: ${tables[set]}
                row:
                  Model: ${kind}
                  Perplexity: ${each.score | perplexity}
                  SupervisedErrorRate: ${each.feeds['supervised'].errors | errorRate}
                  UnsupervisedErrorRate: ${each.feeds['unsupervised'].errors | errorRate}
                  SupervisedP: ${tests['supervised'].test.p}
                  UnsupervisedP: ${tests['unsupervised'].test.p}

  - id: trigrams
    steps:
      - { id: baseline, run: New-LanguageModel, with: { Corpus: "${background}", Order: 3 } }
      - { id: weights, use: tune, with: { model: "${baseline}" } }
      - id: sets
        foreach: { set: "${data.both}" }
        steps:
          - id: talks
            foreach: { talk: { files: "${set.talks}" } }
            steps: [{ id: common, use: usual }]
          - use: rows
            with:
              table: Table 2
              lines:
                - { name: background, of: "${talks.common.plain}" }
                - { name: "accelerated, β 0.5", of: "${talks.common.half.result}" }
                - { name: "accelerated, β 1", of: "${talks.common.full.result}" }

tables:
  Table 1:
    title: Domain adaptation of bigrams
    group: Set
    paper:
      keys: [Set, Model]
      columns: &figures [Perplexity, WordErrorRate]
      rows:
        - [dev, background, 416, 0.300]
        - [dev, "exact, β 0.5", 305, 0.278]
        - [dev, "exact, β 1", 389, 0.291]
        - [dev, "accelerated, β 0.5", 308, 0.280]
        - [dev, "accelerated, β 1", 381, 0.290]
        - [dev, fill-up, 373, 0.293]
        - [dev, adaptation bigram, 894, 0.383]
        - [eval, background, 257, 0.239]
        - [eval, "exact, β 0.5", 199, 0.235]
        - [eval, "exact, β 1", 259, 0.242]
        - [eval, "accelerated, β 0.5", 199, 0.231]
        - [eval, "accelerated, β 1", 253, 0.240]
        - [eval, fill-up, 229, 0.234]
        - [eval, adaptation bigram, 623, 0.318]
  Table 2:
    title: Domain adaptation of trigrams
    group: Set
    paper:
      keys: [Set, Model]
      columns: *figures
      rows:
        - [dev, background, 266, 0.286]
        - [dev, "accelerated, β 0.5", 214, 0.258]
        - [dev, "accelerated, β 1", 281, 0.266]
        - [eval, background, 164, 0.198]
        - [eval, "accelerated, β 0.5", 134, 0.207]
        - [eval, "accelerated, β 1", 176, 0.210]
  Figures 1 and 2:
    title: Bigrams by β
    note: The paper's points are the three that its Table 1 gives.
    group: Set
    paper:
      keys: [Set, Beta]
      columns: *figures
      rows: [[dev, 0, 416, 0.300], [dev, 0.5, 308, 0.280], [dev, 1, 381, 0.290], [eval, 0, 257, 0.239], [eval, 0.5, 199, 0.231], [eval, 1, 253, 0.240]]
    charts: [{ x: Beta, y: [Perplexity, PerplexityGain, WordErrorRate, WordErrorRateGain], series: Set }]
  Table 3:
    title: Online adaptation of bigrams, on dev
    note: &online The error rates come from lattices, rescored a sentence at a time.
    paper:
      keys: Model
      columns: &both [Perplexity, SupervisedErrorRate, UnsupervisedErrorRate]
      rows:
        - [background, 416, 0.300, 0.300]
        - [standard cache, 336, 0.305, 0.313]
        - ["λ 0.2, β 0.5", 334, 0.288, 0.296]
        - ["λ 0.2, β 1", 298, 0.290, 0.299]
        - ["λ 0.5, β 0.5", 314, 0.286, 0.300]
        - ["λ 0.5, β 1", 296, 0.294, 0.315]
  Table 4:
    title: Online adaptation of bigrams, on eval
    note: *online
    paper:
      keys: Model
      columns: *both
      rows:
        - [background, 257, 0.239, 0.239]
        - [standard cache, 219, 0.236, 0.239]
        - ["λ 0.2, β 0.5", 211, 0.238, 0.244]
        - ["λ 0.2, β 1", 188, 0.239, 0.245]
        - ["λ 0.5, β 0.5", 197, 0.239, 0.246]
        - ["λ 0.5, β 1", 188, 0.237, 0.245]
    charts: [{ kind: bar, x: Model, y: [PerplexityGain, UnsupervisedErrorRateGain] }]
