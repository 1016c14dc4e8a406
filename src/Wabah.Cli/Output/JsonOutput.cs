using System.Text.Encodings.Web;
using System.Text.Json;

namespace Wabah.Cli.Output;

/// <summary>
/// What every command's JSON shares: it is one object, it ends with the diagnostics, and what is not a number is null.
/// </summary>
internal static class JsonOutput
{
    /// <summary>A long array is passed on to the stream in pieces of about this size.</summary>
    private const int MaxBytesHeld = 1 << 16;

    public static void Write(
        Stream stream,
        IEnumerable<Diagnostic> diagnostics,
        Action<Utf8JsonWriter>? writeResults = null
    )
    {
        // This encoder leaves Greek letters as they are. The JSON is for a program, and is never put into a page.
        var options = new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            writeResults?.Invoke(json);
            json.WriteObjects("diagnostics", diagnostics, WriteDiagnostic);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static void WriteValue(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteValue(value ?? double.NaN);
    }

    /// <summary>Writes a member that only some results have. If the value is null, the key is left out too.</summary>
    public static void WriteValueIfAny(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is not null)
        {
            json.WriteValue(name, value);
        }
    }

    public static void WriteBooleanOrNull(this Utf8JsonWriter json, string name, bool? value)
    {
        if (value is { } known)
        {
            json.WriteBoolean(name, known);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void WriteValues(this Utf8JsonWriter json, string name, IEnumerable<double> values) =>
        json.WriteArray(name, values, json.WriteValue);

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> texts) =>
        json.WriteArray(name, texts, json.WriteStringValue);

    /// <summary>Writes a member of an enumeration as its name in lower case.</summary>
    public static void WriteName(this Utf8JsonWriter json, string name, Enum? value) =>
        json.WriteString(name, value?.ToString().ToLowerInvariant());

    public static void WriteEstimate(this Utf8JsonWriter json, string name, IntervalEstimate? estimate)
    {
        json.WriteStartObject(name);
        json.WriteEstimateMembers(estimate);
        json.WriteEndObject();
    }

    public static void WriteEstimateIfAny(this Utf8JsonWriter json, string name, IntervalEstimate? estimate)
    {
        if (estimate is not null)
        {
            json.WriteEstimate(name, estimate);
        }
    }

    public static void WriteEstimateMembers(this Utf8JsonWriter json, IntervalEstimate? estimate)
    {
        json.WriteValue("estimate", estimate?.Estimate);
        json.WriteValue("lower", estimate?.Lower);
        json.WriteValue("upper", estimate?.Upper);
    }

    /// <summary>Writes an array of numbers as an item of another array.</summary>
    public static void WriteRow(this Utf8JsonWriter json, ReadOnlySpan<double> values)
    {
        json.WriteStartArray();
        foreach (var value in values)
        {
            json.WriteValue(value);
        }

        json.WriteEndArray();
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            writeItem(item);
            if (json.BytesPending > MaxBytesHeld)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public static void WriteObjectOrNull<T>(
        this Utf8JsonWriter json,
        string name,
        T? item,
        Action<Utf8JsonWriter, T> writeMembers
    )
        where T : class
    {
        if (item is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        writeMembers(json, item);
        json.WriteEndObject();
    }

    /// <summary>Writes an array with an object for each item.</summary>
    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<Utf8JsonWriter, T> writeMembers
    ) => json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeMembers(json, item);
            json.WriteEndObject();
        });

    /// <summary>Writes an object with a member for each entry.</summary>
    public static void WriteMap<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<KeyValuePair<string, T>> entries,
        Action<string, T> writeMember
    )
    {
        json.WriteStartObject(name);
        foreach (var (key, value) in entries)
        {
            writeMember(key, value);
        }

        json.WriteEndObject();
    }

    private static void WriteValue(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            // Adding zero takes the sign off a negative zero.
            json.WriteNumberValue(value + 0.0);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    private static void WriteDiagnostic(Utf8JsonWriter json, Diagnostic diagnostic)
    {
        var hasPlace = diagnostic.File is not null;
        json.WriteString("code", diagnostic.Code);
        json.WriteName("severity", diagnostic.Severity);
        json.WriteString("message", diagnostic.LocalizedMessage.In(CommandLocale.English).Replace('\u00A0', ' '));
        json.WriteString("help", diagnostic.LocalizedHelp.In(CommandLocale.English));
        json.WriteString("file", diagnostic.File);
        json.WriteValue("line", hasPlace ? diagnostic.Line : null);
        json.WriteValue("column", hasPlace ? diagnostic.Column : null);
    }
}
