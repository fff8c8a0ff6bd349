using System.Text;
using CsCheck;
using OptCluster.Numerics;
using OptCluster.Problems.Tours;
using OptCluster.Tests.Formulas;
using static OptCluster.Tests.Tours.Instances;

namespace OptCluster.Tests.Tours;

public sealed class TsplibTests
{
    private const string Square =
        "NAME: café\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\n4 0 4\nEOF\n";
    private const string Matrix =
        "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2\n1 0 3\n2 3 0\n";

    [Theory]
    [InlineData("EUC_2D", "10 2", 10, 10.198039)]
    [InlineData("EUC_2D", "1.5 2", 3, 2.5)]
    [InlineData("CEIL_2D", "10 2", 11, 10.198039)]
    [InlineData("ATT", "10 2", 4, 3.224903)]
    [InlineData("ATT", "30 10", 10, 10)]
    [InlineData("GEO", "0 1.30", 167, 166.985773)]
    [InlineData("GEO", "-1.30 0", 167, 166.985773)]
    public void Each_metric_rounds_in_its_own_way_unless_told_not_to(string metric, string site, double rounded, double exact)
    {
        var text = $"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n1 0 0\n2 {site}";

        Assert.Equal(rounded, Parse(text).Distances.Between(0, 1));
        Assert.Equal(exact, ((TourProblem)JobFor(text, "", "distances: exact").Problem).Distances.Between(1, 0), 1e-5);
    }

    [Theory]
    [InlineData("FULL_MATRIX", "9 12 13 14 12 9 23 24 13 23 9 34 14 24 34 9")]
    [InlineData("UPPER_ROW", "12 13 14 23 24 34")]
    [InlineData("LOWER_ROW", "12 13 23 14 24 34")]
    [InlineData("UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0")]
    [InlineData("LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0")]
    [InlineData("UPPER_COL", "12 13 23 14 24 34")]
    [InlineData("LOWER_COL", "12 13 14 23 24 34")]
    [InlineData("UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0")]
    [InlineData("LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0")]
    public void Every_layout_gives_the_same_matrix(string layout, string cells)
    {
        var distances = Parse(
            $"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{cells}").Distances;

        Assert.Equal(
            [0, 12, 13, 14, 12, 0, 23, 24, 13, 23, 0, 34, 14, 24, 34, 0],
            Enumerable.Range(0, 16).Select(cell => distances.Between(cell / 4, cell % 4)));
    }

