using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Tells which table a sheet is that has none of our names: by the usual names, or by its header.</summary>
internal static partial class TableGuess
{
    private static readonly string[] Times = ["time", "time_low", "rate", "lot_time", "fixed_time"];

    /// <summary>For each table its usual names, without gaps and in the singular, and the keys that it must then have.</summary>
    private static readonly (string Table, string Names, string Keys)[] Usual =
    [
        (
            "orders",
            "order workorder productionorder salesorder shoporder wo job demand auftrag aufträge 订单 工单 生产订单 生产工单",
            ""
        ),
        (
            "routes",
            "route routing operation process processplan task jobtask step operationsequence arbeitsplan arbeitspläne",
            ""
        ),
        ("routes", "工艺路线 工艺 工序 工艺流程", ""),
        ("services", "machine resource workcenter workcentre workstation equipment maschinen 设备 机器 机台 工作中心 资源", "id"),
        ("services", "machinespeed machinerunspeed speed 设备速度", "id speed"),
        ("calendars", "shift calendar shiftcalendar schichten 班次 日历 工作日历", "id from to"),
        ("setups", "setup setuptime changeover changeovertime 换型 换型时间 切换时间 换模时间", "from to"),
        ("maintenance", "wartung 保养 维护 维修计划 保养计划", "service from to"),
        ("settings", "einstellungen 设置 参数", "key value"),
        ("finished", "已完成 已完工 完工", "order step service"),
        ("running", "wip inprogress 在制 在制品 加工中", "order step service"),
        ("down", "停机 故障", "service"),
    ];

    /// <summary>Null unless the sheet has a usual name, and the columns that go with it.</summary>
    public static TableKind? ByName(SheetFile sheet)
    {
        var name = Filler().Replace(HeadingWords.Of(sheet.Name).Joined, "");
        var (table, _, keys) = Array.Find(Usual, entry =>
            entry.Names.Split(' ').Intersect([name, Singular().Replace(name, "")]).Any()
        );
        var mayBeMatrix = table == "setups" || MatrixWords().IsMatch(name);
        if (mayBeMatrix && SetupMatrix.In(sheet.Open(_ => null)) is not null)
            return TableKind.Setups;
        if (table is null || TableKind.Named(table) is not { } kind)
            return null;
        return keys == "" || sheet.KeysAs(kind).IsSupersetOf(keys.Split(' ')) ? kind : null;
    }

    /// <summary>Orders, routes, or null.</summary>
    public static TableKind? ByHeader(SheetFile sheet)
    {
        var keys = sheet.KeysAs(TableKind.Operations);
        if (keys.Contains("service") && keys.Overlaps(["product", "order"]) && keys.Overlaps(Times))
            return TableKind.Routes;
        var ofOrders = sheet.KeysAs(TableKind.Orders);
        return !keys.Contains("step") && ofOrders.IsSupersetOf(["id", "product"]) ? TableKind.Orders : null;
    }

    /// <summary>Whether a sheet that is not used has a name such as "Rush orders".</summary>
    public static bool SoundsLikeOrders(SheetFile sheet) => OrderWords().IsMatch(HeadingWords.Of(sheet.Name).Joined);

    /// <summary>Whether each row names an order, and a machine for one of its steps.</summary>
    public static bool IsFlat(SheetFile sheet) => sheet.KeysAs(TableKind.Operations).IsSupersetOf(["order", "service"]);

    [GeneratedRegex("^(open|all|erp|export)|(data|list|table|export|master|sheet|清单|列表|信息|数据|明细|表|[0-9])+$")]
    private static partial Regex Filler();

    [GeneratedRegex("(?<=ss)es$|(?<!s)s$")]
    private static partial Regex Singular();

    [GeneratedRegex("order|job|auftr|订单|工单")]
    private static partial Regex OrderWords();

    [GeneratedRegex("matrix|setup|changeover|矩阵")]
    private static partial Regex MatrixWords();
}
