using LmAdapt.Speech;
using Microsoft.ML.OnnxRuntime;

namespace LmAdapt.Onnx;

/// <summary>One ONNX file, ready to run. ONNX Runtime's failures become errors that name the file.</summary>
internal sealed class OnnxNetwork : INetwork
{
    private readonly string path;
    private readonly InferenceSession session;
    private readonly RunOptions runOptions = new() { LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL };
    private readonly string[] inputNames;
    private readonly string[] outputNames;
    private readonly string[] firstOutputName;

    public OnnxNetwork(string path)
    {
        this.path = path;
        session = Open(path);
        inputNames = [.. session.InputNames];
        outputNames = [.. session.OutputNames];
        firstOutputName = [.. outputNames.Take(1)];
        Metadata = session.ModelMetadata.CustomMetadataMap;
        Inputs = [.. inputNames.Select(name => Describe(name, session.InputMetadata[name]))];
        Outputs = [.. outputNames.Select(name => Describe(name, session.OutputMetadata[name]))];
    }

    public IReadOnlyDictionary<string, string> Metadata { get; }

    public IReadOnlyList<Port> Inputs { get; }

    public IReadOnlyList<Port> Outputs { get; }

    public ITensor[] Run(ITensor[] inputs)
    {
        try
        {
            // The collection holds nothing but the values, which the caller disposes.
            return [.. session.Run(runOptions, inputNames, Unwrap(inputs), outputNames).Select(value => new OnnxTensor(value))];
        }
        catch (OnnxRuntimeException error)
        {
            throw Failed(error);
        }
    }

    public void Run(ITensor[] inputs, ITensor output)
    {
        try
        {
            session.Run(runOptions, inputNames, Unwrap(inputs), firstOutputName, [((OnnxTensor)output).Value]);
        }
        catch (OnnxRuntimeException error)
        {
            throw Failed(error);
        }
    }

    public void Dispose()
    {
        session.Dispose();
        runOptions.Dispose();
    }

    private static InferenceSession Open(string path)
    {
        // The engine spreads utterances over its threads, which uses them better than one network can.
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        try
        {
            return new InferenceSession(path, options);
        }
        catch (OnnxRuntimeException error)
        {
            string message = $"This is not a network that ONNX Runtime can load. It may be cut short: download it again. {error.Message}";
            throw new LmAdaptException("BadNetwork", message, path, inner: error);
        }
    }

    private static Port Describe(string name, NodeMetadata node) =>
        node.IsTensor ? new(name, node.ElementType, node.Dimensions) : new(name, typeof(object), []);

    private static OrtValue[] Unwrap(ITensor[] tensors) => Array.ConvertAll(tensors, tensor => ((OnnxTensor)tensor).Value);

    private LmAdaptException Failed(OnnxRuntimeException error) => new(
        "NetworkFailed",
        $"The network failed to run. Check that the folder's files are all of one model, or use another model. {error.Message}",
        path,
        inner: error);
}
