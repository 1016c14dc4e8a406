using System.Text.RegularExpressions;
using Wabah.Data;
using Wabah.Localization;
using Wabah.Model;
using Wabah.Syntax;

namespace Wabah.Briefs;

/// <summary>What a brief takes to be usual for a disease.</summary>
/// <param name="Disease">The disease.</param>
/// <param name="Name">Its name within a sentence.</param>
/// <param name="SerialInterval">The days from one case to the next.</param>
/// <param name="Source">Where those figures are from.</param>
internal sealed record DiseaseProfile(
    Disease Disease,
    LocalizedText Name,
    SerialInterval SerialInterval,
    LocalizedText Source
)
{
    public static readonly IReadOnlyList<DiseaseProfile> All =
    [
        new(
            Disease.Covid19,
            "COVID-19",
            new SerialInterval(4.7, 2.9),
            LocalizedText.Of("Nishiura et al. 2020, Int J Infect Dis 93: 284, from the first months of the pandemic")
        ),
        new(Disease.Influenza, "influenza", new SerialInterval(2.6, 1.5), "Ferguson et al. 2005, Nature 437: 209"),
        // Aldstadt gives 15 to 17 days, and no deviation. Chan and Johansson's 95 % ranges of incubation, 3 to 10 days
        // in people and 2 to 15 in mosquitoes at 30 °C, add up to a deviation of nearly 4 days.
        new(
            Disease.Dengue,
            "dengue",
            new SerialInterval(16, 4),
            LocalizedText.Of(
                """
                Aldstadt et al. 2012, Trop Med Int Health 17: 1076; the spread is worked out from Chan and Johansson
                2012, PLoS One 7: e50972
                """
            )
        ),
        new(
            Disease.Measles,
            LocalizedText.Of("measles"),
            new SerialInterval(14.9, 3.9),
            "Groendyke et al. 2011, Scand J Stat 38: 600"
        ),
        new(Disease.Other, LocalizedText.Of("other, or not known"), new SerialInterval(5, 3), ""),
    ];

    /// <summary>
    /// A study of an SIR or SEIR starter, with this disease's time between cases in place of its illustrative rates.
    /// Any other study stays as it is.
    /// </summary>
    public string PutInto(string study, Starter starter, TimeUnit? unit, Locale locale)
    {
        if (Disease == Disease.Other)
        {
            return study;
        }

        string[] rates = starter.Name switch
        {
            "sir" or "sirs" or "sird" => ["gamma"],
            "seir" or "seir-quarantine" => ["sigma", "gamma"],
            _ => [],
        };

        // The stages share that time equally.
        var value = FormattableString.Invariant($"{rates.Length * (unit?.InDays() ?? 1):g6}/{SerialInterval.Mean}");
        var source = locale.Word($"from the usual time between cases of {Name}: {SerialInterval.Mean} days");
        foreach (var rate in rates)
        {
            study = Regex.Replace(
                study,
                $@"^({rate} *=).*$",
                line => $"{line.Groups[1]} {value}   # {source}",
                RegexOptions.Multiline
            );
        }

        return study;
    }

    public static DiseaseProfile Of(Disease disease) => All.Single(profile => profile.Disease == disease);

    /// <summary>The named disease that has this mean serial interval; null if none has.</summary>
    public static DiseaseProfile? WithMean(double? days) =>
        All.FirstOrDefault(profile => profile.Disease != Disease.Other && profile.SerialInterval.Mean == days);
}
