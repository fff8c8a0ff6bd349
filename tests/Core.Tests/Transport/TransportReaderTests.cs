using System.Text;
using CsCheck;
using OptCluster.Input;
using OptCluster.Jobs;
using OptCluster.Problems.Transport;
using OptCluster.Tests.Formulas;

namespace OptCluster.Tests.Transport;

public sealed class TransportReaderTests
{
    private const string Supplier =
        """{"x": 0, "y": 0, "stock": 50, "capacity": 10, "speed": 2, "tripCost": 5, "distanceCost": 1.5, "handlingTime": 0}""";
    private const string Customer = """{"name": "Åsa", "x": 3, "y": 4, "demand": 12}""";

    private static readonly string Clean = Listing(1, 1);

    [Fact]
    public void A_file_as_people_save_it_reads_as_the_clean_one()
    {
        var typed = "// depots\r\n" + Clean.Replace("\"tripCost\": 5", "\"TripCost\": \"5\"")
            .Replace("50", "5.0e1")
            .Replace("}]", "},\r\n]");

        Assert.Equal(
            Read(Encoding.UTF8.GetBytes(Clean)),
            Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(typed)]));
    }

    [Theory]
    [InlineData("\"demand\": 12", "\"demand\": 51", "the total stock, 50, cannot meet the total demand, 51")]
    [InlineData("\"demand\": 12", "\"demand\": 1.5", "customers[0].demand must be a whole number")]
    [InlineData("\"capacity\": 10", "\"capacity\": 0", "suppliers[0].capacity must be from 1")]
    [InlineData("\"speed\": 2", "\"speed\": 0", "suppliers[0].speed must be from")]
    [InlineData("\"speed\": 2, ", "", "suppliers[0].speed is missing")]
    [InlineData("\"stock\"", "\"stok\"", "Did you mean")]
    [InlineData("1.5", "\"1,5\"", "Write a decimal with a point")]
    [InlineData("1.5", "NaN", "write a finite number")]
    [InlineData("1.5", "-Infinity", "write a finite number")]
    [InlineData("{\"suppliers", "```json\n{\"suppliers", "Remove the lines of ```")]
    [InlineData(Customer, "", "customers must list from 1")]
    public void A_mistake_is_named_with_its_place(string clean, string wrong, string message)
    {
        var refusal =
            Assert.Throws<InputException>(() => TransportReader.ReadInstance(Clean.Replace(clean, wrong), "depots.json")).Message;

        Assert.StartsWith("depots.json:", refusal);
        Assert.Contains(message, refusal);
    }

    [Fact]
    public void Western_names_survive_a_code_page_and_a_stray_byte_in_utf8()
    {
        var named = Clean.Replace("Åsa", "Conceição Ødegård");
        var (start, end) = (named[..named.IndexOf('å')], named[named.IndexOf('å')..]);
        var expected = Read(Encoding.UTF8.GetBytes(named));

        Assert.Equal(expected, Read(Encoding.Latin1.GetBytes(named)));
        Assert.Equal(expected, Read([.. Encoding.UTF8.GetBytes(start), .. Encoding.Latin1.GetBytes(end)]));
    }

    [Theory, InlineData(1251, "Казань"), InlineData(936, "北京"), InlineData(949, "부산"), InlineData(932, "さいたま")]
    public void A_name_in_another_code_page_is_refused_rather_than_garbled(int codePage, string name)
    {
        var file = CodePagesEncodingProvider.Instance.GetEncoding(codePage).GetBytes("\r\n" + Clean.Replace("Åsa", name));

        Assert.StartsWith(
            "depots.json:2: this line has text in a code page",
            Assert.Throws<InputException>(() => Read(file)).Message);
    }

    [Theory]
    [InlineData(51, 1, "from 1 to 50")]
    [InlineData(1, 1_001, "from 1 to 1,000")]
    [InlineData(50, 201, "the limit is 10,000")]
    public void An_instance_past_a_limit_is_refused(int suppliers, int customers, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(
                () => TransportReader.ReadInstance(Listing(suppliers, customers), "depots.json")).Message);

    [Fact]
    public void A_damaged_file_is_read_or_refused()
    {
        string[] pieces = ["", "-", "null", "[", "]", "{", "}", "\"", ",", "1e999", "9999999999", "\0", "[]", "true"];
        Gen.Select(Gen.Int[0, Clean.Length - 1], Gen.Int[0, 12], Gen.Int[0, pieces.Length - 1]).ForSeededSamples(1_500, damage =>
        {
            var (at, length, piece) = damage;
            Scoring.AssertResultOrRefusal(() =>
                TransportReader.ReadInstance(
                    Clean[..at] + pieces[piece] + Clean[Math.Min(Clean.Length, at + length)..], "depots.json"));
        });
    }

    [Fact]
    public void An_instance_survives_its_own_json()
    {
        var written = TransportReader.ReadInstance(File.ReadAllText(Repository.PathOf("examples/depots.json")), "depots.json");
        var read = TransportReader.ReadInstance(written.ToJson().ToJsonString(), "copy");

        Assert.Equal(written.Suppliers, read.Suppliers);
        Assert.Equal(written.Customers, read.Customers);
    }

    private static string Listing(int suppliers, int customers) =>
        $$"""{"suppliers": [{{Repeat(Supplier, suppliers)}}], "customers": [{{Repeat(Customer, customers)}}]}""";

    private static string Repeat(string site, int times) => string.Join(", ", Enumerable.Repeat(site, times));

    private static string Read(byte[] file) =>
        JobReader.Read(
            new JobSource("job.yaml", "problem: {transport: depots.json}") { Files = [new JobFile("depots.json", file)] })
            .Problem.DescribeInstance().ToJsonString();
}
