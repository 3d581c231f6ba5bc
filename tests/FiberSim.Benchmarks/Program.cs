using System.CommandLine;
using FiberSim.Benchmarks;

Workload[] workloads = [.. typeof(Workload).Assembly.GetTypes()
    .Where(type => type.IsSubclassOf(typeof(Workload)) && !type.IsAbstract)
    .Select(type => (Workload)Activator.CreateInstance(type)!)
    .OrderBy(workload => workload.Name)];

var names = new Argument<string[]>("WORKLOAD") { Description = "the workloads to time, or 'all'; none lists them" };
names.AcceptOnlyFromAmong(["all", .. workloads.Select(workload => workload.Name)]);
var input = new Option<FileInfo>("--input") { Description = "a file to use in place of the workload's own input" };
var repeats = new Option<int>("--repeats") { Description = "runs of each quick command", DefaultValueFactory = _ => 5 };
var peer = new Option<string>(
    "--peer")
{ Description = "a shell command to time in the same run, such as another program's script" };
var command = new RootCommand("Times the fibersim executable as whole processes.") { names, input, repeats, peer };

command.SetAction(given =>
{
    string[] chosen = given.GetValue(names) ?? [];
    foreach (Workload workload in workloads.Where(workload => chosen is [] or ["all"] || chosen.Contains(workload.Name)))
    {
        Console.WriteLine($"{workload.Name}: {workload.Description}");
        if (chosen is [])
            continue;
        using var bench = new Bench(given.GetValue(input)?.FullName, given.GetValue(repeats));
        workload.Run(bench);
        if (given.GetValue(peer) is { } peerCommand)
            Bench.Note(bench.TimeProgram("peer", "sh", "-c", peerCommand).Output.Trim());
    }
});
return command.Parse(args).Invoke();
