namespace Wabah;

/// <summary>A language in which a report or an export can be written.</summary>
public enum Language
{
    /// <summary>English.</summary>
    English,

    /// <summary>Indonesian, with decimal commas.</summary>
    Indonesian,
}
