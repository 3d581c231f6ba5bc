using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;

namespace FiberSim.Core.Tests.Collisions;

public class ResumeTests
{
    [Theory]
    [InlineData(null, 1)]
    [InlineData(0.72, 17)]
    public void A_run_that_is_cancelled_again_and_again_ends_in_the_same_bits(double? packTo, int roundsPerRun)
    {
        FiberModel model = Models.Block(1, 16);
        var settings = new SolverSettings { PackTo = packTo };
        var checkpoints = new MemoryCheckpoints();
        SolverResult? resumed = null;
        int runs = 0;
        for (; resumed is null; runs++)
        {
            using var cancellation = new CancellationTokenSource();
            var countdown = new Countdown(roundsPerRun, cancellation);
            var context = new RunContext { Cancellation = cancellation.Token, Progress = countdown };
            Exception? error = Record.Exception(() => resumed = CollisionSolver.Solve(model, settings, context, checkpoints));
            Assert.True(error is null or OperationCanceledException, error?.ToString());
        }

        SolverResult unbroken = CollisionSolver.Solve(model, settings);
        Assert.InRange(runs, 3, int.MaxValue);
        Assert.Equal(unbroken.Steps, resumed.Steps);
        Assert.Equal(unbroken.Model.Fibers, resumed.Model.Fibers);
    }

    [Fact]
    public void Raising_the_limit_step_by_step_ends_in_the_same_bits()
    {
        FiberModel model = Models.Block(2, 12);
        SolverResult unbroken = CollisionSolver.Solve(model);
        var checkpoints = new MemoryCheckpoints();
        SolverResult Run(int steps) => CollisionSolver.Solve(model, new() { MaxSteps = steps }, RunContext.Default, checkpoints);

        for (int steps = 0; steps < unbroken.Steps / 2; steps++)
            Assert.Equal((SolverOutcome.OutOfSteps, steps), Run(steps) is var result ? (result.Outcome, result.Steps) : default);
        Assert.Equal(unbroken.Model.Fibers, Run(int.MaxValue).Model.Fibers);
    }

    /// <summary>Each round reports once, before its first step.</summary>
    private sealed class Countdown(int rounds, CancellationTokenSource cancellation) : IProgress<StageProgress>
    {
        public void Report(StageProgress value)
        {
            if (rounds-- == 0)
                cancellation.Cancel();
        }
    }

    private sealed class MemoryCheckpoints : ICheckpoints
    {
        private byte[]? _saved;

        public bool IsDue => false;

        public bool TryResume(Action<Stream> read)
        {
            if (_saved is not null)
                read(new MemoryStream(_saved));
            return _saved is not null;
        }

        public void Save(Action<Stream> write)
        {
            using var stream = new MemoryStream();
            write(stream);
            _saved = stream.ToArray();
        }
    }
}
