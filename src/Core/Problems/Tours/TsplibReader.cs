using OptCluster.Input.Documents;
using OptCluster.Input.Files;

namespace OptCluster.Problems.Tours;

/// <summary>Reads a problem that names a TSPLIB file.</summary>
internal static class TsplibReader
{
    private enum Rounding
    {
        Rounded,
        Exact,
    }

    public static TourProblem Read(Section problem, JobFiles files)
    {
        var isExact = problem.Keyword("distances", Rounding.Rounded) == Rounding.Exact;
        var (name, text) = files.ReadText(problem.Require("tsplib"), problem.NameOf("tsplib"));
        return TsplibParser.Parse(text, name, isExact);
    }
}
