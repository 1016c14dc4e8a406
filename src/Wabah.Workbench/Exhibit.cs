using System.Text;
using Wabah.Language;

namespace Wabah.Workbench;

/// <summary>An example or a starter.</summary>
internal sealed record Exhibit(string Resource, string Text, LocalizedText Title)
{
    public static IReadOnlyList<Exhibit> Examples { get; } = Load("examples");

    public static IReadOnlyList<Exhibit> Starters { get; } =
    [.. Load("starters").OrderBy(starter => starter.Name.Length).ThenBy(starter => starter.Name == "seir")];

    public string Name => Path.GetFileNameWithoutExtension(Resource);

    /// <summary>Its compartments, which say at a glance what kind of model it is.</summary>
    public string Outline =>
        field ??= string.Join(
            " · ",
            Models
                .Declarations.OfBaseline(Parser.Parse(new SourceText(Name, Text), new()), new())
                .All.Where(name => name.Kind == Models.NameKind.Compartment)
                .Select(name => name.Name)
        );

    /// <summary>Puts a copy in the folder, with its data, and gives the study's name.</summary>
    public string CopyTo(Folder folder)
    {
        var data = Name + ".csv";
        var text = Assets.Text(Path.ChangeExtension(Resource, ".csv")) is { } rows
            ? Text.Replace(
                $"\"{data}\"",
                $"\"{folder.Add(data, Encoding.UTF8.GetBytes(rows))}\"",
                StringComparison.Ordinal
            )
            : Text;
        return folder.Add(Name + ".wabah", Encoding.UTF8.GetBytes(text));
    }

    private static List<Exhibit> Load(string kind) =>
        [
            .. from resource in Assets.In(kind)
            where resource.EndsWith(".wabah", StringComparison.Ordinal)
            let text = Assets.Text(resource)!
            let title = Parser.Parse(new SourceText(resource, text), new()).OfType<TitleStatement>().First().Title
            select new Exhibit(resource, text, LocalizedText.Lookup(title)),
        ];
}
