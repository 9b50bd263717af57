namespace CMfgTwin.Tests;

/// <summary>Counts the cases that a property has really checked, by feature, so that it cannot pass on none.</summary>
internal sealed class Coverage
{
    private readonly Dictionary<string, int> counts = [];

    public void Count(string feature, bool isThere = true) =>
        counts[feature] = counts.GetValueOrDefault(feature) + (isThere ? 1 : 0);

    public void HasOfEach(int least)
    {
        var tally = string.Join(", ", counts.Select(entry => $"{entry.Key} {entry.Value}"));
        TestContext.Current.TestOutputHelper?.WriteLine(tally);
        Assert.True(counts.Count > 0 && counts.Values.Min() >= least, $"Each feature needs {least} cases: {tally}");
    }
}
