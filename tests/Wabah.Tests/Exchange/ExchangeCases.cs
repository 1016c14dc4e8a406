namespace Wabah.Tests.Exchange;

/// <summary>Studies to carry in and out: every scenario of every example, and models that try each feature.</summary>
public static class ExchangeCases
{
    private const string Changes = """
        beta = beta/2 from 10.5 until 30
        beta = 0.6 from 40
        at 0: S = S - 3, I = I + 3
        at 20.25: gamma = gamma*1.5, R = R + 1
        at 20.25: S = S - 100*gamma
        """;

    private static readonly Dictionary<string, string> FeatureStudies = new()
    {
        ["changes"] = Sir + Changes,
        ["changes by Euler"] = Sir + Changes + "\nsolver euler step 0.5",
        ["changes by RK4"] = Sir + Changes + "\nsolver rk4 step 0.5",
        ["thresholds"] = Sir + "when I > 50: beta = 0.2\nwhen total(I) > 200 and not t < 5: S = S/2, beta = 0.9",
        ["thresholds by Euler"] = Sir + "when I > 50: beta = 0.2\nwhen I < 40: beta = 0.5\nsolver euler step 1",
        ["strict times"] = Sir + "when t >= 10: S = S/2\nwhen t > 20: I = I*2",
        ["pulses"] =
            Sir + "-> I : if(mod(t, 7) < 0.1, 20, 0)\nR -> S : w*R\nw = 0.01*(1 + sin(2*pi*t/30))\nat 50: w = 2*w",
        ["stiff"] =
            "S -> E : 0.5*S*I/1e6\nE -> I : 1e5*E\nI -> R : 0.2*I\nS(0) = 1e6\nI(0) = 1\ntime 0 to 100 every 10",
        ["trough"] = "I' = r*I\nr = -2\nr = 2 from 30\nI(0) = 1\ntime 0 to 60 every 20",
        ["late start"] = "x' = -x*t/100 + x(0)/N(0)\nN = x + t\nx(0) = 3\nat 12: x = 2*x\ntime 10 to 15.2 every 0.5",
        ["names"] = """
            title "=cmd|'x'!A0 \end{document} $%&_#^~ <b> 疫 coding: utf-7"
            λ -> I : lambda_*λ*(I + 1)/ké   # @SUM(1) \input{x} 100% ]]>
            I -> times : gamma*I*c/T + exp*pi*e*i
            times -> y : in*times*end*np*_x*rates*k*dt
            lambda_ = 0.4   # -1+1
            ké = 100
            gamma = 0.1     # =1+1
            c = 2
            T = 3
            exp = 0.1
            pi = 0.2
            e = exp(0.1)
            i = 0.5
            in = 0.1
            end = 1
            np = 1
            _x = 1
            rates = 1
            k = 1
            dt = 1
            λ(0) = 100
            time 0 to 10
            """,
        ["functions"] = """
            a' = -x^2 + 2^-x + (-x)^2 + 2^x^2/10 - (x - (1 - x)) + 1/(2*(1 + x))/3
            b' = log(1 + x) + log10(2 + x) + log2(3 + x) + sqrt(1 + x) + abs(-x)
                + min(x, 2, 3) + max(x, -1) + factorial(3)
            c' = sin(x) + cos(x) + tan(x) + asin(x/2) + acos(x/2) + atan(x) + sinh(x) + cosh(x) + tanh(x) + exp(-x)
            d' = floor(-p) + ceil(-p) + 10*round(p) + round(-p) + sign(-p) + mod(-p, 2)
                - (p > 1) + (p != 1) + (p == 1 or p <= 3)
            x' = 0.1
            p = 2.5
            time 0 to 5
            """,
    };

    public static TheoryData<string, int> All =>
        [
            .. from name in Directory
                .GetFiles(Path.Combine(RepositoryRoot, "examples"), "*.wabah")
                .Order()
                .Select(path => Path.GetFileNameWithoutExtension(path))
                .Concat(FeatureStudies.Keys)
            from scenario in Enumerable.Range(0, Text(name).Split("\nscenario ").Length)
            select (name, scenario),
        ];

    /// <summary>Puts the study in a folder, and gives the options that choose it and one of its scenarios.</summary>
    internal static string[] ScenarioArguments(Sandbox files, string name, int scenario)
    {
        var path = FeatureStudies.TryGetValue(name, out var text)
            ? files.Write("study.wabah", text)
            : ExamplePath(name);
        return [path, "--scenario", Study.Load(path).Scenarios[scenario].Name];
    }

    internal static string RunCommand(params string[] arguments)
    {
        var commandOutput = Sandbox.RunCommand(arguments);
        Assert.True(commandOutput.ExitCode == 0, commandOutput.Error);
        return commandOutput.Out;
    }

    /// <summary>Each column of numbers that we wrote is in the other table, within a share of its own values.</summary>
    internal static void AssertCsvAgrees(string expectedCsv, string actualCsv, double tolerance)
    {
        var a = Columns(expectedCsv);
        var b = Columns(actualCsv);
        Assert.All(a, column =>
        {
            var other = b.GetValueOrDefault(column.Key) ?? b[Wabah.Algebra.Greek.SpellOut(column.Key)];
            var floor = 1e-6 * column.Value.Max(Math.Abs);
            Assert.Equal(column.Value, other, (x, y) => Math.Abs(x - y) <= tolerance * (Math.Abs(x) + floor));
        });
    }

    private static string Text(string name) =>
        FeatureStudies.GetValueOrDefault(name) ?? File.ReadAllText(ExamplePath(name));

    private static Dictionary<string, double[]> Columns(string csv)
    {
        var rows = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => line.Split(','))
            .ToList();
        return rows[0]
            .Index()
            .Where(column => column.Item != "date")
            .ToDictionary(
                column => column.Item,
                column =>
                    rows.Skip(1)
                        .Select(row =>
                            double.Parse(row[column.Index], System.Globalization.CultureInfo.InvariantCulture)
                        )
                        .ToArray()
            );
    }
}
