using Wabah.Diagnostics;
using Wabah.Localization;

namespace Wabah.IO;

/// <summary>Writes files so that nothing is lost: whole or not at all, and never over an input.</summary>
internal static class OutputFile
{
    /// <exception cref="StudyException">The output would replace one of the inputs.</exception>
    public static void ThrowIfInput(string? path, params string?[] inputs)
    {
        if (path is null or "" or "-")
        {
            return;
        }

        if (inputs.OfType<string>().Any(input => Paths.Resolve(input).Equals(Paths.Resolve(path), Paths.Comparison)))
        {
            throw DiagnosticBag.Failure(
                DiagnosticCode.CannotWrite,
                null,
                LocalizedText.Of($"{path} is one of the inputs, and would be lost"),
                LocalizedText.Of("choose another name for the output")
            );
        }
    }

    /// <summary>
    /// Writes under a temporary name, and then renames the file. It keeps an older one's permissions.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="write">Writes its contents.</param>
    /// <param name="suffix">
    /// Is asked afterwards for an ending to add to the name, as for work that was cut short.
    /// </param>
    /// <exception cref="StudyException">The file cannot be written. An older one is then left as it was.</exception>
    public static void Write(string path, Action<Stream> write, Func<string>? suffix = null)
    {
        string? temporary = null;
        try
        {
            // A device such as /dev/null must be written to, not replaced.
            if (Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
            {
                WriteInPlace(path, FileMode.Open, write);
                return;
            }

            var target = Paths.Resolve(path);
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(target) ?? target);
            temporary = Path.Combine(folder.FullName, $".{Path.GetRandomFileName()}.tmp");
            WriteInPlace(temporary, FileMode.CreateNew, write);
            Replace(target + suffix?.Invoke(), temporary);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CannotWrite(path, temporary, fault);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>
    /// Changes what a user's own file holds. It stays the same file, with its permissions, its owner and every link to
    /// it, which a renamed one would not.
    /// </summary>
    /// <exception cref="StudyException">The file cannot be written. It is then left as it was.</exception>
    public static void Save(string path, byte[] contents)
    {
        if (!File.Exists(path))
        {
            Write(path, stream => stream.Write(contents));
            return;
        }

        try
        {
            HeldFile.Retry(() => Overwrite(path, contents));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw CannotWrite(path, temporary: null, fault);
        }
    }

    private static void Overwrite(string path, byte[] contents)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        var oldContents = new byte[file.Length];
        file.ReadExactly(oldContents);
        try
        {
            Fill(file, contents);
        }
        catch (IOException)
        {
            // Even on a full disk, the old contents still have their room.
            Fill(file, oldContents);
            throw;
        }
    }

    private static void Fill(FileStream file, byte[] contents)
    {
        file.Position = 0;
        file.Write(contents);
        file.SetLength(contents.Length);
        file.Flush(flushToDisk: true);
    }

    private static void Replace(string target, string temporary)
    {
        try
        {
            if (File.Exists(target))
            {
                if (OperatingSystem.IsWindows())
                {
                    // Unlike a move, this carries the old file's access list over.
                    File.Replace(temporary, target, destinationBackupFileName: null, ignoreMetadataErrors: true);
                    return;
                }

                File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A memory stick or a network drive may have no permissions to keep. Any other fault recurs below.
        }

        HeldFile.Retry(() => File.Move(temporary, target, overwrite: true));
    }

    private static void WriteInPlace(string path, FileMode mode, Action<Stream> write)
    {
        using var stream = new FileStream(path, mode, FileAccess.Write);
        write(stream);
    }

    private static StudyException CannotWrite(string path, string? temporary, Exception fault)
    {
        // The system's message may name the temporary file, which means nothing to the user.
        var systemMessage = temporary is null
            ? fault.Message
            : fault.Message.Replace(temporary, path, StringComparison.Ordinal);
        var reason = Directory.Exists(path) ? LocalizedText.Of("it is a folder") : systemMessage;
        return DiagnosticBag.Failure(
            DiagnosticCode.CannotWrite,
            null,
            LocalizedText.Of($"{path} cannot be written: {reason}"),
            LocalizedText.Of("close any program that has it open, or choose another name")
        );
    }
}
