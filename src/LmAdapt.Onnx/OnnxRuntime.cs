using LmAdapt.Speech;
using Microsoft.ML.OnnxRuntime;

namespace LmAdapt.Onnx;

/// <summary>Runs networks through ONNX Runtime, on the processor.</summary>
internal sealed class OnnxRuntime : INetworkRuntime
{
    public OnnxRuntime(string nativeLibrary)
    {
        try
        {
            NativeCode.Load(nativeLibrary);
            OrtEnv environment = OrtEnv.Instance();
            environment.DisableTelemetryEvents();
            environment.EnvLogLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL;
        }
        catch (Exception error) when (error is TypeLoadException or BadImageFormatException or TypeInitializationException)
        {
            string cure = Machine.IsWindows
                ? "It needs Microsoft's Visual C++ Redistributable: install that, or install the companion package again."
                : "Install the companion package of this version of LmAdapt again.";
            string message = $"ONNX Runtime cannot be loaded. {cure} {error.GetBaseException().Message}";
            throw new LmAdaptException("CompanionNotLoaded", message, nativeLibrary, inner: error);
        }
    }

    public INetwork Load(string path) => new OnnxNetwork(path);

    public ITensor Wrap<T>(T[] values, params long[] shape)
        where T : unmanaged
    {
        long count = shape.Aggregate(1L, (product, size) => product * size);
        return new OnnxTensor(OrtValue.CreateTensorValueFromMemory(OrtMemoryInfo.DefaultInstance, values.AsMemory(0, (int)count), shape));
    }
}
