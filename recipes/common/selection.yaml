description: What the recipes that select from a pool share.

parameters:
  pool: ../samples/pool
  inDomain: ../samples/selection/in-domain.txt
  heldOut: ../samples/selection/held-out.txt
  test: ../samples/selection/test.txt
  seed: 1

routines:
  # Mixes a model of outside text into the in-domain one, and scores it on the in-domain words.
  mix:
    parameters: { inside: null, outside: null, scored: null }
    steps:
      - { id: mixed, run: Merge-LanguageModel, with: { Model: ["${inside}", "${outside}"], TuneOn: "${heldOut}" } }
      - { id: score, run: Measure-Perplexity, with: { Model: "${mixed}", Text: "${test}", Vocabulary: "${scored ?? inside}" } }
