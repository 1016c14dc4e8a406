using System.Text;

namespace Wabah.Localization;

/// <summary>The translations of one language, read from a gettext PO file and keyed by their English.</summary>
internal sealed class Catalogue
{
    private readonly Dictionary<(string? Context, string English), string> translations = [];

    private Catalogue() { }

    /// <summary>Every entry that is translated, and is not marked as fuzzy (in need of review).</summary>
    public IReadOnlyDictionary<(string? Context, string English), string> Translations => translations;

    /// <summary>The catalogue that is built into the library for a language such as <c>id</c>.</summary>
    public static Catalogue Load(string language)
    {
        using var reader = new StreamReader(typeof(Catalogue).Assembly.GetManifestResourceStream(language + ".po")!);
        return Parse(reader.ReadToEnd());
    }

    public static Catalogue Parse(string text)
    {
        var catalogue = new Catalogue();
        var entry = new Entry();
        foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))
        {
            // An entry ends with its translation, which may go on over more lines of quoted text.
            if (entry.HasTranslation && line[0] != '"')
            {
                catalogue.Add(entry);
                entry = new Entry();
            }

            entry.ReadLine(line);
        }

        catalogue.Add(entry);
        return catalogue;
    }

    /// <summary>The translation, or the English if there is none.</summary>
    public string Translate(string english, string? context) =>
        translations.GetValueOrDefault((context, english), english);

    private void Add(Entry entry)
    {
        // The entry with no English is the file's header.
        if (entry is { IsFuzzy: false, English.Length: > 0, Translation.Length: > 0 })
        {
            translations[(entry.Context, entry.English)] = entry.Translation;
        }
    }

    /// <summary>One entry of the file, while its lines are being read.</summary>
    private sealed class Entry
    {
        private readonly Dictionary<string, string> fields = [];
        private string keyword = "";

        public bool IsFuzzy { get; private set; }

        public string? Context => fields.GetValueOrDefault("msgctxt");

        public string English => fields.GetValueOrDefault("msgid", "");

        public string Translation => fields.GetValueOrDefault("msgstr", "");

        public bool HasTranslation => fields.ContainsKey("msgstr");

        public void ReadLine(string line)
        {
            if (line[0] == '#')
            {
                IsFuzzy |=
                    line.StartsWith("#,", StringComparison.Ordinal) && line.Contains("fuzzy", StringComparison.Ordinal);
                return;
            }

            var quote = line.IndexOf('"', StringComparison.Ordinal);
            if (quote < 0 || quote == line.Length - 1 || line[^1] != '"')
            {
                throw new FormatException($"This line of the catalogue needs its text in double quotes: {line}");
            }

            if (quote > 0)
            {
                keyword = line[..quote].Trim();
            }

            fields[keyword] = fields.GetValueOrDefault(keyword) + Unescape(line[(quote + 1)..^1]);
        }

        private static string Unescape(string text)
        {
            var plain = new StringBuilder(text.Length);
            for (var i = 0; i < text.Length; i++)
            {
                var character = text[i];
                if (character == '\\' && i + 1 < text.Length)
                {
                    i++;
                    character = text[i] switch
                    {
                        'n' => '\n',
                        't' => '\t',
                        _ => text[i],
                    };
                }

                plain.Append(character);
            }

            return plain.ToString();
        }
    }
}
