using LmAdapt.Speech;
using Microsoft.ML.OnnxRuntime;

namespace LmAdapt.Onnx;

internal sealed class OnnxTensor(OrtValue value) : ITensor
{
    public OrtValue Value => value;

    public long[] Shape => value.GetTensorTypeAndShape().Shape;

    public ReadOnlySpan<T> Values<T>()
        where T : unmanaged => value.GetTensorDataAsSpan<T>();

    public void Dispose() => value.Dispose();
}
