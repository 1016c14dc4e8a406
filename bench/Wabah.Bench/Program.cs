using Wabah.Bench;

if (args is not [var tool, var root, .. var chosen])
{
    Console.Error.WriteLine("Run this through bench/run.");
    return 2;
}

var bench = new BenchmarkRunner(tool, root);
(string Name, Action<BenchmarkRunner> Run)[] suites =
[
    ("commands", CommandSuite.Run),
    ("data", DataSuite.Run),
    ("ensembles", own => new EnsembleSuite(own).Run()),
    ("fits", FitSuite.Run),
    ("forecasts", ForecastSuite.Run),
    ("workbench", WorkbenchSuite.Run),
];

// The suite of ensembles calls this program again, with AVX-512 switched off.
if (chosen is ["grid"])
{
    new EnsembleSuite(bench).Grid();
    return 0;
}

foreach (var suite in suites.Where(suite => chosen.Length == 0 || chosen.Contains(suite.Name)))
{
    suite.Run(bench);
}

return bench.MissedCount == 0 ? 0 : 1;
