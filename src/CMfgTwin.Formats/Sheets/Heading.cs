using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>A column's heading, whatever its case and spacing, and the unit that it has in brackets.</summary>
internal readonly partial record struct Heading(string Name, string Unit)
{
    public static Heading Of(string text)
    {
        var plain = Notation.Plain(text).ToLowerInvariant();
        var unit = UnitPart().Match(plain);
        return new Heading(
            Gaps().Replace(unit.Success ? plain[..unit.Index] : plain, "_").Trim('_'),
            PerPiece().Replace(unit.Groups["unit"].Value, "").Trim()
        );
    }

    [GeneratedRegex(@"(?<=.)([(\[](?<unit>[^()\[\]]{1,20})[)\]]|(?<unit>%))$")]
    private static partial Regex UnitPart();

    [GeneratedRegex(@"(/ ?|\bper )(pcs?|pieces?|parts?|units?|each|stk|stück|件)\.? *$")]
    private static partial Regex PerPiece();

    [GeneratedRegex(@"[\W_]+")]
    private static partial Regex Gaps();
}
