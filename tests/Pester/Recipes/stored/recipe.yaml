name: stored
steps:
  - { id: words, run: New-Vocabulary, with: { Corpus: text.txt } }
  - { id: counts, run: New-NGramCount, with: { Corpus: text.txt, Order: 2, Vocabulary: "${words}" } }
  - { id: size, run: Measure-TextCorpus, with: { Corpus: text.txt } }
  - { report: Size, row: { Sentences: "${size.Sentences}", Words: "${size.Words}" } }
