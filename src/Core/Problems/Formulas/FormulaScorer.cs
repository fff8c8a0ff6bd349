using System.Numerics;
using System.Runtime.CompilerServices;
using OptCluster.Formulas.Evaluation;
using OptCluster.Model;

namespace OptCluster.Problems.Formulas;

/// <summary>
/// Runs a plan on as many points at a time as a vector has lanes. Its results are the objectives and then the constraints.
/// </summary>
internal sealed class FormulaScorer(Plan plan, int dimensions) : IScorer
{
    private readonly Workspace workspace = new(plan);
    private ScoringBatch? latest;

    public ValueTask Score(ScoringBatch batch)
    {
        latest = batch;
        ScoreAll(batch);
        return ValueTask.CompletedTask;
    }

    public string? ExplainFailure(int point)
    {
        ArgumentNullException.ThrowIfNull(latest);
        Run(latest.ValuesOf(point), latest.ScoreOf(point).Outputs, latest.Layout, 1);
        return workspace.FailureOf(0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreAll(ScoringBatch batch)
    {
        var values = batch.Values.Span;
        var scores = batch.Scores.Span;
        var layout = batch.Layout;
        var width = layout.Width;
        var points = batch.Count;
        for (var first = 0; first < points; first += Vector<double>.Count)
        {
            // A batch of fits to a long table can take seconds.
            batch.Abandoned.ThrowIfCancellationRequested();
            if (batch.TimeUp.IsCancellationRequested)
            {
                SkipFrom(first, batch);
                return;
            }

            var count = Math.Min(Vector<double>.Count, points - first);
            var rows = scores[(first * width)..];
            Run(values[(first * dimensions)..], rows[(width - layout.Outputs)..], layout, count);
            WriteResults(rows, width, count);
        }
    }

    private static void SkipFrom(int first, ScoringBatch batch)
    {
        for (var point = first; point < batch.Count; point++)
        {
            batch.Skip(point);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(ReadOnlySpan<double> values, ReadOnlySpan<double> outputs, ScoreLayout layout, int count)
    {
        var slots = workspace.Slots;
        Tiles.Transpose(values, dimensions, count, slots[..dimensions]);
        if (layout.Outputs > 0)
        {
            Tiles.Transpose(outputs, layout.Width, count, slots.Slice(dimensions, layout.Outputs));
        }

        workspace.Run();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteResults(Span<double> rows, int width, int count)
    {
        const int FirstObjective = 1;
        var column = FirstObjective;
        foreach (var result in plan.Results)
        {
            for (var element = 0; element < result.Length; element++, column++)
            {
                var lanes = workspace.Read(result, element);
                for (int lane = 0, cell = column; lane < count; lane++, cell += width)
                {
                    rows[cell] = lanes[lane];
                }
            }
        }

        if (!workspace.HasFailed)
        {
            return;
        }

        for (var lane = 0; lane < count; lane++)
        {
            if (workspace.FailureOf(lane) is not null)
            {
                rows[(lane * width) + FirstObjective] = double.NaN;
            }
        }
    }
}
