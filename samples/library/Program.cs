using FiberSim.Core;
using FiberSim.Core.Collisions;
using FiberSim.Core.Fibers;
using FiberSim.Core.Fibers.Design;
using FiberSim.Core.Numerics;
using FiberSim.Core.Stages;
using FiberSim.Core.Storage;

// An inclined bundle, built and solved in memory.
var block = new Box(new Vec3(-30, -30, -20), new Vec3(30, 30, 20));
var shape = new BoxShape(block, new Seeding { VolumeFraction = 0.4 }) { Direction = 40, Inclination = 30 };
FiberModel model = ModelGenerator.Generate(new ModelDesign([new BundleDesign(shape) { Radii = new Radii(1) }]));
FiberSimFiles.WriteModel("solved.h5", CollisionSolver.Solve(model).Model);

// Its images as a TIFF stack, which stands in for a laboratory's.
var section = new Box(new Vec3(-6, -6, -15), new Vec3(6, 6, 15));
new SimulateStage { Settings = new() { Tissue = new() { Box = section, VoxelSize = 0.15 }, PixelSize = 6 } }
    .Run("solved.h5", "measurement.h5");
new ConvertStage().Run("measurement.h5", "stack.tif");

// From the stack to a maps file.
StageResult result = new AnalyzeStage().Run("stack.tif", "maps.h5");
foreach (StageWarning warning in result.Warnings)
    Console.Error.WriteLine($"{warning.Code}: {warning.Message}");
Console.WriteLine(result.Results.Single(value => value.Key == "mean_retardation"));
Console.WriteLine($"direction: {FiberSimFiles.ReadDataset("maps.h5", "direction").Values.Average():F1}°");
Console.WriteLine($"inclination: {FiberSimFiles.ReadDataset("maps.h5", "inclination").Values.Average():F1}°");
