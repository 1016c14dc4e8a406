namespace Wabah.Tests.Data;

/// <summary>Runs <c>wabah data</c> for the tests of reading. In their texts, a bar stands for a line break.</summary>
internal static class DataCommandRunner
{
    /// <summary>The three rows that most of the test files hold, as the command writes them.</summary>
    public const string CleanRows = "2020-03-30,5|2020-03-31,8|2020-04-01,1200";

    /// <summary>Saves a text as a file, and runs the command on it.</summary>
    public static CommandOutput ReadText(Sandbox sandbox, string text, params string[] options)
    {
        var path = sandbox.Write("cases.csv", text.Replace('|', '\n'));
        return Sandbox.RunCommand(["data", path, .. options]);
    }

    /// <summary>The rows that the command wrote; or if it failed, its message, for the test to show.</summary>
    public static string Rows(CommandOutput output)
    {
        if (output.ExitCode != 0)
        {
            return output.Error;
        }

        var linesAfterHeader = output.Out.TrimEnd('\n').Split('\n').Skip(1);
        return string.Join('|', linesAfterHeader);
    }
}
