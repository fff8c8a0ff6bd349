using OptCluster.Numerics;

namespace OptCluster.Model.Fronts;

/// <summary>
/// The volume between minimised points and a reference point; a point that is not below the reference on every
/// objective adds nothing. It is exact up to <see cref="MostExactObjectives"/> objectives. For more it is a repeatable
/// estimate, good to a few percent.
/// </summary>
internal static class Hypervolume
{
    public const int MostExactObjectives = 4;

    private const int Rays = 4_096;

    public static double Of(Population points, double[] reference) => Of(FrontPoints.Of(points), reference);

    public static double Of(IEnumerable<double[]> points, double[] reference)
    {
        // Seen from the reference, each point is the far corner of a box at the origin.
        double[] BoxOf(double[] point) =>
            [.. reference.Select((limit, objective) => Math.Min(limit - point[objective], double.MaxValue))];

        double[][] boxes = [.. points.Select(BoxOf).Where(box => Array.TrueForAll(box, side => side > 0))];
        var volume = boxes.Length == 0 ? 0
            : reference.Length == 1 ? boxes.Max(box => box[0])
            : reference.Length <= MostExactObjectives ? Sweep(boxes, reference.Length)
            : Estimate(boxes, reference.Length);
        return volume < double.MaxValue ? volume : double.MaxValue;
    }

    /// <summary>Cuts the union of the boxes into slabs across their last side, from the tallest box down.</summary>
    private static double Sweep(IEnumerable<double[]> boxes, int sides)
    {
        double[][] falling = [.. boxes.OrderByDescending(box => box[sides - 1])];
        var staircase = new Staircase();
        var volume = 0.0;
        var section = 0.0;
        for (var i = 0; i < falling.Length; i++)
        {
            section = sides switch
            {
                2 => Math.Max(section, falling[i][0]),
                3 => section + staircase.Add(falling[i][0], falling[i][1]),
                _ => Sweep(falling.Take(i + 1), sides - 1),
            };
            var top = falling[i][sides - 1];
            var bottom = i + 1 < falling.Length ? falling[i + 1][sides - 1] : 0;
            volume += section * (top - bottom);
        }

        return volume;
    }

    /// <summary>
    /// The union of the boxes is star-shaped about the origin. So its share of its bounding box is the mean of tᵐ over
    /// rays from the origin to the bounding box's far faces, where t is the fraction of a ray within the union and m is
    /// the number of sides. The rays are the same in every call.
    /// </summary>
    private static double Estimate(double[][] boxes, int sides)
    {
        double[] bounds = [.. Enumerable.Range(0, sides).Select(side => boxes.Max(box => box[side]))];
        var random = new Rng(seed: 0);
        var reciprocals = new double[sides];
        var total = 0.0;
        for (var ray = 0; ray < Rays; ray++)
        {
            for (var side = 0; side < sides; side++)
            {
                // The rays end on each far face in turn, at a random point of it.
                var end = bounds[side] * (side == ray % sides ? 1 : 1 - random.NextDouble());
                reciprocals[side] = 1 / end;
            }

            var reach = Reach(boxes, reciprocals);
            var share = 1.0;
            for (var side = 0; side < sides; side++)
            {
                share *= reach;
            }

            total += share;
        }

        return bounds.Aggregate(total / Rays, (volume, bound) => volume * bound);
    }

    /// <summary>
    /// The fraction of a ray that lies within the union of the boxes.
    /// The ray is given by the reciprocals of its end's coordinates.
    /// </summary>
    private static double Reach(double[][] boxes, double[] reciprocals)
    {
        var farthest = 0.0;
        foreach (var box in boxes)
        {
            var reach = 1.0;
            for (var side = 0; side < box.Length; side++)
            {
                // The reach only shrinks, so this box can no longer be the farthest.
                if (!(reach > farthest))
                {
                    break;
                }

                reach = Math.Min(reach, box[side] * reciprocals[side]);
            }

            farthest = Math.Max(farthest, reach);
        }

        return farthest;
    }

    /// <summary>A union of rectangles at the origin, as its corners by rising width and so by falling height.</summary>
    private sealed class Staircase
    {
        private readonly List<(double Width, double Height)> corners = [];

        /// <summary>Returns the area gained.</summary>
        public double Add(double width, double height)
        {
            var found = corners.BinarySearch((width, double.PositiveInfinity));
            var end = found < 0 ? ~found : found;
            var floor = end < corners.Count ? corners[end].Height : 0;
            if (floor >= height || (end > 0 && corners[end - 1].Width == width && corners[end - 1].Height >= height))
            {
                return 0;
            }

            // Walk left over the corners that the new rectangle covers, adding the strip gained above each step.
            var start = end;
            var right = width;
            var gained = 0.0;
            while (start > 0 && corners[start - 1].Height <= height)
            {
                start--;
                gained += (right - corners[start].Width) * (height - floor);
                (right, floor) = corners[start];
            }

            gained += (right - (start > 0 ? corners[start - 1].Width : 0)) * (height - floor);
            corners.RemoveRange(start, end - start);
            corners.Insert(start, (width, height));
            return gained;
        }
    }
}
