using OptCluster.Input;
using OptCluster.Input.Documents;
using OptCluster.Input.Files;
using OptCluster.Model;
using OptCluster.Problems.Builtins;
using OptCluster.Problems.Formulas;
using OptCluster.Problems.Transport;
using static System.FormattableString;

namespace OptCluster.Jobs;

/// <summary>Reads <c>problem</c> by handing it to the reader of its kind.</summary>
internal static class ProblemReader
{
    /// <summary>Each kind of problem, by the key that marks it. The last is the default.</summary>
    private static readonly (string Key, Func<Section, JobFiles, Problem> Read)[] Kinds =
    [
        ("builtin", (problem, _) => BuiltinReader.Read(problem)),
        ("tsplib", Problems.Tours.TsplibReader.Read),
        ("transport", TransportReader.Read),
        ("variables", (problem, files) => UserCodeReader.Read(problem, files) ?? FormulaProblemReader.Read(problem, files)),
    ];

    /// <summary>A caller that supplies the objective in code gives its own <paramref name="readKind"/>.</summary>
    public static (Problem Problem, double[][] Starts) Read(
        Section section,
        JobFiles files,
        Func<Section, JobFiles, Problem>? readKind = null)
    {
        var marked = Array.FindAll(Kinds, kind => section.Has(kind.Key));
        if (marked is [var first, var second, ..])
        {
            throw section.Refuse(
                second.Key, $"cannot stand with {first.Key}, which is a whole problem by itself. Keep one of the two.");
        }

        var starts = section.Find("start");
        var read = readKind ?? marked.FirstOrDefault(defaultValue: Kinds[^1]).Read;
        var problem = read(section, files);
        section.RefuseUnknownKeys();
        return (problem, starts is null ? [] : ReadStarts(starts, problem, section.Reading));
    }

    private static double[][] ReadStarts(Node starts, Problem problem, Reading reading)
    {
        var points = starts.AsItems();
        var most = Math.Min(Limits.Starts, Limits.IslandNumbers / (problem.Space.Dimensions + problem.Layout.Width));
        if (points.Count > most)
        {
            throw new InputException(
                starts.Place,
                Invariant($"problem.start has {points.Count:N0} points, but the limit for this problem is {most:N0}."));
        }

        return [.. points.Select((point, index) => problem.ReadVariables(point, StartScales.NameOfStart(index), reading))];
    }
}
