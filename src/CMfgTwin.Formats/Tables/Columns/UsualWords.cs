namespace CMfgTwin.Formats;

/// <summary>
/// The words that ERP systems and planners have for our keys, in English, German and Chinese, without their gaps.
/// The likelier come first. A star stands for a few further words. "Quantity" is written qty, and "number" no.
/// </summary>
internal static class UsualWords
{
    private const string Order =
        "workorder productionorder prodorder manufacturingorder shoporder joborder order wo mo job lot salesorder so po "
        + "fertigungsauftrag auftrag 工单 生产工单 生产订单 制令单 生产单 任务单 订单 单据 单";

    private const string Product = "product item part material article sku artikel teil 产品 物料 料 品 零件 存货 图 型 品名";

    private const string Step = "step operation op oper opr process task activity vorgang arbeitsgang 工序 工步 工艺 作业";

    private const string Service =
        "machine usablemachine eligiblemachine possiblemachine candidatemachine workstation station equipment resource "
        + "workcenter workcentre manufacturingworkcenter resourcegroup resourcegrp wc productionline line maschine arbeitsplatz "
        + "设备 机器 机台 机床 加工设备 可用设备 可选设备 工作中心 产线 生产线 资源";

    /// <summary>What is still open goes before what was ordered.</summary>
    private const string Quantity =
        "openqty remainingqty qtyopen qtyremaining outstandingqty balanceqty restmenge 未完成数量 未完工数量 剩余数量 "
        + WholeQuantity;

    private const string WholeQuantity =
        "qty orderqty orderedqty qtyordered woqty workorderqty productionqty prodqty jobqty requiredqty qtyrequired targetqty "
        + "totalqty pcs pieces lotsize batchsize demand menge auftragsmenge stückzahl "
        + "数量 订单数量 生产数量 工单数量 需求数量 批量";

    private const string Due =
        "duedate due duetime dueby dueon deliverydate promisedate promiseddate requireddate needdate needby needbydate "
        + "requesteddate requestdate shipdate finishdate basicfinishdate basicfinish finish enddate liefertermin endtermin "
        + "termin 交期 交货期 交货日期 交付日期 需求日期 截止日期 到期日 完工日期 完工时间 完成日期 结束日期";

    private const string Release =
        "releasedate releasetime earlieststart earlieststartdate readydate readytime arrivaltime availablefrom notbefore "
        + "最早开始 最早开始时间 最早开工日期 下达日期 释放时间 到达时间";

    private const string Time =
        "time runtime processingtime processtime proctime cycletime operationtime optime machinetime machiningtime unittime "
        + "piecetime runratetime duration cycle run stückzeit bearbeitungszeit 单件工时 单件时间 工时 加工时间 加工工时 节拍 周期 时长 时间";

    private const string Setup =
        "setuptime setup settime fixedtime changeovertime changeover changetime preparationtime preptime rüstzeit "
        + "准备时间 准备工时 换型时间 换模时间 调机时间 切换时间";

    private const string Speed = "speed runspeed linespeed machinespeed runrate productionrate throughput output 速度 产速";

    private const string Status = "status orderstatus wostatus jobstatus systemstatus state 状态 订单状态 工单状态 业务状态";

    private const string Start = "starttime startdate start actualstart started begin beginn von 开始 开始时间 开工时间 上班时间";

    private const string End = "endtime enddate end actualend finish finished ende bis 结束 结束时间 完工时间 下班时间";

    private const string Done =
        "piecesdone pcsdone qtydone doneqty completedqty qtycompleted qtycomplete goodqty confirmedqty reportedqty "
        + "producedqty qtyproduced piecesmade produced gutmenge 完成数量 已完成数量 报工数量 合格数量";

    private static readonly (string Key, string Words)[] OfOrders =
    [
        ("product", Product),
        ("quantity", Quantity),
        ("due", Due),
        ("release", Release),
        ("status", Status),
    ];

    private static readonly (string Key, string Words)[] OfTerms =
    [
        ("service", Service),
        ("time", Time),
        ("fixed_time", Setup),
        ("rate", Speed),
        ("cost", "unitcost cost 成本"),
    ];

