namespace OptCluster.Bench.Quality;

/// <summary>How good the default algorithm's answers are on fixed budgets, beside pagmo's.</summary>
internal static class QualitySuite
{
    private const string RecordedFlag = "--recorded";

    /// <summary>
    /// Runs the parts named, or all. With <c>--recorded</c>, pagmo's long CEC2014 runs are read from the reference data.
    /// </summary>
    public static async Task Run(string[] arguments)
    {
        var recorded = arguments.Contains(RecordedFlag);
        (string Name, Func<Task> Run)[] parts =
        [
            ("cec2014-10", () => CecTables.Full(10, seeds: 15, recorded)),
            ("cec2014-30", () => CecTables.Full(30, Trials.UsualSeeds, recorded)),
            ("cec2014-short", CecTables.Short),
            ("cec2013", CecTables.HeldOut),
            ("cec2006", ConstrainedTable.Print),
            ("units", UnitTable.Print),
            ("zdt", ZdtTable.Print),
            ("nist", FitTable.Print),
        ];
        var named = arguments.Where(argument => argument != RecordedFlag).ToList();
        if (named.Except(parts.Select(part => part.Name)).FirstOrDefault() is { } unknown)
        {
            var known = string.Join(", ", parts.Select(part => part.Name));
            throw new ArgumentException($"There is no part '{unknown}'. Choose among {known} and {RecordedFlag}.");
        }

        foreach (var part in parts.Where(part => named.Count == 0 || named.Contains(part.Name)))
        {
            await part.Run();
        }
    }
}
