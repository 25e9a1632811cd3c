namespace LmAdapt.Speech;

/// <summary>What runs neural networks. LmAdapt.Onnx implements it with ONNX Runtime.</summary>
internal interface INetworkRuntime
{
    INetwork Load(string path);

    /// <summary>A tensor over the start of an array, which it shares until it is disposed.</summary>
    ITensor Wrap<T>(T[] values, params long[] shape)
        where T : unmanaged;
}

/// <summary>One network. Several threads may run it at once, and each call uses only its own thread.</summary>
internal interface INetwork : IDisposable
{
    IReadOnlyDictionary<string, string> Metadata { get; }

    IReadOnlyList<Port> Inputs { get; }

    IReadOnlyList<Port> Outputs { get; }

    /// <summary>Gives all outputs, which the caller disposes.</summary>
    ITensor[] Run(ITensor[] inputs);

    /// <summary>Writes the first output into a tensor of the right shape.</summary>
    void Run(ITensor[] inputs, ITensor output);
}

internal interface ITensor : IDisposable
{
    long[] Shape { get; }

    /// <summary>The values, for as long as the tensor is not disposed.</summary>
    ReadOnlySpan<T> Values<T>()
        where T : unmanaged;
}

/// <summary>An input or output of a network. A size that the network leaves open is negative.</summary>
internal sealed record Port(string Name, Type ElementType, int[] Shape)
{
    /// <summary>The size of the last axis.</summary>
    public int Width => Shape.Length > 0 ? Shape[Shape.Length - 1] : 1;

    public bool Is<T>(int rank) => ElementType == typeof(T) && Shape.Length == rank;
}
