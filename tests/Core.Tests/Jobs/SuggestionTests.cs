using OptCluster.Input;

namespace OptCluster.Tests.Jobs;

public sealed class SuggestionTests
{
    [Theory]
    [InlineData("kitten", "sitting", 3)]
    [InlineData("mni", "MIN", 1)]
    [InlineData("", "max", 3)]
    public void Edits_are_counted(string one, string other, int edits) =>
        Assert.Equal(edits, Suggestion.EditDistance(one, other));

    [Theory]
    [InlineData("maximise", "maximize")]
    [InlineData("pop", "population")]
    [InlineData("max_evaluations", "evaluations")]
    [InlineData("colour", null)]
    [InlineData("y", null)]
    public void The_nearest_word_is_offered_only_if_it_is_near(string word, string? nearest) =>
        Assert.Equal(nearest, Suggestion.Nearest(word, ["minimize", "maximize", "population", "evaluations", "x"]));
}
