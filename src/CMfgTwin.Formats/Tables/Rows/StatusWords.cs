using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

internal enum RowStatus
{
    Open,

    /// <summary>Open, and some of its work is done.</summary>
    Begun,

    /// <summary>An order or an operation that is over.</summary>
    Closed,

    /// <summary>Something that no longer counts, be it a product's route.</summary>
    Void,
    Unknown,
}

/// <summary>What ERP systems call the states of orders and operations. The short codes are SAP's.</summary>
internal static partial class StatusWords
{
    public static RowStatus Of(string status)
    {
        if (status.Contains('%', StringComparison.Ordinal) && CellLooks.NumberIn(status) is { } percent)
            return OfPercent(percent);

        var words = string.Join(' ', HeadingWords.Of(status).Words);
        if (Void().IsMatch(words))
            return RowStatus.Void;
        if (Closed().IsMatch(words))
            return RowStatus.Closed;
        if (Begun().IsMatch(words))
            return RowStatus.Begun;
        return status.Length == 0 || Open().IsMatch(words) ? RowStatus.Open : RowStatus.Unknown;
    }

    /// <summary>As in "25% complete".</summary>
    private static RowStatus OfPercent(double percent) =>
        percent switch
        {
            0 => RowStatus.Open,
            < 100 => RowStatus.Begun,
            _ => RowStatus.Closed,
        };

    [GeneratedRegex(
        @"^([0-9]+ )?(cancell?ed|cancel|void(ed)?|deleted|inactive|obsolete|archived|storniert|gelöscht|已?(取消|作废|删除|停用|失效))$"
            + @"|\b(dlfl|dlt)\b"
    )]
    private static partial Regex Void();

    [GeneratedRegex(
        "^([0-9]+ )?(closed?|(technically )?completed?|finished|done|ended|shipped|delivered|invoiced|reported as finished"
            + "|erledigt|abgeschlossen|fertig|已?(完成|完工|关闭|结案|结束)|已(发货|入库))$"
            + @"|\b(teco|clsd|dlv|cnf)\b"
    )]
    private static partial Regex Closed();

    [GeneratedRegex(
        "^([0-9]+ )?(started|running|wip|in (progress|process|production|work)|partial(ly .+)?|partly .+|in arbeit"
            + "|(生产|加工|进行|执行)中|已?开工|在制|部分.+)$"
            + @"|\b(pcnf|pdlv)\b"
    )]
    private static partial Regex Begun();

    [GeneratedRegex(
        "^([0-9]+ )?(open(ed)?|(un)?released|created|new|(firm )?planned|firm(ed)?|(un)?scheduled|active|approved|confirmed"
            + "|pending|ready|queued|waiting|not started|to ?do|offen|freigegeben|geplant"
            + "|已?(下达|审核|确认|排产|计划)|未(开始|开工|完成|完工|下达)|待(生产|排产|加工)|新建|开立|有效|启用)$"
            + @"|\b(rel|crtd)\b"
    )]
    private static partial Regex Open();
}
