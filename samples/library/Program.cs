// Builds an inclined bundle, measures it, and recovers its orientation, all in memory.
using FiberSim.Core.Analysis;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using FiberSim.Core.Polarimetry;
using FiberSim.Core.Storage;
using FiberSim.Core.Tissue;

var block = new Box(new Vec3(-30, -30, -20), new Vec3(30, 30, 20));
var shape = new BoxShape(block, new Seeding { VolumeFraction = 0.4 }) { Direction = 40, Inclination = 30 };
FiberModel model = ModelGenerator.Generate(new ModelDesign([new BundleDesign(shape) { Radii = new Radii(1) }]));
model = CollisionSolver.Solve(model).Model;
FiberSimFiles.WriteModel("solved.h5", model);

var section = new TissueSettings { Box = new Box(new Vec3(-8, -8, -15), new Vec3(8, 8, 15)), VoxelSize = 0.2 };
SimulatedMeasurement measurement = Polarimeter.Simulate(model, new SimulationSettings { Tissue = section, PixelSize = 16 });
AnalysisResult result = Analyzer.Analyze(measurement.Layout, measurement.Images);

Console.WriteLine($"direction: {result.Maps["direction"][0]:F1}°");
Console.WriteLine($"inclination: {result.Maps["inclination"][0]:F1}°");
