using OptCluster.Client.Output;

namespace OptCluster.Tests.Commands;

public sealed class CsvTests
{
    [Theory]
    [InlineData("a-b = c", "a-b = c")]
    [InlineData("=1", "'=1")]
    [InlineData("+1", "'+1")]
    [InlineData("-1", "'-1")]
    [InlineData("@a", "'@a")]
    [InlineData("  =1", "'  =1")]
    [InlineData("\ta", "\"'\ta\"")]
    [InlineData("\ra", "\"'\ra\"")]
    [InlineData("a,b", "\"a,b\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("a\n=1", "\"a\n=1\"")]
    [InlineData("a\"b", "\"a\"\"b\"")]
    public void A_text_stays_one_cell_and_never_becomes_a_formula(string text, string cell) => Assert.Equal(cell, Csv.Cell(text));
}
