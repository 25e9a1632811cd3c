// Decodes WAV files with sherpa-onnx's beam search, at its default beam of 4 and on one thread.
// Arguments: package-folder model-folder clip.wav...   Prints "id words" for each file, then the seconds that all of them took.
const path = require('path');
const [packageFolder, model, ...clips] = process.argv.slice(2);
const sherpa = require(packageFolder);

const recognizer = new sherpa.OnlineRecognizer({
    featConfig: { sampleRate: 16000, featureDim: 80 },
    modelConfig: {
        transducer: {
            encoder: path.join(model, 'encoder.int8.onnx'),
            decoder: path.join(model, 'decoder.onnx'),
            joiner: path.join(model, 'joiner.onnx'),
        },
        tokens: path.join(model, 'tokens.txt'),
        numThreads: 1,
    },
    decodingMethod: 'modified_beam_search',
    maxActivePaths: 4,
});

const start = performance.now();
for (const clip of clips) {
    const { samples, sampleRate } = sherpa.readWave(clip);
    const stream = recognizer.createStream();
    // The same silence before and after as LmAdapt adds.
    for (const part of [new Float32Array(0.3 * sampleRate), samples, new Float32Array(0.8 * sampleRate)]) {
        stream.acceptWaveform({ samples: part, sampleRate });
    }
    stream.inputFinished();
    while (recognizer.isReady(stream)) recognizer.decode(stream);
    console.log(path.basename(clip, '.wav'), recognizer.getResult(stream).text.trim().toLowerCase());
}
console.log((performance.now() - start) / 1000);
