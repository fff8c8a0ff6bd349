namespace OptCluster.Tests.Architecture;

public sealed class LineLengthTests
{
    // The same as in .editorconfig, whose limit the formatter does not check.
    private const int MostColumns = 130;

    [Theory]
    [InlineData("src")]
    [InlineData("tests")]
    [InlineData("bench")]
    public void No_line_is_too_long(string folder)
    {
        var files = SourceFiles.Read(folder);
        string[] tooLong =
        [
            .. from file in files
               from line in file.Value.Split('\n').Index()
               where line.Item.TrimEnd().Length > MostColumns
               select $"{folder}/{file.Key}:{line.Index + 1}",
        ];

        Assert.NotEmpty(files);
        Assert.True(tooLong.Length == 0, $"These lines pass {MostColumns} columns:\n{string.Join('\n', tooLong)}");
    }
}