    [Theory]
    [InlineData(Square, "TYPE: TSP", "TYPE: ATSP", "cities.tsp:2: TYPE 'ATSP' is not supported")]
    [InlineData(Square, "EUC_2D", "MAN_2D", ":4: EDGE_WEIGHT_TYPE 'MAN_2D' is not supported")]
    [InlineData(Square, "EOF", "DEMAND_SECTION", ":10: 'DEMAND_SECTION' is not a supported keyword")]
    [InlineData(
        Square,
        "2 3 4",
        "2 3,5 4",
        ":7: the first coordinate must be a number, but is '3,5'. Write decimals with a point")]
    [InlineData(Square, "2 3 4", "2 3", ":7: the second coordinate is missing")]
    [InlineData(Square, "2 3 4", "2 3 4 5", ":7: a line of NODE_COORD_SECTION")]
    [InlineData(Square, "2 3 4", "2 3 1e99", "past the limit")]
    [InlineData(Square, "2 3 4", "2 3 NaN", "must be a number")]
    [InlineData(Square, "2 3 4", "1 3 4", "node 1 stands twice")]
    [InlineData(Square, "DIMENSION: 4", "DIMENSION: 5", "has only 4 nodes")]
    [InlineData(Square, "DIMENSION: 4", "DIMENSION: 3", "has more nodes")]
    [InlineData(Square, "DIMENSION: 4", "DIMENSION: 100001", "from 1 to 100,000")]
    [InlineData(Square, "EOF", "DIMENSION: 4", "DIMENSION stands twice")]
    [InlineData(Square, "EOF", "FIXED_EDGES_SECTION\n1 5\n-1", ":11: this fixed edge names node 5")]
    [InlineData(Square, "EOF", "FIXED_EDGES_SECTION\n1 2\n2 3\n3 1\n-1", ":13: no tour can hold")]
    [InlineData(Square, "EOF", "FIXED_EDGES_SECTION\n1 2\n1 3\n1 4\n-1", ":13: no tour can hold")]
    [InlineData(Matrix, "2 3 0", "2 4 0", ":7: the matrix is asymmetric: it is 4 from node 3 to node 2, but 3 back")]
    [InlineData(Matrix, "2 3 0", "2 3", "takes 9 distances, but there are only 8")]
    [InlineData(Matrix, "FULL_MATRIX", "UPPER_ROW", "takes 3 distances, but there are more")]
    [InlineData(Matrix, "DIMENSION: 3", "DIMENSION: 4001", "at most 4,000 nodes")]
    public void A_mistake_is_refused_with_its_line_and_cause(string text, string right, string wrong, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Parse(text.Replace(right, wrong))).Message);

    [Fact]
    public async Task A_file_gives_the_same_answer_however_it_was_saved()
    {
        string[] texts =
        [
            Square.ReplaceLineEndings("\r\n") + "\u001a",
            Square.ReplaceLineEndings("\r"),
            Square.ToLowerInvariant(),
            Square.Replace(": ", " : "),
            Square.Replace(": ", ":"),
            Square.Replace(":", ""),
            Square.Replace(" ", "\t\u00a0").Replace("\n", " \n\n "),
            Square.Replace("EOF\n", ""),
            Square.Replace("3 4", "\"3.0e0\" +4 # far"), Square.Replace("1 0 0\n2 3 4", "2 3 4\n1 0 0"),
        ];
        byte[][] files =
        [
            .. texts.Select(Encoding.UTF8.GetBytes),
            Encoding.Latin1.GetBytes(Square),
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Square)],
        ];
        foreach (var file in files)
        {
            var result = await TestJobs.Run(JobFor(file, "stop: {evaluations: 5}"));
            Assert.Equal([1, 3, 2, 4], TourOf(result));
            Assert.Equal(14, result.Best.Objectives["length"]);
        }
    }

    [Fact]
    public async Task Tours_are_read_and_reported_in_the_files_own_numbers()
    {
        var text = Square.Replace("\n1 0 0", "\n70 0 0").Replace("EOF", "FIXED_EDGES_SECTION\n70 2\n-1");
        var result = await TestJobs.Run(JobFor(text, "stop: {evaluations: 1}", "start: [{tour: [70, 2, 3, 4]}]"));

        Assert.Equal([70, 2, 3, 4], TourOf(result));
        Assert.Equal(18, result.Best.Objectives["length"]);
        Assert.Contains(
            "fixed edges",
            Assert.Throws<InputException>(() => JobFor(text, "", "start: [{tour: [70, 3, 2, 4]}]")).Message);
        Assert.Contains(
            "node numbers",
            Assert.Throws<InputException>(() => JobFor(text, "", "start: [{tour: [70, 2, 3, 5]}]")).Message);
        Assert.Contains(
            "4 nodes once",
            Assert.Throws<InputException>(() => JobFor(text, "", "start: [{tour: [70, 2, 3, 3]}]")).Message);
    }

    [Fact]
    public void Display_coordinates_are_kept_with_the_longitude_across()
    {
        Assert.Empty(Parse(Matrix).Display);
        Assert.Equal(new Site(5, 6), Parse(Matrix + "DISPLAY_DATA_SECTION\n1 1 2\n2 3 4\n3 5 6").Display[2]);
        Assert.Equal(new Site(4, 3), Parse(Square.Replace("EUC_2D", "GEO")).Display[1]);
    }

    [Fact]
    public void Damaged_text_gives_a_problem_or_a_clear_error()
    {
        var insertions = Gen.OneOf(
            "", "\n", ":", " ", "-", "-1", "9", "1e400", "#", "\"", "\0", "EOF",
            "FIXED_EDGES_SECTION 1 2", "DISPLAY_DATA_SECTION", "é");
        var edits = Gen.Select(Gen.Int[0, 200], Gen.Int[0, 12], insertions).Array[1, 3];
        var texts = Gen.OneOf(Square, Matrix, Square.Replace("EUC_2D", "GEO"), Scattered(6, 1, fixedEdges: 3));
        Gen.Select(texts, edits).ForSeededSamples(
            5_000,
            (text, damage) =>
            {
                foreach (var (place, removed, inserted) in damage)
                {
                    var at = place % (text.Length + 1);
                    text = text[..at] + inserted + text[Math.Min(text.Length, at + removed)..];
                }

                try
                {
                    var problem = Parse(text);
                    Assert.True(double.IsFinite(problem.LengthOf(RandomTour(problem, new Rng(1)))));
                }
                catch (InputException refusal)
                {
                    Assert.StartsWith("cities.tsp", refusal.Message);
                }
            });
    }

    [Fact]
    public void A_large_coordinate_file_needs_no_matrix()
    {
        var text = Scattered(20_000, 1, side: 1_000_000);
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(10, Parse(text).Neighbours.Of(0).Length);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000 * 2_500);
    }
}
