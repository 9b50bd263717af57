using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Reads what a good plan is: objectives, limits and the preference.</summary>
internal static class GoalReader
{
    public static List<Objective> ReadObjectives(Field list)
    {
        if (!list.IsGiven)
            return [Objective.Makespan];
        var objectives = list.OneOrMore(item => item.Word<Objective>("objective"));
        if (objectives.Contains(null))
        {
            list.Errors.Excuse(list.Path);
            list.Errors.Excuse(KeyPath.Root["preference"]);
        }

        return [.. objectives.OfType<Objective>()];
    }

    public static Dictionary<Objective, double> ReadByObjective(Field map)
    {
        var values = new Dictionary<Objective, double>();
        foreach (var (key, value) in map.Entries())
        {
            if ((key.Word<Objective>("objective"), Fraction(value)) is ({ } objective, { } number))
                values[objective] = number;
        }

        return values;
    }

    public static Preference ReadPreference(Fields keys)
    {
        var weights = keys["weights"];
        var matrix = keys["ahp"];
        var alpha = keys["alpha"];
        var entropy = keys["entropy"].Flag();
        if (entropy == false && alpha.IsGiven)
            alpha.Reject("alpha mixes in entropy weights, but entropy is false. Remove one.");
        return new Preference
        {
            Weights = ReadByObjective(weights),
            Ahp = matrix.List(row => row.List(cell => Fraction(cell.Required("1")) ?? Excused(matrix))),
            Alpha = Fraction(alpha)
                ?? (
                    entropy != true ? 1
                    : weights.IsGiven || matrix.IsGiven ? 0.5
                    : 0
                ),
        };
    }

    private static double Excused(Field matrix)
    {
        matrix.Errors.Excuse(matrix.Path);
        return 1;
    }

    /// <summary>A number, which may be written as 1/3.</summary>
    private static double? Fraction(Field field) =>
        field.Node is ScalarNode scalar
        && scalar.Text.Split('/') is [var above, var below]
        && Parse(above) / Parse(below) is var ratio
        && double.IsFinite(ratio)
            ? ratio
            : field.Number();

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
