using System.Text;
using CsCheck;
using OptCluster.Input;
using OptCluster.Problems.Formulas;

namespace OptCluster.Tests.Formulas;

public sealed class DataTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    [Theory]
    [InlineData("t,y\n1,1.5\n2,-1250\n")]
    [InlineData("t,y\r1,1.5\r2,-1250")]
    [InlineData(" t , y \r\n\r\n 1 , \"1.5\" \r\n,\r\n2,−1.25E+03\r\n,\r\n")]
    [InlineData("sep=;\nt;y\n1;1,5\n2;-1250\n")]
    [InlineData("t\ty\t\n1\t1,5\t\n2\t-1\u00A0250,0\t\n")]
    [InlineData("t;y\n1,000;1,500\n2,000;-1.250,00\n")]
    [InlineData("t,y\n1.000,1.500\n2.000,\"-1,250.00\"\n")]
    [InlineData("t,y\n1,\"1,5\"\n2,-1250\n")]
    [InlineData("Run 7, oven B, by night,,\nGain,25,\n\nNote,t (s),Y [m/s]\n\"a;\nb\",1,1.5\n3\" pipe,2,-1250\n")]
    [InlineData("y against t\n;t, s;y, m;when;when\nA;1;1,5;1.2.2024\nB;2;-1250\n")]
    [InlineData("t（s）,y\n-,m/s2\n1,1.5\n2,-1250\n")]
    [InlineData("t,y\n(s),[m]\n1,1.5\n2,-1250\n")]
    [InlineData("t,y\n1/s,n/a\n1,1.5\n2,-1250\n")]
    [InlineData("t,y\n,nA\n1,1.5\n2,-1250\n")]
    public void A_table_reads_the_same_however_it_was_saved(string table)
    {
        var fit = Read(table);
        var (observed, predicted) = fit.At([3], []);
        Assert.Equal([1.5, -1250], observed);
        Assert.Equal([3, 6], predicted);
        Assert.Equal([1, 2], Assert.Single(fit.Columns).Values);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void Headers_become_names_in_any_encoding(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(
            folder.PathOf("table.csv"),
            [.. encoding.Preamble, .. encoding.GetBytes("Größe (µm);Flow rate (m/s);2nd try\n1;2;4\n")]);
        var fit = ReadSaved("table.csv", "Größe (µm)", "a * (Flow_rate + Flow_rate_m_s + `Flow rate (m/s)` + _2nd_try + größe)");
        Assert.Equal("Größe (µm)", fit.ObservedName);
        Assert.Equal([11], fit.At([1], []).Predicted);
        Assert.Equal(["Flow rate (m/s)", "2nd try", "Größe (µm)"], fit.Columns.Select(column => column.Header));
    }

    [Fact]
    public void One_column_may_have_decimal_commas() =>
        Assert.Equal([1.5, 2.25], Read("y\n1,5\n2,25\n", predicted: "a").At([1], []).Observed);

    [Theory]
    [InlineData("comma", 1.234)]
    [InlineData("point", 1234)]
    public void The_decimal_key_settles_an_ambiguous_cell(string mark, double expected) =>
        Assert.Equal([expected], Read("t;y\n1;1,234\n", $"{{file: table.csv, decimal: {mark}}}").At([1], []).Observed);

    [Theory]
    [InlineData(
        "t;y\n1;7\n2;1,234\n",
        "table.csv:3: row 3, column 2 ('y') holds '1,234', which is ambiguous. Write data: {file: table.csv, decimal: comma}")]
    [InlineData("t,y\n1,1.5\n2,\"1,234\"\n", "row 3, column 2 ('y') holds '1,234', which is ambiguous")]
    [InlineData("t;y\n0,5;1.234\n", "row 2, column 2 ('y') holds '1.234', which is ambiguous")]
    [InlineData("t;y\n1;1.5\n2;2,5\n", "row 3, column 2 ('y') holds '2,5', but the column is read with a decimal point")]
    [InlineData("Title\n\nt,y\n1,\n2,3\n", "row 4, column 2 ('y') is empty")]
    [InlineData("t,y\n2,3\nn/a,n/a\n", "row 3, column 1 ('t') holds 'n/a', which is not a number")]
    [InlineData("t,y\nn/a,n/a\n2,3\n", "row 2, column 1 ('t') holds 'n/a', which is not a number")]
    [InlineData("day,t,y\nMon,,#DIV/0!\nTue,2,3\n", "row 2, column 2 ('t') is empty")]
    [InlineData("t,y\n1 s,<0.1\n2,3\n", "row 2, column 1 ('t') holds '1 s', which is not a number")]
    [InlineData("t,y\n1,NaN\n", "not a number")]
    [InlineData("t,y\n1,5,2,5\n", "row 2 has 4 cells, but the header has 2")]
    [InlineData("t,y,note\n1,2,\"open\n3,4,\n5,6,\n", "row 2 opens a quote")]
    [InlineData("t,y,y\n1,2,3\n", "'y' could be column 2 ('y') or column 3 ('y')")]
    [InlineData("t,y,a\n1,2,3\n", "'a' is both a column")]
    [InlineData("time,y\n1,2\n", "'t' is not a known name. The names so far are a, time, y.")]
    [InlineData("1,2\n3,4\n", "found no row of column names")]
    [InlineData("t,y\n", "found no row of column names")]
    public void A_bad_table_is_refused_with_its_place(string table, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(table)).Message);

    [Fact]
    public void A_long_table_is_read_whole_and_a_fault_at_its_end_has_its_row()
    {
        var table = "t;y;note\r\n" + string.Concat(
            Enumerable.Range(0, 50_000).Select(row => $"{row};{row},25{(row % 3 == 0 ? ";checked" : "")}\r\n"));
        var fit = Read(table);

        Assert.Equal(Enumerable.Range(0, 50_000).Select(row => row + 0.25), fit.At([1], []).Observed);
        Assert.Equal(Enumerable.Range(0, 50_000).Select(row => (double)row), Assert.Single(fit.Columns).Values);
        Assert.Contains("row 50003, column 2 ('y') is empty", Assert.Throws<InputException>(() => Read(table + "\r\n7")).Message);
    }

    [Theory, InlineData("1,2\r\n", Limits.ArrayLength + 1), InlineData("1,2,3,4,5,6,7,8\r\n", Limits.TableCells / 8)]
    public void A_table_past_a_limit_is_refused_before_its_rows_are_read(string row, int rows)
    {
        var size = new FileInfo(folder.Write("table.csv", "t,y\r\n" + string.Concat(Enumerable.Repeat(row, rows)))).Length;
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Contains(
            "1,000,000 rows and 4,000,000 cells",
            Assert.Throws<InputException>(() => ReadSaved("table.csv", "y", "a*t")).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 5 * size);
    }

    [Fact]
    public void A_damaged_table_gives_a_result_or_a_clear_error() =>
        Scoring.AnyOf(
            "t", "y", "t,y\n", "t;y\n", "1,2\n", "1", "234", ",", ";", "\t", ".", "\"", "\n", "\r", " ", "()", "-", "e9")
            .Array[0, 14]
            .ForSeededSamples(1_000, pieces => Scoring.AssertResultOrRefusal(() => Read(string.Concat(pieces))));

    [Theory]
    [InlineData("misra1a", "b[0]*(1 - exp(-b[1]*x))", 1.2455138894E-01, new[] { 2.3894212918E+02, 5.5015643181E-04 })]
    [InlineData(
        "thurber",
        "(b[0] + b[1]*x + b[2]*x^2 + b[3]*x^3) / (1 + b[4]*x + b[5]*x^2 + b[6]*x^3)",
        5.6427082397E+03,
        new[]
        {
            1.2881396800E+03, 1.4910792535E+03, 5.8323836877E+02, 7.5416644291E+01,
            9.6629502864E-01, 3.9797285797E-01, 4.9727297349E-02,
        })]
    public void Certified_parameters_give_the_certified_sum_of_squares(
        string name,
        string model,
        double certified,
        double[] parameters)
    {
        var variables = $"{{b: {{min: 0, max: 2000, size: {parameters.Length}}}}}";
        var job = $"problem: {{data: {name}.csv, variables: {variables}, fit: {{observed: y, predicted: '{model}'}}}}";
        Assert.Equal(certified, Scoring.Read(job, Repository.Data("nist")).At(parameters)[0][0], certified * 1e-10);
    }

    [Fact]
    public async Task The_example_recovers_the_parameters_of_its_simulation()
    {
        var best = (await TestJobs.Run(File.ReadAllText(Repository.PathOf("examples/fit.yaml")))).Best;
        Assert.Equal(17, best.Variables["tau"].GetDouble(), 0.5);
        Assert.Equal(best.Variables["tau"].GetDouble() * Math.Log(2), best.Outputs["half_life"].GetDouble(), 1e-12);
    }

    public void Dispose() => folder.Dispose();

    private Fit Read(string table, string data = "table.csv", string predicted = "a*t")
    {
        folder.Write("table.csv", table);
        return ReadSaved(data, "y", predicted);
    }

    private Fit ReadSaved(string data, string observed, string predicted) => Assert.IsType<FormulaProblem>(Scoring.Read(
        $"problem: {{data: {data}, variables: {{a: {{min: 0, max: 5}}}}, " +
        $"let: {{model: '{predicted}'}}, fit: {{observed: {observed}, predicted: model}}}}",
        folder.Root)).Fit;
}
