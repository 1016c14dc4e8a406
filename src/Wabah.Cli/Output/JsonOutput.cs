using System.Text.Encodings.Web;
using System.Text.Json;
using Wabah.Numerics;

namespace Wabah.Cli.Output;

/// <summary>
/// What every command's JSON shares: one object, with its diagnostics, and null for what is not a number.
/// </summary>
internal static class JsonOutput
{
    private const int MostBytesHeld = 1 << 16;

    public static void Write(Stream stream, IEnumerable<Diagnostic> diagnostics, Action<Utf8JsonWriter>? results = null)
    {
        using (
            var json = new Utf8JsonWriter(
                stream,
                new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
        {
            json.WriteStartObject();
            results?.Invoke(json);
            json.WriteObjects("diagnostics", diagnostics, diagnostic =>
            {
                json.WriteString("code", diagnostic.Code);
                json.WriteString("severity", diagnostic.Severity == Severity.Error ? "error" : "warning");
                json.WriteString(
                    "message",
                    diagnostic.LocalizedMessage.In(CommandLocale.English).Replace('\u00A0', ' ')
                );
                json.WriteString("help", diagnostic.LocalizedHelp.In(CommandLocale.English));
                json.WriteString("file", diagnostic.File);
                json.WriteValue("line", diagnostic.File is null ? null : diagnostic.Line);
                json.WriteValue("column", diagnostic.File is null ? null : diagnostic.Column);
            });
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static void WriteValue(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteValue(value ?? double.NaN);
    }

    public static void WriteEstimate(this Utf8JsonWriter json, string name, Estimate estimate) =>
        json.WriteMap(
            name,
            [("estimate", estimate.Value), ("lower", estimate.Lower), ("upper", estimate.Upper)],
            part => json.WriteValue(part.Item1, part.Item2)
        );

    public static void WriteValues(this Utf8JsonWriter json, string name, IEnumerable<double> values) =>
        json.WriteArray(name, values, json.WriteValue);

    public static void WriteRow(this Utf8JsonWriter json, double[] values)
    {
        json.WriteStartArray();
        Array.ForEach(values, json.WriteValue);
        json.WriteEndArray();
    }

    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
            if (json.BytesPending > MostBytesHeld)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> members
    ) => json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        });

    /// <summary>Writes an object with one member for each item.</summary>
    public static void WriteMap<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> member)
    {
        json.WriteStartObject(name);
        foreach (var item in items)
        {
            member(item);
        }

        json.WriteEndObject();
    }

    private static void WriteValue(this Utf8JsonWriter json, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumberValue(value + 0.0);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
