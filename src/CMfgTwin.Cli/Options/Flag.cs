using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace CMfgTwin.Cli;

/// <summary>Makes options whose errors say what they take.</summary>
internal static class Flag
{
    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    /// <summary>One that can be repeated.</summary>
    public static Option<string[]> Texts(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<long?> Whole(string name, string description, long least, long most = long.MaxValue) =>
        Parsed<long>(
            name,
            "N",
            description,
            $"a whole number{(most < long.MaxValue ? $" from {least} to {most}" : least > long.MinValue ? $" of {least} or more" : "")}",
            least,
            most
        );

    public static Option<double?> Number(string name, string value, string description, double least, double most) =>
        Parsed(
            name,
            value,
            description,
            string.Create(CultureInfo.InvariantCulture, $"a number from {least} to {most}"),
            least,
            most
        );

    /// <summary>One of an enumeration's words, in which a hyphen may stand for the underscore.</summary>
    public static Option<T?> Word<T>(string name, string description)
        where T : struct, Enum =>
        new(name)
        {
            HelpName = "WORD",
            Description = $"{description}: {string.Join(", ", Names.Of<T>()).Replace('_', '-')}.",
            CustomParser = result =>
            {
                var word = Names.Find<T>(result.Tokens[0].Value.Replace('-', '_'));
                if (word is null)
                {
                    result.AddError(
                        $"{name} cannot be \"{result.Tokens[0].Value}\". {Suggestion.WithChoices(result.Tokens[0].Value, Names.Of<T>().Select(known => known.Replace('_', '-')))}"
                    );
                }

                return word;
            },
        };

    /// <summary>The items of an option that can be repeated, each time with a list between commas.</summary>
    public static string[] Items(this ParseResult parsed, Option<string[]> option) =>
        [.. (parsed.GetValue(option) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)).Distinct()];

    private static Option<T?> Parsed<T>(string name, string value, string description, string wanted, T least, T most)
        where T : struct, INumber<T> =>
        new(name)
        {
            HelpName = value,
            Description = description,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (
                    T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    && number >= least
                    && number <= most
                )
                {
                    return number;
                }

                result.AddError($"{name} takes {wanted}, not \"{text}\".");
                return null;
            },
        };
}
