using System.Text.Json;
using Wabah.Localization;

namespace Wabah.Cli.Output;

/// <summary>What the command says about mending: the changes that it made, or that it could make.</summary>
internal static class MendOutput
{
    /// <summary>How the codes of the errors of import and export begin.</summary>
    private const string ImportCodePrefix = "E6";

    /// <summary>Shows the errors of any command, and the call that would mend them if there is one.</summary>
    public static void ShowErrors(
        Terminal terminal,
        IReadOnlyList<Diagnostic> errors,
        bool wantsJson,
        Locale? locale = null
    )
    {
        var advice = Study.AdviseOn(errors);

        // A flag such as --set is no file that could be mended, and nor is the text that an import makes.
        var path = advice.Source?.Name;
        var isImport = errors.Any(error => error.Code.StartsWith(ImportCodePrefix, StringComparison.Ordinal));
        var isStudyFile = File.Exists(path) && !isImport;
        var diagnostics = isStudyFile ? advice.Diagnostics : errors;
        var fix = isStudyFile && advice.Changes.Count > 0 ? $"wabah check {Quote(path!)} --fix" : null;
        terminal.Show(diagnostics, locale);
        if (fix is not null)
        {
            var lines = CountLines(advice.Changes);
            terminal.Error.WriteLine(Diagnostic.BlankControlCharacters($"Wabah can mend {lines} for you:  {fix}"));
        }

        if (wantsJson)
        {
            JsonOutput.Write(terminal.Stream, diagnostics, fix is null ? null : json => json.WriteString("fix", fix));
        }
    }

    public static void PrintChanges(Terminal terminal, string path, IReadOnlyList<MendChange> changes, string? backup)
    {
        if (changes.Count == 0)
        {
            terminal.PrintLine($"{path} is not changed.");
            return;
        }

        foreach (var change in changes)
        {
            terminal.PrintLine($"line {change.Line}");
            foreach (var line in change.Before)
            {
                terminal.PrintLine($"  - {line}");
            }

            foreach (var line in change.After)
            {
                terminal.PrintLine($"  + {line}");
            }
        }

        terminal.PrintLine("");
        terminal.PrintLine($"Mended {CountLines(changes)} of {path}. Compare them with your source.");
        terminal.PrintLine($"The old text is in {backup}; to undo, copy that file over the study.");
        terminal.PrintLine("");
    }

    public static void WriteChanges(Utf8JsonWriter json, IReadOnlyList<MendChange> changes, string? backup)
    {
        json.WriteObjects("changes", changes, WriteChange);
        json.WriteString("backup", backup);
    }

    private static void WriteChange(Utf8JsonWriter json, MendChange change)
    {
        json.WriteNumber("line", change.Line);
        json.WriteStrings("before", change.Before);
        json.WriteStrings("after", change.After);
    }

    private static string CountLines(IReadOnlyList<MendChange> changes)
    {
        var count = changes.Sum(change => change.Before.Count);
        return count == 1 ? "1 line" : $"{count} lines";
    }

    private static string Quote(string path) =>
        path.Any(sign => sign is ' ' or '(' or ')' or '&' or '\'' or ';') ? $"\"{path}\"" : path;
}
