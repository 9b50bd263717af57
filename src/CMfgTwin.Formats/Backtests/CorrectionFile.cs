using System.Globalization;
using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>A correction of promises in JSON: as a file of its own, and within the results that it was applied to.</summary>
internal static class CorrectionFile
{
    private const int Version = 1;

    /// <summary>Beyond this a factor is a slip: it would turn a day into years, or into a minute.</summary>
    private const double LargestFactor = 1e4;

    /// <summary>The path is the file's, or that of the back-test's results folder.</summary>
    public static PromiseCorrection Read(string path)
    {
        var file = Directory.Exists(path) ? Path.Combine(path, ResultFiles.Correction) : path;
        if (Directory.Exists(path) && !File.Exists(file))
        {
            throw new Location(path).Exception(
                $"there is no {ResultFiles.Correction} here. "
                    + $"backtest writes one once {CorrectionFactors.FewestOrders} of the orders that it promised have finished."
            );
        }

        var errors = new ErrorList(Document.Parse(TextFile.Read(file), file));
        var correction = errors.Root.Object(keys =>
        {
            FormatVersion.Check(keys["version"], Version);
            return keys["factors"].IsGiven
                ? Read(keys)
                : throw new Location(file).Exception(
                    $"this is no correction. Name the {ResultFiles.Correction} that backtest wrote."
                );
        });
        errors.ThrowIfAny();
        return correction;
    }

    public static PromiseCorrection Read(Fields keys)
    {
        var factors = keys["factors"]
            .Object(levels => OrderResult.PromiseLevels.ToDictionary(percent => percent, percent => ReadFactor(levels, percent)));
        return new PromiseCorrection(
            new CorrectionFactors(factors, keys["orders"].Count() ?? 0),
            keys["log"].Text() ?? "",
            keys["policy"].Required("first-come").Text() ?? ""
        )
        {
            LearntUntil = ReadDate(keys["learnt_until"]),
            LossUnit = keys["loss_unit"].Text() ?? "d",
            Trial = keys["trial"].IsGiven ? keys["trial"].Object(ReadTrial) : null,
        };
    }

    public static void Write(string path, PromiseCorrection correction) =>
        AtomicFile.Write(path, stream => Json.Write(stream, json => json.WriteCorrection(correction)));

    public static void WriteCorrection(this Utf8JsonWriter json, PromiseCorrection correction)
    {
        json.WriteNumber("version", Version);
        json.WriteString("log", correction.Source);
        json.WriteString("policy", correction.Policy);
        json.WriteString(
            "learnt_until",
            correction.LearntUntil?.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture)
        );
        json.WriteNumber("orders", correction.Factors.Orders);
        json.WriteMap(
            "factors",
            OrderResult.PromiseLevels.Select(percent =>
                (StudyFormat.KeyOf(percent), correction.Factors.ByLevel.GetValueOrDefault(percent, 1))
            ),
            json.WriteNumber
        );
        json.WriteString("loss_unit", correction.LossUnit);
        if (correction.Trial is { } trial)
            json.WriteObject("trial", () => json.WriteComparison(trial));
        else
            json.WriteNull("trial");
    }

    public static void WriteComparison(this Utf8JsonWriter json, LossComparison comparison)
    {
        json.WriteString("verdict", comparison.Verdict.Name());
        json.WriteNumber("loss", comparison.Loss);
        json.WriteNumber("other_loss", comparison.OtherLoss);
        json.WriteDifference("difference", comparison.Difference);
    }

    private static double ReadFactor(Fields levels, int percent)
    {
        var field = levels[StudyFormat.KeyOf(percent)].Required("1.2");
        var factor = field.Number() ?? 1;
        if (factor is < 1 / LargestFactor or > LargestFactor)
        {
            field.Reject(
                FormattableString.Invariant(
                    $"a factor lies between {1 / LargestFactor:0.####} and {LargestFactor}. 1 leaves the date as it is."
                )
            );
        }

        return factor;
    }

    private static DateTimeOffset? ReadDate(Field field)
    {
        try
        {
            return field.Text() is { } text ? Dates.Parse(text, timeZone: null) : null;
        }
        catch (FormatException exception)
        {
            field.Reject(exception.Message);
            return null;
        }
    }

    private static LossComparison ReadTrial(Fields keys) =>
        new(
            keys["loss"].Required("2.5").Number() ?? 0,
            keys["other_loss"].Required("2.7").Number() ?? 0,
            ConclusionFormat.ReadDifference(keys["difference"].Required("{...}"))
        );
}
