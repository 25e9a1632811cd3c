// Decodes the letter scores that ctc-scores.py makes with Flashlight's lexicon decoder, on one thread.
// Arguments: model.arpa words.txt beam scores.npy...   Prints "id words" for each file, then the seconds that the searches took.
#include <chrono>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "flashlight/lib/text/decoder/LexiconDecoder.h"
#include "flashlight/lib/text/decoder/lm/KenLM.h"

using namespace fl::lib::text;

// The columns: these characters, and then the blank.
const std::string letters = " abcdefghijklmnopqrstuvwxyz'";
const int space = 0;
const int blank = static_cast<int>(letters.size());
const int columns = blank + 1;

// NumPy's header for a small matrix takes this many bytes.
const int headerBytes = 128;

std::vector<float> readScores(const std::string& path) {
    std::vector<float> scores((std::filesystem::file_size(path) - headerBytes) / sizeof(float));
    std::ifstream file(path, std::ios::binary);
    file.seekg(headerBytes).read(reinterpret_cast<char*>(scores.data()), scores.size() * sizeof(float));
    return scores;
}

TriePtr buildLexicon(const Dictionary& words, int count, LM& model) {
    auto lexicon = std::make_shared<Trie>(columns, space);
    LMStatePtr start = model.start(false);
    for (int word = 0; word < count; word++) {
        std::vector<int> spelling;
        for (char letter : words.getEntry(word) + " ") spelling.push_back(static_cast<int>(letters.find(letter)));
        lexicon->insert(spelling, word, model.score(start, word).second);
    }
    lexicon->smear(SmearingMode::MAX);
    return lexicon;
}

int main(int argc, char** argv) {
    Dictionary words;
    std::ifstream list(argv[2]);
    for (std::string word; list >> word;) {
        if (word.find_first_not_of(letters) == std::string::npos) words.addEntry(word);
    }
    const int unknown = static_cast<int>(words.indexSize());
    words.addEntry("<unk>");
    auto model = std::make_shared<KenLM>(argv[1], words);

    // The same weights and margin as the other decoders have. Flashlight's weight multiplies log10.
    LexiconDecoderOptions options{std::stoi(argv[3]), columns, 10, 0.5 * std::log(10), 1.5, -INFINITY, 0, true, CriterionType::CTC};
    LexiconDecoder decoder(options, buildLexicon(words, unknown, *model), model, space, blank, unknown, {}, false);

    auto start = std::chrono::steady_clock::now();
    for (int i = 4; i < argc; i++) {
        std::vector<float> scores = readScores(argv[i]);
        decoder.decodeBegin();
        decoder.decodeStep(scores.data(), static_cast<int>(scores.size()) / columns, columns);
        decoder.decodeEnd();
        std::cout << std::filesystem::path(argv[i]).stem().string();
        for (int word : decoder.getBestHypothesis().words) {
            if (word >= 0) std::cout << ' ' << words.getEntry(word);
        }
        std::cout << '\n';
    }
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n';
}
