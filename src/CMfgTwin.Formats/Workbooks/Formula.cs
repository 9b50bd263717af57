using System.Buffers;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>
/// A cell's formula, with all that it refers to spelt out as plain ranges: names, columns of tables, and the references of a
/// shared formula. That tells which cells must be calculated before it.
/// </summary>
internal sealed partial class Formula
{
    /// <summary>Excel's own limit. It also stops names that stand for each other.</summary>
    private const int LongestText = 8192;

    /// <summary>Excel's limit on functions within functions.</summary>
    private const int MostLevels = 64;

    private static readonly SearchValues<char> Operators = SearchValues.Create("+-*/^&<>=,");

    private readonly Workbook book;
    private readonly SheetEntry home;
    private readonly int row;
    private readonly int column;

    /// <summary>For each open bracket: what is to be put after its first argument.</summary>
    private readonly Stack<string> brackets = [];
    private int length;

    public Formula(Workbook book, SheetEntry home, StoredFormula stored, int row, int column)
    {
        (this.book, this.home, this.row, this.column) = (book, home, row, column);
        if (stored.IsArray)
            Obstacle = "it is an array formula";
        Text = SpeltOut(stored.Text.TrimStart('='), row - stored.Row, column - stored.Column, level: 0);
    }

    /// <summary>Each sheet is named by <see cref="Alias"/>.</summary>
    public string Text { get; }

    public List<(SheetEntry Sheet, CellRange Range)> References { get; } = [];

    /// <summary>In capitals.</summary>
    public HashSet<string> Functions { get; } = [];

    /// <summary>Why it cannot be calculated, if its text shows that.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>A name for a sheet that needs no quotes.</summary>
    public static string Alias(Workbook book, SheetEntry sheet) =>
        FormattableString.Invariant($"Sheet_{book.Sheets.IndexOf(sheet)}");

    private string SpeltOut(string text, int down, int right, int level)
    {
        length += text.Length;
        if (length > LongestText || level > MostLevels)
            return Refuse("it is too long");
        return Token().Replace(text, token => Rewritten(token, down, right, level));
    }

    private string Rewritten(Match token, int down, int right, int level)
    {
        if (token.Groups["literal"].Success)
            return token.Value;
        if (token.Groups["function"] is { Success: true } function)
            return Call(function.Value.ToUpperInvariant().Replace("_XLFN.", "", StringComparison.Ordinal));
        if (token.Groups["mark"].Success)
            return Mark(token.Value);

        if (token.Groups["range"] is { Success: true } range)
        {
            var name = token.Groups["sheet"].Value.Replace("''", "'", StringComparison.Ordinal);
            var sheet = name.Length == 0 ? home : book.SheetNamed(name);
            return sheet is null ? Refuse($"there is no sheet {name}") : Refer(sheet, Moved(range.Value, down, right));
        }

        if (token.Groups["table"].Success)
            return TableColumns(token.Groups["table"].Value, token.Groups["columns"].Value);
        if (!token.Groups["name"].Success)
            return Refuse("it refers to cells in a way that is not read");

        // A name's references move with the cell that uses it, unless they are fixed by $.
        if (book.DefinitionOf(token.Value, home) is { } definition && !MovingReference().IsMatch(definition))
        {
            var meant = SpeltOut(definition, 0, 0, level + 1);
            return definition.AsSpan().ContainsAny(Operators) ? $"({meant})" : meant;
        }

        return TableColumns(token.Value, "");
    }

    /// <summary>Excel rounds what it would show. So 100 * 1.1, which is 110.00000000000001, is rounded up to 110.</summary>
    private string Call(string function)
    {
        var (before, after) = function switch
        {
            "ROUNDUP" or "CEILING" or "CEILING.MATH" => ("ROUND(", ",9)"),
            "ROUNDDOWN" or "FLOOR" or "FLOOR.MATH" or "INT" or "TRUNC" => ("ROUND(", ",9)"),
            "ROUND" => ("1.000000000000001*(", ")"),
            _ => ("", ""),
        };
        Functions.Add(function);
        brackets.Push(after);
        return brackets.Count > MostLevels ? Refuse("it is too long") : $"{function}({before}";
    }

