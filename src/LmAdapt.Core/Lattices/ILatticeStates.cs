namespace LmAdapt.Speech;

/// <summary>How a model scores the paths of a lattice, in natural logarithms. States are numbered from 0.</summary>
internal interface ILatticeStates
{
    int Start { get; }

    /// <summary>The state after a word of the model, and the word's score.</summary>
    (int Next, double Score) Step(int state, int word);

    /// <summary>The score for ending the path.</summary>
    double Finish(int state);
}
