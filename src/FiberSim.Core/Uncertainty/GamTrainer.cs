using FiberSim.Core.Analysis;
using FiberSim.Core.Numerics;

namespace FiberSim.Core.Uncertainty;

/// <summary>Fits a GAM to sampled pixels of a section's tissue, and checks it on others.</summary>
internal sealed class GamTrainer<T>(
    SectionAnalysis analysis, Likelihood likelihood, UncertaintySettings settings, RunContext context)
    where T : unmanaged, ILanes<T>
{
    private const int PixelsInTask = 128;

    private readonly List<Candidate> _candidates = Draw(analysis, likelihood, settings, context);

    /// <summary>Null if the section has no more valid pixels than training and check would sample.</summary>
    public Gam? Train()
    {
        IReadOnlyList<Quantity> quantities = likelihood.Quantities;
        if (_candidates.Count < Needed(likelihood, settings))
            return null;
        var sets = new Candidate[quantities.Count][];
        context.For(sets.Length, index =>
            sets[index] =
                Candidates.NearestToGrid(_candidates, GamDesign.PaperPredictor(quantities[index]), settings.TrainingSize));
        Candidate[] all = [.. sets.SelectMany(set => set).Distinct()];
        if (settings.GamModel == GamModel.Extended)
            all = [.. all, .. Typical(_candidates.Except(all).ToArray())];
        Sample(all, "training");

        // Every sampled pixel has all widths, and the extended model can use them all.
        var intervals = new IntervalGam[quantities.Count];
        context.For(
            intervals.Length, index => intervals[index] = Fit(index, settings.GamModel == GamModel.Paper ? sets[index] : all));
        return Check(new Gam(settings.GamModel, settings.Level, analysis.Settings.MaxTrel, intervals));
    }

    /// <summary>The GAM with its errors on random pixels of this section that were not sampled before.</summary>
    public Gam Check(Gam gam)
    {
        IEnumerable<Candidate> unseen = _candidates.Where(candidate => candidate.Estimate is null);
        Candidate[] pixels = Candidates.AtRandom(unseen, settings.TrainingSize, new RandomStream(settings.Seed, "gam check"));
        Sample(pixels, "checking");
        return gam with
        {
            Intervals = [.. gam.Intervals.Select((interval, index) => interval with
            {
                Check = pixels.Length == 0
                    ? null
                    : new GamCheck(WidthsOf(pixels, index), Array.ConvertAll(pixels, pixel => Predict(interval, pixel))),
            })],
        };
    }

    private static int Needed(Likelihood likelihood, UncertaintySettings settings) =>
        (likelihood.Quantities.Count + 1) * settings.TrainingSize;

    /// <summary>Where the tissue is too small, glass fills up, since sampling every pixel instead could take hours.</summary>
    private static List<Candidate> Draw(
        SectionAnalysis analysis, Likelihood likelihood, UncertaintySettings settings, RunContext context)
    {
        List<Candidate> Pixels(bool withGlass) => Candidates.Draw(
            analysis, () => new PredictorKernel<T>(likelihood, settings.GamModel, settings.Level), settings.TrainingSize,
            withGlass, context);

        List<Candidate> tissue = Pixels(withGlass: false);
        return tissue.Count >= Needed(likelihood, settings) ? tissue : Pixels(withGlass: true);
    }

    private static float[] WidthsOf(Candidate[] pixels, int quantity) =>
        Array.ConvertAll(pixels, pixel => pixel.Estimate!.Intervals[quantity].Width);

    /// <summary>Weak signals may fill half a section and a hundredth of a grid. Enough pixels are left for the check.</summary>
    private Candidate[] Typical(Candidate[] spare) => Candidates.AtRandom(
        spare,
        Math.Min(settings.TrainingSize, spare.Length - settings.TrainingSize),
        new RandomStream(settings.Seed, "gam training"));

    private float Predict(IntervalGam interval, Candidate pixel) =>
        interval.Predict<T>(Array.ConvertAll(pixel.Predictors, value => (T)value), likelihood.MaxTrel)[0];

    private void Sample(Candidate[] pixels, string activity)
    {
        Candidate[][] tasks = [.. pixels.Chunk(PixelsInTask)];
        int done = 0;
        context.For(tasks.Length, () => new PixelSampler<T>(likelihood, settings), (index, sampler) =>
        {
            PixelEstimate[] estimates =
                sampler.Estimate(Array.ConvertAll(tasks[index], candidate => candidate.Pixel), context.Cancellation);
            for (int i = 0; i < estimates.Length; i++)
                tasks[index][i].Estimate = estimates[i];
            context.Report(activity, (double)Interlocked.Increment(ref done) / tasks.Length);
        });
    }

    private IntervalGam Fit(int quantity, Candidate[] pixels)
    {
        var design = GamDesign.Of(settings.GamModel, likelihood.Quantities[quantity]);
        float[][] predictors =
            [.. design.Predictors.Select(predictor => Array.ConvertAll(pixels, pixel => pixel.Predictors[(int)predictor]))];
        float[] widths = WidthsOf(pixels, quantity);
        double[] scaled = Array.ConvertAll(widths, width => design.Scale(width));
        double[] responses = design.IsRelative ? [.. scaled.Zip(predictors[0], (width, guess) => width - guess)] : scaled;
        SplineFit fit = design.Regression.Fit(predictors, responses);

        double mean = scaled.Average(), deviance = scaled.Sum(width => (width - mean) * (width - mean));
        var training = new GamTraining(
            Array.ConvertAll(predictors[0], predictor => (float)design.Unscale(predictor)),
            widths,
            [.. scaled.Zip(fit.Residuals, (width, residual) => (float)design.Unscale(width - residual))],
            fit.Smoothing,
            fit.DegreesOfFreedom,
            deviance > 0 ? 1 - fit.Residuals.Sum(residual => residual * residual) / deviance : 0);
        return new IntervalGam(likelihood.Quantities[quantity], design, fit.Terms, training);
    }
}