    /// <summary>A bracket or a comma.</summary>
    private string Mark(string mark)
    {
        var after = mark is "," or ")" or "}" && brackets.TryPop(out var waiting) ? waiting : "";
        if (mark is "," or "(" or "{")
            brackets.Push("");
        return brackets.Count > MostLevels ? Refuse("it is too long") : after + mark;
    }

    /// <summary>As in Orders[[Qty]:[Due]] and Orders[[#This Row],[Qty]]. Within a table its name may be left out.</summary>
    private string TableColumns(string name, string selection)
    {
        bool IsMeant(NamedTable table) =>
            name.Length == 0
                ? table.Sheet == home && table.Body.Contains(row, column)
                : table.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
        if (book.Tables.Find(IsMeant) is not { } table)
            return Refuse(name.Length == 0 ? "it refers to another file" : $"the name {name} is not known");

        var range = table.Body;
        var columns = new List<int>();
        foreach (var item in TableItem().Matches(selection).Select(match => match.Value.Trim()))
        {
            if (item == "@" || item.Equals("#This Row", StringComparison.OrdinalIgnoreCase))
                range = range with { Top = row, Bottom = row };
            else if (!item.Equals("#Data", StringComparison.OrdinalIgnoreCase))
                columns.Add(table.ColumnNamed(item.Replace("'", "", StringComparison.Ordinal)));
        }

        return Refer(table.Sheet, columns.Count == 0 ? range : range with { Left = columns.Min(), Right = columns.Max() });
    }

    private string Refer(SheetEntry sheet, CellRange range)
    {
        if (!range.IsOnSheet)
            return Refuse("it refers to cells in a way that is not read");
        References.Add((sheet, range));
        return $"{Alias(book, sheet)}!{range}";
    }

    private string Refuse(string obstacle)
    {
        Obstacle ??= obstacle;
        return "";
    }

    /// <summary>Reads B2, $B$2:C9, B:C or 2:9.</summary>
    private static CellRange Moved(string text, int down, int right)
    {
        (int Row, int Column) Corner(string corner, int edgeRow, int edgeColumn)
        {
            var (row, column) = CellRange.Address(corner.Replace("$", "", StringComparison.Ordinal));
            var fixesRow = corner.LastIndexOf('$') >= (column == 0 ? 0 : 1);
            var movedRow = fixesRow ? row : row + down;
            var movedColumn = corner.StartsWith('$') ? column : column + right;
            return (row == 0 ? edgeRow : movedRow, column == 0 ? edgeColumn : movedColumn);
        }

        var corners = text.Split(':');
        var first = Corner(corners[0], 1, 1);
        var last = Corner(corners[^1], CellRange.LastRow, CellRange.LastColumn);
        return new CellRange(
            Math.Min(first.Row, last.Row),
            Math.Min(first.Column, last.Column),
            Math.Max(first.Row, last.Row),
            Math.Max(first.Column, last.Column)
        );
    }

    /// <summary>The last choice is what is left of references to other files, across sheets, or between two functions.</summary>
    [GeneratedRegex(
        """
            (?<function>(?>[a-z_][\w.]*))\(
            | (?<mark>[(){},])
            | (('(?<sheet>(?>([^']|'')+))'|(?<sheet>(?>[\w.]+)))!)?
              (?<range>\$?[a-z]{1,3}\$?[0-9]+(:\$?[a-z]{1,3}\$?[0-9]+)? | \$?[a-z]{1,3}:\$?[a-z]{1,3} | \$?[0-9]+:\$?[0-9]+)
              (?![\w.(!\[])
            | (?<literal>"([^"]|"")*" | \#[a-z/0]+[!?]? | [0-9.]+(e[-+]?[0-9]+)? | (true|false)(?![\w.]))
            | (?<table>(?>[\w.]*))(?<columns>\[(?>[^\[\]]|\[[^\[\]]*\])*\])
            | (?<name>[\w.\\]+)
            | [:!\[']
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"(?<=\[)@|(?<=\[@?|\],)[^\[\]@]+(?=\])")]
    private static partial Regex TableItem();

    [GeneratedRegex(@"[!:](?!\$)|\$[A-Za-z]+[0-9]")]
    private static partial Regex MovingReference();
}