    private static readonly (string Key, string Words)[] OfRoutes =
    [
        ("sequence", "sequence seq opseq operationsequence processsequence procseq steporder opno operationno stepno position"),
        ("sequence", "operno oprno operseq oprseq reihenfolge vorgangno 顺序 工序顺序 工序序 工序号 道次 第几道 序号"),
        ("order", Order),
        ("product", Product),
        ("step", Step),
        .. OfTerms,
        ("lot_time", "totaltime totalruntime totalprocessingtime lottime prodtime 总工时"),
        ("per", "baseqty piecespercycle partspercycle pcspercycle qtypercycle cavities basismenge 基本数量 基本批量 基数 模穴数"),
        ("wait", "waittime waitingtime agingtime ageingtime coolingtime curingtime dryingtime 等待时间 时效时间 冷却时间"),
        ("yield", "yield yieldrate 良率 合格率 成品率"),
        ("family", "setupfamily setupgroup setupclass 产品族 换型组"),
        ("role", "resourcetype resourcekind 资源类型"),
        ("status", "operationstatus opstatus stepstatus 工序状态 " + Status),
    ];

    private static readonly (string Key, string Words)[] OfWork =
    [
        ("order", Order),
        ("step", Step),
        ("service", Service),
        ("start", Start),
        ("end", End),
        ("done", Done),
    ];

    /// <summary>A production log. Its own words, and the order in which it prefers the common ones, come first.</summary>
    private static readonly (string Key, string Words)[] OfLog =
    [
        ("order", $"order workorder productionorder job case caseconcept lot batch {Order}"),
        ("step", $"step operation activity task op process concept {Step}"),
        ("service", $"service machine resource orgresource workcenter workcentre {Service} 设备机台 工位"),
        ("start", $"start started begin from {Start} 开工 上机"),
        ("end", $"end ended complete completed completion finish finished stop to {End} 完工 完成 下机"),
        ("pieces", $"pieces pcs {Done} 完工数量 良品数量"),
        ("quantity", WholeQuantity),
        ("product", $"product part item article {Product}"),
        ("type", "type reporttype eventtype kind event status art typ buchungsart meldeart 类型 报工类型 作业类型 记录类型"),
        ("timestamp", "timetimestamp timestamp eventtime eventtimestamp datetime time zeitstempel uhrzeit zeit 时间戳 时间"),
        ("lifecycle", "lifecycletransition lifecycle transition"),
        ("instance", "conceptinstance activityinstance"),
        ("day", "date day workdate shiftdate datum 日期"),
    ];

    /// <summary>A table need not have each of the keys.</summary>
    public static (string Key, string Words)[] Of(string table) =>
        table switch
        {
            "orders" => [("id", Order), .. OfOrders],
            "routes" => OfRoutes,
            "operations" => [.. OfRoutes, .. OfOrders, ("order", "id")],
            "log" => OfLog,
            "planned_routes" =>
            [
                .. OfLog.Where(entry => entry.Key is not ("timestamp" or "day")),
                .. OfRoutes.Where(entry => entry.Key == "sequence"),
                ("release", $"release {Release}"),
                ("due", Due),
            ],
            "offers" => OfTerms,
            "services" =>
            [
                ("id", Service),
                ("capacity", "noofmachines machinecount noofunits machines units qty anzahl 数量 台数 设备数量"),
                ("calendar", "shiftmodel shiftpattern shiftcalendar schicht 班次 日历"),
                ("speed", Speed),
                ("speed_factor", "speedfactor relativespeed efficiency 效率"),
            ],
            "calendars" =>
            [
                ("id", "calendar shift schicht 班次 日历 名称"),
                ("days", "weekday workday workingday day tage 星期 工作日"),
                ("date", "date datum 日期"),
                ("from", Start),
                ("to", End),
                ("closed", "holiday 节假日 休息日"),
            ],
            "setups" =>
            [
                ("service", Service),
                ("from", "from* prev* previous* before von 从 前 前产品 前品种"),
                ("to", "to* next* after nach 到 后 后产品 后品种"),
                ("time", $"{Setup} time duration 时间"),
            ],
            "maintenance" => [("service", Service), ("from", Start), ("to", End)],
            "finished" or "running" or "setting_up" or "pins" => OfWork,
            "down" =>
            [
                ("service", Service),
                ("since", $"downsince from {Start}"),
                ("until", $"downuntil expectedback backat expectedend to {End} 预计恢复时间"),
            ],
            "materials" => [("id", Product), ("stock", "onhandqty qtyonhand inventory bestand 库存"), ("lead_time", "提前期")],
            "receipts" => [("material", Product), ("at", "date receiptdate deliverydate 到货日期"), ("quantity", Quantity)],
            "settings" => [("key", "setting parameter 参数 设置"), ("value", "值")],
            _ => [],
        };
}
