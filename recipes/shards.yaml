name: shards
title: A large pool, counted in shards and selected from in passes
description: >-
  Each file of the pool is counted by itself, and each selection pass runs by itself with its own seed, so a cluster can spread both.
  The merged counts give the model of the whole pool, and the union of the passes gives the selection.
include: common/selection.yaml

parameters:
  order: 3
  passes: 4
  # The share of the pool that each pass aims at; by default, what the criterion accepts.
  fraction: null
  # For each step, such as 8GB. Keep it below Slurm's -Memory.
  memoryLimit: null

steps:
  - { id: domain, run: New-LanguageModel, with: { Corpus: "${inDomain}", Order: "${order}" } }
  - { id: plain, run: Measure-Perplexity, with: { Model: "${domain}", Text: "${test}" } }

  - id: shards
    foreach: { shard: { files: "${pool}" } }
    steps:
      - { id: counts, run: New-NGramCount, with: { Corpus: "${shard.path}", Order: "${order}", Vocabulary: "${domain}", MemoryLimit: "${memoryLimit}" } }
      - { id: size, run: Measure-TextCorpus, with: { Corpus: "${shard.path}" } }
  - { id: counts, run: Merge-NGramCount, with: { Count: "${shards.counts}", MemoryLimit: "${memoryLimit}" } }
  - { id: whole, run: New-LanguageModel, with: { Corpus: "${counts}", Vocabulary: "${domain}", MemoryLimit: "${memoryLimit}" } }
  - { id: withWhole, use: mix, with: { inside: "${domain}", outside: "${whole}" } }

  - id: selections
    foreach: { pass: { to: "${passes}" } }
    run: Select-RelativeEntropySentence
    with: { Corpus: "${pool}", InDomain: "${inDomain}", Pass: 1, Seed: "${seed}${pass}", Fraction: "${fraction}", MemoryLimit: "${memoryLimit}" }
  - { id: union, run: Merge-TextCorpus, with: { Corpus: "${selections}" } }
  - { id: size, run: Measure-TextCorpus, with: { Corpus: "${union}" } }
  - { id: selected, run: New-LanguageModel, with: { Corpus: "${union}", Order: "${order}", Vocabulary: "${domain}", MemoryLimit: "${memoryLimit}" } }
  - { id: withSelected, use: mix, with: { inside: "${domain}", outside: "${selected}" } }

  - { run: Export-TextCorpus, with: { Corpus: "${union}", Path: selected.txt } }
  - { run: Export-LanguageModel, with: { Model: "${withSelected.mixed}", Path: adapted.arpa } }
  - { report: Models, row: { Model: in-domain, Words: 0, Perplexity: "${plain.Perplexity}" } }
  - { report: Models, row: { Model: with the whole pool, Words: "${shards.size.Words | sum}", Perplexity: "${withWhole.score.Perplexity}" } }
  - { report: Models, row: { Model: with the selection, Words: "${size.Words}", Perplexity: "${withSelected.score.Perplexity}" } }

tables:
  Models:
    title: The in-domain model, alone and mixed with outside text
    charts: [{ kind: bar, x: Model, y: PerplexityGain }]
