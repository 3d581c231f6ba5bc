using FiberSim.Studies.Running;
using FiberSim.Studies.Settings;
using FiberSim.Studies.Steps;

namespace FiberSim.Studies.Slurm;

/// <summary>The job arrays that come before a stage in tiles: one that makes them, and one for each pass over them.</summary>
internal static class PassArrays
{
    /// <summary>Each waits for the one before. There are none for steps in one part, or if the queue has no room.</summary>
    /// <param name="plan">The study's steps.</param>
    /// <param name="steps">Those of one stage.</param>
    /// <param name="values">Its resources.</param>
    /// <param name="after">The jobs that make its inputs.</param>
    /// <param name="mostTasks">Of one array. If there are more parts, a task takes several in turn.</param>
    public static List<BatchJob> For(Plan plan, Step[] steps, SettingValues values, BatchJob[] after, int mostTasks)
    {
        List<BatchJob> jobs = [];
        Step[] split = Array.FindAll(steps, step => step.Passes?.Parts > 1 && mostTasks > 1);
        for (int pass = 0; pass <= PassTask.UsualPasses && split.Length > 0; pass++)
        {
            string[] names =
            [
                .. from step in split
                   let parts = pass > 0 ? step.Passes!.Value.Parts : 1
                   from part in Enumerable.Range(0, parts)
                   select $"{new PassTask(plan.NameOf(step), pass, part, parts)}",
            ];
            jobs.Add(new BatchJob($"{steps[0].Stage}-pass-{pass}", steps[0].Abilities, values,
                [.. names.Chunk((names.Length - 1) / mostTasks + 1)], pass > 0 ? [jobs[^1]] : after));
        }
        return jobs;
    }
}
