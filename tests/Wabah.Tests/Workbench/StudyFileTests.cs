using Wabah.Workbench;

namespace Wabah.Tests.Workbench;

/// <summary>How an edited study keeps in step with its file, and with other pages that have it open.</summary>
public sealed class StudyFileTests : IDisposable
{
    private const string Name = "a.wabah";

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void A_change_made_while_the_server_was_down_is_noticed()
    {
        sandbox.Write(Name, "first");
        Open().Edit("mine");
        sandbox.Write(Name, "theirs");

        var file = Open();
        Assert.Equal("mine", file.Text);
        Assert.Equal("theirs", file.ConflictingText);

        // The user agreed to save over the first change, and has not seen this one.
        sandbox.Write(Name, "theirs again");
        file.Save(overwriteConflict: true);
        Assert.Equal("theirs again", file.ConflictingText);
        Assert.Equal("theirs again", File.ReadAllText(sandbox[Name]));
    }

    [Fact]
    public void Two_pages_share_a_draft_and_text_kept_by_a_browser_is_not_saved_over_a_newer_file()
    {
        sandbox.Write(Name, "first");
        var one = Open();
        var other = Open();

        one.Edit("second");
        Assert.True(other.Synchronize());
        Assert.Equal("second", other.Text);
        Assert.False(one.Synchronize());

        other.Save();
        Assert.True(one.Synchronize());
        Assert.True(one.IsSaved);

        one.Resume("first, edited", editedFrom: "first");
        Assert.Equal("first, edited", one.Text);
        Assert.Equal("second", one.ConflictingText);
    }

    private StudyFile Open() => new(new StudyFolder(sandbox.Folder), Name);
}
