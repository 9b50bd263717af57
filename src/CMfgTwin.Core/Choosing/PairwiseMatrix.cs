using MathNet.Numerics.LinearAlgebra;

namespace CMfgTwin.Core;

/// <summary>Saaty's analytic hierarchy process: the weights are the principal eigenvector of the pairwise judgements.</summary>
internal sealed class PairwiseMatrix
{
    /// <summary>Above this consistency ratio, the judgements contradict each other too much to be trusted.</summary>
    public const double MostInconsistency = 0.1;

    /// <summary>Saaty's mean consistency index of random matrices, by size.</summary>
    private static readonly double[] RandomIndex = [0, 0, 0, 0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45];

    public PairwiseMatrix(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        var size = rows.Count;
        var decomposition = Matrix<double>.Build.DenseOfRows(rows).Evd();
        var principal = Enumerable.Range(0, size).MaxBy(index => decomposition.EigenValues[index].Real);
        var vector = decomposition.EigenVectors.Column(principal);
        Weights = [.. vector / vector.Sum()];
        ConsistencyRatio =
            size < 3 ? 0 : Math.Max(0, decomposition.EigenValues[principal].Real - size) / (size - 1) / RandomIndex[size];
    }

    public double[] Weights { get; }

    public double ConsistencyRatio { get; }
}
