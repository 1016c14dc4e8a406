using Wabah.Diagnostics;
using Wabah.IO;
using Wabah.Localization;

namespace Wabah.Reports.Output;

/// <summary>Writes files so that nothing is lost: whole or not at all, and never over a study or its data.</summary>
internal static class OutputFile
{
    /// <exception cref="StudyException">The output would replace one of the inputs.</exception>
    public static void ThrowIfInput(string? path, Study study) => ThrowIfInput(path, study.Source.Name, study.DataPath);

    /// <exception cref="StudyException">The output would replace one of the inputs.</exception>
    public static void ThrowIfInput(string? path, params string?[] inputs)
    {
        bool IsSame(string? input) =>
            input is not null && Paths.Resolve(input).Equals(Paths.Resolve(path!), Paths.Comparison);
        if (path is not (null or "" or "-") && inputs.Any(IsSame))
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.CannotWrite,
                null,
                $"{path} is one of the inputs, and would be lost",
                LocalizedText.Of("choose another name for the output")
            );
        }
    }

    /// <exception cref="StudyException">The file cannot be written. An older one is then left as it was.</exception>
    public static void Write(string path, Action<Stream> write, Func<string>? suffix = null)
    {
        string? temporary = null;
        try
        {
            // A device such as /dev/null must be written to, not replaced.
            var isDevice = Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd";
            var target = isDevice ? path : Paths.Resolve(path);
            if (!isDevice)
            {
                temporary = Path.Combine(
                    Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target).FullName,
                    $".{Path.GetRandomFileName()}.tmp"
                );
            }

            using (
                var stream = new FileStream(
                    temporary ?? target,
                    isDevice ? FileMode.Open : FileMode.CreateNew,
                    FileAccess.Write
                )
            )
            {
                write(stream);
            }

            if (temporary is not null)
            {
                File.Move(temporary, target + suffix?.Invoke(), overwrite: true);
            }
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = Directory.Exists(path)
                ? LocalizedText.Of("it is a folder")
                : exception.Message.Replace(temporary ?? "\0", path, StringComparison.Ordinal);
            throw DiagnosticBag.Failure(
                DiagnosticCode.CannotWrite,
                null,
                LocalizedText.Of($"{path} cannot be written: {reason}"),
                LocalizedText.Of("close any program that has it open, or choose another name")
            );
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }
}
