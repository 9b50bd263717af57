using System.CommandLine;
using static System.FormattableString;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>The options that change a scenario as it is read.</summary>
internal sealed class ScenarioOptions
{
    private Queue<Scenario>? stored;

    public Option<long?> Seed { get; } = Flag.Whole("--seed", "The seed of the search and of the futures.", long.MinValue);

    public Option<string[]> Set { get; } =
        Flag.Texts("--set", "KEY.PATH=VALUE", "Change the scenario, as in orders[A1].due=90. Can be repeated.");

    public Option<double?> Spread { get; } =
        Flag.Number("--spread", "SHARE", "Make each certain service time uncertain: 0.2 turns t into [0.8t, t, 1.2t].", 0, 1);

    public Option<string[]> Weights { get; } =
        Flag.Texts("--weights", "NAME=W,...", "Choose by these weights, as in makespan=0.6,cost=0.4.");

    public Option<string> Ahp { get; } =
        Flag.Text("--ahp", "ROWS", "Choose by this pairwise matrix of the objectives, as in \"1,3;1/3,1\".");

    public Option<bool> Entropy { get; } =
        Flag.Switch("--entropy", "Choose by entropy weights; half and half with --weights or --ahp.");

    public Option<double?> Alpha { get; } =
        Flag.Number("--alpha", "SHARE", "The share of the stated weights in their mix with entropy weights.", 0, 1);

    /// <summary>For merge: a shard's folder, whose scenarios stand in for those that are named, in the order in which they are read.</summary>
    public Option<string> Inputs { get; } = new("--inputs") { Hidden = true };

    public InputOptions Input { get; } = new();

    public IEnumerable<Option> All => [Set, Spread, Seed, Weights, Ahp, Entropy, Alpha, Inputs, .. Input.All];

    /// <summary>The path may also be a results folder, or the name of a generated case.</summary>
    public Scenario Read(
        string path,
        ParseResult parsed,
        Terminal terminal,
        IEnumerable<string>? moreSettings = null,
        double? otherSpread = null
    )
    {
        if (parsed.GetValue(Inputs) is { } shard)
        {
            return (stored ??= new(new SavedResults(shard).ReadInputs())).TryDequeue(out var next)
                ? next
                : throw new InputException(shard, "the shard lacks a scenario of its command.");
        }

        string[] settings = [.. PreferenceSettings(parsed), .. parsed.GetValue(Set) ?? [], .. moreSettings ?? []];
        var scenario =
            !Path.Exists(path) && Generator.Names.Contains(path)
                ? ScenarioFile.Change(Generator.Create(path, parsed.GetValue(Seed) ?? 1), settings)
                : ScenarioFile.Read(path, Input.Of(parsed, terminal) with { Settings = settings });
        if ((otherSpread ?? parsed.GetValue(Spread)) is { } spread)
            scenario = scenario.WithSpread(spread);
        if (
            scenario.Preference.Ahp.Count > 0
            && new PairwiseMatrix(scenario.Preference.Ahp).ConsistencyRatio is > PairwiseMatrix.MostInconsistency and var ratio
        )
        {
            terminal.Note(
                Invariant(
                    $"Warning: the pairwise matrix has a consistency ratio of {ratio:0.000}, above {PairwiseMatrix.MostInconsistency}. Its judgements contradict each other; look at them again."
                )
            );
        }

        return scenario with
        {
            Study = scenario.Study with { Seed = parsed.GetValue(Seed) ?? scenario.Study.Seed },
        };
    }

    /// <summary>A preference from the command line replaces the scenario's, except that --alpha alone mixes the scenario's weights.</summary>
    private IEnumerable<string> PreferenceSettings(ParseResult parsed)
    {
        var weights = parsed.Items(Weights);
        var matrix = parsed.GetValue(Ahp);
        var entropy = parsed.GetValue(Entropy);
        if (weights.Length > 0 || matrix is not null || (entropy && parsed.GetValue(Alpha) is null))
            yield return "preference=";
        foreach (var weight in weights)
            yield return "preference.weights." + weight;
        if (matrix is not null)
            yield return $"preference.ahp=[{string.Join(", ", matrix.Trim('[', ']').Split(';', StringSplitOptions.RemoveEmptyEntries).Select(row => $"[{string.Join(", ", row.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries))}]"))}]";
        if (entropy)
            yield return "preference.entropy=true";
        if (parsed.GetValue(Alpha) is { } alpha)
            yield return Invariant($"preference.alpha={alpha}");
    }
}
