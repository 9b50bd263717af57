namespace CMfgTwin.Formats;

internal enum FileKind
{
    /// <summary>Only its content can tell.</summary>
    Unknown,
    Yaml,
    Json,
    Csv,
    Workbook,

    /// <summary>A spreadsheet in a form that cannot be read.</summary>
    OtherSpreadsheet,
    FlexibleJobShop,
}

internal static class FileKinds
{
    /// <summary>What the name's extension says, in any case.</summary>
    public static FileKind Of(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".YAML" or ".YML" => FileKind.Yaml,
            ".JSON" => FileKind.Json,
            ".CSV" or ".TSV" => FileKind.Csv,
            ".XLSX" or ".XLSM" => FileKind.Workbook,
            ".XLS" or ".ODS" => FileKind.OtherSpreadsheet,
            ".FJS" => FileKind.FlexibleJobShop,
            _ => FileKind.Unknown,
        };
}
