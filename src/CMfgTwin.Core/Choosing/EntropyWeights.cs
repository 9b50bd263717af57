namespace CMfgTwin.Core;

/// <summary>The entropy method: the more unevenly an objective's merit is spread over the plans, the more it weighs.</summary>
internal static class EntropyWeights
{
    /// <summary>Each column holds one objective's values, scaled from 0 to 1. Where none tells the plans apart, the weights are equal.</summary>
    public static double[] Of(double[][] columns)
    {
        var divergence = columns.Select(column => column.All(value => value == column[0]) ? 0 : 1 - Entropy(column)).ToArray();
        var sum = divergence.Sum();
        return [.. divergence.Select(value => sum > 0 ? value / sum : 1.0 / columns.Length)];
    }

    private static double Entropy(double[] column)
    {
        var total = column.Sum();
        return -column.Where(value => value > 0).Sum(value => value / total * Math.Log(value / total)) / Math.Log(column.Length);
    }
}
