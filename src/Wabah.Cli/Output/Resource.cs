namespace Wabah.Cli.Output;

internal static class Resource
{
    /// <summary>A text that is built into the tool.</summary>
    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Resource).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
