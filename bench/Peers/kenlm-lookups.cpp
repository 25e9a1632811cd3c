// Repeats with KenLM the look-ups that bench/LookUps recorded, on one thread.
// Arguments: model folder   Prints the seconds, the number of look-ups and the sum of their scores.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

#include "lm/model.hh"

const int beamSize = 8;
const int candidates = 16;
const int stepLength = 1 + candidates + beamSize;

template <class Model> void replay(const char* path, const std::string& folder) {
  Model model(path);
  std::vector<lm::WordIndex> ids;
  std::ifstream words(folder + "/words.txt");
  for (std::string word; std::getline(words, word);) ids.push_back(model.GetVocabulary().Index(word));
  std::vector<int> steps;
  std::ifstream file(folder + "/steps.bin", std::ios::binary);
  for (int value; file.read(reinterpret_cast<char*>(&value), sizeof value);) steps.push_back(value);

  lm::ngram::State beam[beamSize];
  lm::ngram::State results[beamSize * candidates];
  double sum = 0;
  const auto start = std::chrono::steady_clock::now();
  for (size_t step = 0; step < steps.size(); step += stepLength) {
    if (steps[step] == 1) std::fill(beam, beam + beamSize, model.BeginSentenceState());
    for (int result = 0; result < beamSize * candidates; result++) {
      const lm::WordIndex word = ids[steps[step + 1 + result % candidates]];
      sum += model.FullScore(beam[result / candidates], word, results[result]).prob;
    }
    for (int kept = 0; kept < beamSize; kept++) beam[kept] = results[steps[step + 1 + candidates + kept]];
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("%f %zu %f\n", seconds.count(), steps.size() / stepLength * beamSize * candidates, sum);
}

int main(int count, char** arguments) {
  lm::ngram::ModelType type;
  if (count != 3 || !lm::ngram::RecognizeBinary(arguments[1], type)) return 2;
  if (type == lm::ngram::PROBING) replay<lm::ngram::ProbingModel>(arguments[1], arguments[2]);
  else replay<lm::ngram::TrieModel>(arguments[1], arguments[2]);
}
