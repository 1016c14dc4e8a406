using Wabah.Localization;

namespace Wabah.Cli;

/// <summary>
/// The languages as the command speaks them. The library's messages name no flag, since a program and the page have
/// none. Here they are reworded so that each remedy can be typed as it stands.
/// </summary>
internal static class CommandLocale
{
    /// <summary>The command's words, by the library's.</summary>
    public static readonly Dictionary<string, Rewording> Rewordings = new()
    {
        ["write  beta=0.3  or  I(0)=5"] = InEnglish("write  --set beta=0.3  or  --set \"I(0)=5\""),
        ["a setting changes only what the study's baseline defines"] = InEnglish(
            "--set changes only what the study's baseline defines"
        ),
        ["this scenario keeps its own {0} in spite of the setting"] = Translated(
            "this scenario keeps its own {0} in spite of --set"
        ),
        ["a setting changes the baseline; edit the scenario to change it too"] = Translated(
            "--set changes the baseline; edit the scenario to change it too"
        ),
        ["a study is plain text; write it in a text editor, or begin with a starter"] = Translated(
            "a study is plain text; start one with  wabah new sir"
        ),
        ["for those, fit the study first"] = InEnglish("for those, make a copy with  wabah fit STUDY -o FILE"),
        ["write  0:100, 0:100:0.5  or  2021-10-01:2022-09-30"] = InEnglish(
            "write  --time 0:100, --time 0:100:0.5  or  --time 2021-10-01:2022-09-30"
        ),
        ["{0} is not a time span"] = InEnglish("--time {0} is not a time span"),
        ["give a mean and a standard deviation such as 4.7 and 2.9"] = InEnglish("write  --serial-interval 4.7,2.9"),
        ["to use all of it, fit by MCMC"] = Translated("to use all of it, add  --method mcmc"),
        ["narrow the ranges or fit fewer values, and compare with another random seed"] = Translated(
            "narrow the ranges or fit fewer values, and compare with another  --seed"
        ),
        ["run longer chains, or give priors, or fit fewer values"] = Translated(
            "run longer with  --samples 10000  or give priors, or fit fewer values"
        ),
        ["fit by maximum likelihood"] = Translated("use  --method likelihood"),
        ["observe more series, such as both  I  and  R;  or fit by maximum likelihood"] = Translated(
            "observe more series, such as both  I  and  R;  or use  --method likelihood"
        ),
        ["check the observe line, the time line and the forecast's origin"] = Translated(
            "check the observe line, the time line and  --from"
        ),
        ["check the first origin; with weekly rows, give the date of one"] = Translated(
            "check  --from;  with weekly rows, give the date of one"
        ),
        ["ask for fewer samples"] = InEnglish("ask for fewer with  --samples"),
        ["use Sobol indices"] = InEnglish("use  --method sobol"),
        ["use the binomial method for a large population"] = Translated(
            "use  --stochastic binomial  for a large population"
        ),
        ["{0} is not a range"] = Translated("--vary {0} is not a range"),
        ["give two numbers for its ends, and for a grid a whole number of points"] = Translated(
            "write  --vary beta=0.1:0.5:21  for a grid, or  --vary beta=0.1:0.5  for samples"
        ),
        ["ask for fewer runs, quantities or output times"] = InEnglish("ask for fewer with  --runs, --show  or  every"),
        ["choose the column that holds the cases"] = Translated("name its column with  --column NAME"),
        ["ask for fewer output times, quantities or scenarios"] = Translated(
            "ask for fewer with  every, --show or --scenario"
        ),
        ["choose another name for the output"] = Translated("choose another name with  -o FILE"),
        ["name one of the columns of {0}"] = InEnglish("name one with  --column NAME;  wabah data {0}  lists them"),
        ["if it holds new cases, give its kind as counts"] = Translated("if it holds new cases, add  --kind counts"),
        ["name a column of new or total cases, or give its kind as counts"] = InEnglish(
            "name a column of new or total cases, or add  --kind counts"
        ),
        ["leave out the step, or use the binomial method"] = InEnglish("remove --step, or use  --stochastic binomial"),
        ["leave out the number of samples, or the ranges' counts"] = InEnglish(
            "for a Latin hypercube, write  --vary p=LO:HI  with no count; for chance, add  --stochastic"
        ),
        ["give the ranges without counts"] = InEnglish("write  --vary beta=0.1:0.5 --outcome \"peak(I)\""),
        ["the samples are a chain's draws, from {0} to {1}"] = InEnglish(
            "--samples counts a chain's draws, from {0} to {1}"
        ),
        ["fit by MCMC, with a number in that range"] = InEnglish("write  --method mcmc --samples 5000"),
        ["for longer, simulate the study"] = InEnglish("for longer, use  wabah simulate"),
        ["a figure needs a whole sweep over one or two ranges"] = InEnglish(
            "--plot needs a whole sweep over one or two ranges"
        ),
        ["give each range two different ends, and more than one point"] = InEnglish(
            "give --vary once or twice, and no --shard"
        ),
    };

    public static readonly Locale English = Locale.English.With(Rewordings);

    public static Locale FromTag(string? tag) => Locale.FromTag(tag).With(Rewordings);

    private static Rewording Translated(string english) => new(english, IsTranslated: true);

    private static Rewording InEnglish(string english) => new(english, IsTranslated: false);
}
