namespace OptCluster.Tests.Releases;

/// <summary>
/// The serializer passes over a field that it does not know, so a search that has lost one may well run on without it.
/// </summary>
public sealed class ReleasedTypeTests
{
    private static readonly StoredField[] Fields = StoredTypes.Fields();

    [Theory, MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public void Every_stored_field_keeps_its_alias_its_id_and_its_type(string version)
    {
        var released = new Release(version).ReadLines("types.txt", Fields.Select(field => $"{field}"));

        var lost = released.Where(line => !IsKept(line)).ToList();

        Assert.True(
            lost.Count == 0,
            $"Version {version} stored these, and they are gone, moved or of another type:\n{string.Join('\n', lost)}");
    }

    [Theory]
    [InlineData("ledger #0 Epoch Int64", true)]
    [InlineData("ledger #0 EarlierName Int64", true)]
    [InlineData("job-summary (4)=1 Status.Paused value", true)]
    [InlineData("earlier-alias #0 Epoch Int64", false)]
    [InlineData("ledger #999 Removed Int64", false)]
    [InlineData("ledger #0 Epoch Int32", false)]
    [InlineData("ledger #0 Parts Int64", false)]
    [InlineData("fitness (0) Objective Double", false)]
    [InlineData("job-summary (4)=1 Status.Completed value", false)]
    public void A_field_may_be_renamed_but_not_lost_retyped_or_moved(string released, bool isKept) =>
        Assert.Equal(isKept, IsKept(released));

    private static bool IsKept(string line)
    {
        var released = StoredField.Parse(line);
        var siblings = Array.FindAll(Fields, field => field.Owner == released.Owner);
        return siblings.Any(field => field.Slot == released.Slot && field.Type == released.Type)
            && !siblings.Any(field => field.Name == released.Name && field.Slot != released.Slot);
    }
}
