namespace CMfgTwin.Cli;

/// <summary>What has changed since the earlier plan, in short.</summary>
internal static class ChangeView
{
    private const int MostRowsShown = 10;

    public static void Show(Page page, Planning planning, StudyResult? study = null)
    {
        if (ChangeTables.Of(planning, study) is not { } changes)
            return;
        page.Heading(ChangeTables.Title);
        foreach (var sentence in changes.Sentences())
            page.Say("  " + sentence);

        // A reason is too long for a column.
        var moves = changes.Moves(MostRowsShown);
        if (moves.Rows.Count > 0)
            page.Heading(moves.Title);
        foreach (var row in moves.Rows)
        {
            page.Say($"  {row[0]}/{row[1]}: was on {row[2]}; is on {row[3]}");
            page.Say($"    {row[4]}");
        }

        if (moves.Note is not null)
            page.Say("  " + moves.Note);
        var promises = changes.Promises();
        TableView.Show(page, [promises.Rows.Count > 0 ? promises : changes.Orders()], mostRows: MostRowsShown);
    }
}
