namespace CMfgTwin.Formats;

internal enum LogRole
{
    Order,
    Step,
    Service,
    Start,
    End,

    /// <summary>The size of the order.</summary>
    Quantity,

    /// <summary>What was made in the row. It counts only without a quantity.</summary>
    Pieces,
    Product,

    /// <summary>Marks set-ups and breakdowns.</summary>
    Type,
}

/// <summary>Finds the columns of a production log, by the names that the user gives or by their usual headings.</summary>
internal sealed class LogColumns(IReadOnlyDictionary<LogRole, string> named)
{
    /// <summary>The likelier come first.</summary>
    private static readonly Dictionary<LogRole, string[]> Usual = new()
    {
        [LogRole.Order] =
        [
            "order",
            "workorder",
            "productionorder",
            "job",
            "case",
            "caseconcept",
            "lot",
            "batch",
            "auftrag",
            "订单",
            "工单",
        ],
        [LogRole.Step] = ["step", "operation", "activity", "task", "op", "process", "concept", "vorgang", "arbeitsgang", "工序"],
        [LogRole.Service] =
        [
            "service",
            "machine",
            "resource",
            "orgresource",
            "workcenter",
            "workcentre",
            "workstation",
            "station",
            "equipment",
            "maschine",
            "设备",
            "机器",
        ],
        [LogRole.Start] = ["start", "started", "begin", "from", "timestart", "beginn", "开始", "开始时间"],
        [LogRole.End] =
        [
            "end",
            "ended",
            "complete",
            "completed",
            "completion",
            "finish",
            "finished",
            "stop",
            "to",
            "timeend",
            "ende",
            "结束",
            "结束时间",
        ],
        [LogRole.Quantity] =
        [
            "quantity",
            "qty",
            "orderqty",
            "orderquantity",
            "workorderqty",
            "workorderquantity",
            "lotsize",
            "batchsize",
            "menge",
            "数量",
        ],
        [LogRole.Pieces] = ["pieces", "pcs", "qtycompleted", "quantitycompleted", "completedqty", "goodqty", "produced"],
        [LogRole.Product] = ["product", "part", "item", "article", "material", "sku", "artikel", "产品"],
        [LogRole.Type] = ["type", "reporttype", "eventtype", "kind", "event", "status", "类型"],
    };

    private static readonly string[] Fillers =
    [
        "id",
        "no",
        "nr",
        "number",
        "name",
        "code",
        "desc",
        "description",
        "time",
        "timestamp",
        "date",
        "datetime",
        "at",
        "actual",
    ];

    /// <summary>The role that a heading may have.</summary>
    public string? RoleOf(string heading) =>
        Enum.GetValues<LogRole>().Where(role => RankOf(heading, role) >= 0).Select(role => role.Name()).FirstOrDefault();

    /// <summary>By role; -1 for a column that is not there.</summary>
    public int[] Find(Sheet sheet, Row header)
    {
        var (columns, errors) = (new List<int>(), new List<InputError>());
        foreach (var role in Enum.GetValues<LogRole>())
        {
            var best = header
                .Cells.Index()
                .Where(entry => named.ContainsKey(role) || !named.Keys.Any(other => RankOf(entry.Item.Text, other) >= 0))
                .GroupBy(entry => RankOf(entry.Item.Text, role))
                .Where(rank => rank.Key >= 0)
                .MinBy(rank => rank.Key)
                ?.ToList()
                ?? [];
            var fix = $"Name it with --column {role.Name()}=NAME";
            if (best.Count > 1)
            {
                errors.Add(
                    sheet
                        .At(header.Number, best[1].Index)
                        .Error(role.Name(), $"this may be \"{best[0].Item.Text}\" or \"{best[1].Item.Text}\". {fix}.")
                );
            }
            else if (best.Count == 0 && (role <= LogRole.End || named.GetValueOrDefault(role) is { Length: > 0 }))
            {
                errors.Add(
                    sheet
                        .At(header.Number)
                        .Error(
                            role.Name(),
                            $"no column was found. {fix}, out of: {string.Join(", ", header.Cells.Take(40).Select(cell => cell.Text))}."
                        )
                );
            }

            columns.Add(best.Count > 0 ? best[0].Index : -1);
        }

        return errors.Count == 0 ? [.. columns] : throw new InputException(errors);
    }

    private int RankOf(string heading, LogRole role)
    {
        if (named.TryGetValue(role, out var name))
            return name.Length > 0 && Heading.Of(name) == Heading.Of(heading) ? 0 : -1;
        var plain = string.Concat(Heading.Of(heading).Name.Split('_').Where(word => !Fillers.Contains(word)));
        return Array.FindIndex(Usual[role], usual =>
            plain == usual || (plain.StartsWith(usual, StringComparison.Ordinal) && Fillers.Contains(plain[usual.Length..]))
        );
    }
}
