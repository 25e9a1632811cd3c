description: What the recipes that adapt to talks share.

parameters:
  # The references of the talks to tune on and of those to report on: a folder, a pattern or a list. A file is a talk.
  dev: ../samples/talks/reference/b*.txt
  eval: [../samples/talks/reference/coffee.txt, ../samples/talks/reference/tides.txt]
  # The folder, beside that of the references, with each talk's stored first pass under the same file name.
  firstPass: first-pass
  # For word error rates, folders of lattices to rescore, or of audio to decode (which needs -AllowProgram).
  # Their files are named <talk>-0001 and so on, after the lines of the reference.
  devLattices: null
  evalLattices: null
  devAudio: null
  evalAudio: null
  # The recogniser for the audio: a transducer's folder for the built-in decoder, or none for PocketSphinx with this lexicon.
  acousticModel: null
  lexicon: null

routines:
  sets:
    steps:
      - { id: tuning, value: { name: dev, talks: "${dev}", lattices: "${devLattices}", audio: "${devAudio}" } }
      - { id: testing, value: { name: eval, talks: "${eval}", lattices: "${evalLattices}", audio: "${evalAudio}" } }
      - { id: both, value: ["${tuning}", "${testing}"] }

  # The LM factor and insertion penalty that suit a model on the dev lattices.
  tune:
    parameters: { model: null }
    steps:
      - id: talks
        foreach: { talk: { files: "${dev}" } }
        steps:
          - { id: lattices, run: Import-Lattice, with: { Path: "${devLattices}/${talk}-*" } }
      - id: best
        run: Measure-Lattice
        with: { Model: "${model}", Lattice: "${talks.lattices}", Reference: "${talks.talk.path}" }
      - { id: factor, value: "${best.LmFactor ?? null}" }
      - { id: penalty, value: "${best.InsertionPenalty ?? null}" }

  # A model's perplexity and errors on a talk. It uses the caller's set, talk and weights.
  assess:
    parameters: { model: null, text: "${talk.path}", tokens: "${baseline}", variants: null }
    steps:
      - id: score
        run: Measure-Perplexity
        with: { Model: "${model}", Text: "${text}", Vocabulary: "${tokens}" }
      - id: lattices
        run: Import-Lattice
        with: { Path: "${set.lattices}/${talk}-*" }
      - id: rescored
        run: Invoke-LatticeRescoring
        with: { Model: "${model}", Lattice: "${lattices}", LmFactor: "${weights.factor}", InsertionPenalty: "${weights.penalty}" }
      - id: decoded
        run: Invoke-SpeechRecognition
        with:
          Model: ${model}
          Audio: ${set.audio}/${talk}-*
          AcousticModel: ${acousticModel}
          Lexicon: ${lexicon}
          KeepVariant: ${variants}
      - { id: heard, value: "${decoded ?? rescored}" }
      - id: errors
        run: Measure-WordErrorRate
        with: { Reference: "${talk.path}", Hypothesis: "${heard}" }

  # Tests whether two systems' errors in the set's talks differ by more than chance.
  significance:
    parameters: { before: null, after: null }
    steps:
      - { id: result, run: Compare-WordErrorRate, with: { Reference: "${set.talks}", Baseline: "${before}", Hypothesis: "${after}" } }
      - { id: p, value: "${result.MatchedPairsP}" }

  # A row for each line: its name, its assessments pooled over the talks, and a test against the first line.
  rows:
    parameters: { table: null, lines: null }
    steps:
      - id: each
        foreach: { line: "${lines}" }
        steps:
          - { id: test, use: significance, with: { before: "${lines[0].of.heard}", after: "${line.of.heard}" } }
          - report: ${table}
            row:
              Set: ${set}
              Model: ${line}
              Perplexity: ${line.of.score | perplexity}
              WordErrorRate: ${line.of.errors | errorRate}
              MatchedPairsP: ${test.p}

  # The same for each talk by itself.
  talkRows:
    parameters: { lines: null }
    steps:
      - report: Per talk
        foreach: { line: "${lines}" }
        row:
          Set: ${set}
          Talk: ${talk}
          Model: ${line}
          Perplexity: ${line.of.score.Perplexity}
          WordErrorRate: ${line.of.errors.WordErrorRate}
