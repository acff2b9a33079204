using OxyPlot;
using ReliabilityDsl.Results;
using ReliabilityDsl.Text;

namespace ReliabilityDsl.Reporting.Plots;

/// <summary>A plane structure to scale, with its supports, loads and numbers. Lengths here are in pixels, and y runs down.</summary>
internal sealed class StructurePlot
{
    // Room round the nodes for the loads and their labels.
    private const double SideMargin = 100;
    private const double Margin = 66;
    private const double TallestStructure = 340;

    private const double PointArrow = 40;
    private const double LineArrow = 16;
    private const double LineArrowSpacing = 18;
    private const double MomentRadius = 15;
    private const double SupportSize = 9;
    private const double NodeRadius = 3;
    private const double NumberDistance = 13;

    // Numbers would hide members that are drawn shorter than this.
    private const double ShortestNumberedMember = 24;

    // A drawing of more is a blot, and megabytes long.
    private const int MostParts = 3_000;

    private readonly StructureSketch sketch;
    private readonly ScreenVector[] nodes;
    private readonly ScreenVector centre;
    private readonly Drawing drawing;

    // For each node, the directions in which something is drawn from it.
    private readonly List<ScreenVector>[] taken;

    private StructurePlot(StructureSketch sketch)
    {
        this.sketch = sketch;
        var left = sketch.Nodes.Min(node => node.X);
        var top = sketch.Nodes.Max(node => node.Y);
        var span = sketch.Nodes.Max(node => node.X) - left;
        var rise = top - sketch.Nodes.Min(node => node.Y);
        var width = Chart.WidthOf(FigureSize.Full);
        var scale = Math.Min((width - (2 * SideMargin)) / span, TallestStructure / rise);
        var corner = new ScreenVector((width - (scale * span)) / 2, Margin);
        nodes = [.. sketch.Nodes.Select(node => corner + (new ScreenVector(node.X - left, top - node.Y) * scale))];
        taken = Array.ConvertAll(nodes, _ => new List<ScreenVector>());
        drawing = new Drawing(width, Math.Ceiling((scale * rise) + (2 * Margin)));
        centre = new ScreenVector(width / 2, Margin + (scale * rise / 2));
    }

    /// <summary>Null where a node's place is not known, or there is too much to draw.</summary>
    public static Figure? Of(StructureSketch sketch)
    {
        var isPlaced = sketch.Nodes.All(node => double.IsFinite(node.X + node.Y));
        var parts = sketch.Members.Count + sketch.Supports.Count + sketch.Loads.Count;
        return isPlaced && parts <= MostParts ? new StructurePlot(sketch).Draw() : null;
    }

    private Figure Draw()
    {
        foreach (var member in sketch.Members)
            Member(member);
        foreach (var support in sketch.Supports)
            Support(support.Node, support.Holds);
        foreach (var together in sketch.Loads.GroupBy(load => load with { Label = "" }))
            Load(together.Key, Chart.Label(string.Join(" + ", together.Select(load => load.Label)), 16));

        var rigid = sketch.Members.Where(member => member.Bends).SelectMany(member => new[] { member.First, member.Second }).ToHashSet();
        for (var number = 1; number <= nodes.Length; number++)
            drawing.Dot(Node(number), NodeRadius, rigid.Contains(number) ? Palette.Ink : OxyColors.White, edge: Palette.Ink);

        var isNumbered = sketch.Members.All(member => (Node(member.Second) - Node(member.First)).Length >= ShortestNumberedMember);
        if (isNumbered)
            Numbers();
        var caption = "To scale, with the variables at their medians. Beams are thick and bars thin."
            + (isNumbered ? " Node numbers are upright, and member numbers in italics." : "");
        return new Figure(sketch.Name is null ? "structure" : $"{sketch.Name}-structure", caption, drawing.ToSvg(caption), FigureSize.Full);
    }

    private ScreenVector Node(int number) => nodes[number - 1];

    private void Member(SketchedMember member)
    {
        var along = Node(member.Second) - Node(member.First);
        drawing.Path([Node(member.First), Node(member.Second)], Palette.Ink, member.Bends ? 2.6 : 1.3);
        taken[member.First - 1].Add(along);
        taken[member.Second - 1].Add(-along);
    }

    // Members are numbered a little off their middles, where two braces would cross.
    private void Numbers()
    {
        foreach (var (index, member) in sketch.Members.Index())
        {
            var along = Node(member.Second) - Node(member.First);
            var place = Node(member.First) + (along * 0.44);
            drawing.Dot(place, 7, OxyColors.White, edge: OxyColors.White);
            drawing.Text(place, Words.Number(index + 1), Palette.Blue, isItalic: true);
        }

        for (var number = 1; number <= nodes.Length; number++)
            drawing.Text(Node(number) + (ClearestSide(number) * NumberDistance), Words.Number(number), Palette.Ink);
    }

    // Of sixteen directions, the one that is farthest from all that is drawn at the node.
    private ScreenVector ClearestSide(int node)
    {
        var angles = Enumerable.Range(0, 16).Select(step => step * Math.PI / 8);
        var sides = angles.Select(angle => new ScreenVector(Math.Cos(angle), -Math.Sin(angle)));
        return sides.MinBy(side => taken[node - 1].Select(other => Dot(side, other) / other.Length).DefaultIfEmpty().Max());
    }

    private static double Dot(ScreenVector a, ScreenVector b) => (a.X * b.X) + (a.Y * b.Y);

    // A triangle lets the node turn and a block does not. A gap before the ground lets it slide.
    private void Support(int number, IReadOnlyList<Freedom> holds)
    {
        if (holds.Count == 0)
            return;
        var node = Node(number);
        var isSideways = holds.Contains(Freedom.X) && !holds.Contains(Freedom.Y);
        var away = isSideways ? new ScreenVector(node.X > centre.X ? SupportSize : -SupportSize, 0) : new ScreenVector(0, SupportSize);
        var side = Drawing.Across(away) * SupportSize;
        taken[number - 1].AddRange([away + side, away - side]);
        var isClamped = holds.Contains(Freedom.Rotation);
        var foot = node + (away * (isClamped ? 0.6 : 1.5));
        ScreenVector[] outline = isClamped
            ? [node - side, node + side, foot + side, foot - side, node - side]
            : [node, foot + side, foot - side, node];
        drawing.Path(outline, Palette.Grey, 1.2, isClamped ? Palette.Grey : Palette.Grid);

        var translations = holds.Count(freedom => freedom != Freedom.Rotation);
        if (translations == 0)
            return;
        var ground = translations == 2 ? foot : foot + (away * 0.5);
        drawing.Path([ground - (side * 1.5), ground + (side * 1.5)], Palette.Grey, 1.2);
        for (var hatch = -1.0; hatch <= 1.5; hatch += 0.5)
            drawing.Path([ground + (side * hatch), ground + (side * (hatch - 0.5)) + (away * 0.5)], Palette.Grey, 0.8);
    }

    private void Load(SketchedLoad load, string label)
    {
        var direction = load.Direction == Freedom.X ? new ScreenVector(load.Sign, 0) : new ScreenVector(0, -load.Sign);
        if (load.IsOnMember)
            LineLoad(sketch.Members[load.Place - 1], direction, label);
        else if (load.Direction == Freedom.Rotation)
            Moment(Node(load.Place), load.Sign, label);
        else
            PointLoad(load.Place, direction, label);
    }

    // The arrow stands on the outer side of its node: it pushes there, or pulls.
    private void PointLoad(int number, ScreenVector direction, string label)
    {
        var node = Node(number);
        var pulls = Dot(node - centre, direction) > 1;
        var outside = pulls ? direction : -direction;
        taken[number - 1].Add(outside);
        var near = node + (outside * (NodeRadius + 1));
        var far = near + (outside * PointArrow);
        drawing.Arrow(pulls ? [near, far] : [far, near], Palette.Vermilion, 1.8);
        drawing.Text(far + (direction.X == 0 ? outside * 9 : new ScreenVector(0, -11)), label, Palette.Vermilion);
    }

    private void LineLoad(SketchedMember member, ScreenVector direction, string label)
    {
        var along = Node(member.Second) - Node(member.First);
        var across = Drawing.Across(along);

        // Arrows along the member would be hidden by it.
        var isAxial = Math.Abs(Dot(across, direction)) < 0.2;
        var start = Node(member.First) + (isAxial ? across * -7 : direction * -NodeRadius);
        var back = direction * -LineArrow;
        taken[member.First - 1].Add(back);
        taken[member.Second - 1].Add(back);
        var gaps = Math.Max(1, (int)(along.Length / LineArrowSpacing));
        for (var i = 0; i <= gaps; i++)
        {
            var tip = start + (along * ((double)i / gaps));
            drawing.Arrow([tip + back, tip], Palette.Vermilion, 0.9);
        }

        if (!isAxial)
            drawing.Path([start + back, start + along + back], Palette.Vermilion, 0.9);
        var outside = isAxial ? across * -1 : -direction;
        var clearance = new ScreenVector(outside.X * 26, outside.Y * 9);
        drawing.Text(start + (along * 0.5) + back + clearance, label, Palette.Vermilion);
    }

    // Three quarters of a circle, in steps of 15°.
    private void Moment(ScreenVector node, int sign, string label)
    {
        var angles = Enumerable.Range(-9, 19).Select(step => (Math.PI / 2) + (sign * step * Math.PI / 12));
        var arc = angles.Select(angle => node + (new ScreenVector(Math.Cos(angle), -Math.Sin(angle)) * MomentRadius));
        drawing.Arrow([.. arc], Palette.Vermilion, 1.4);
        drawing.Text(node + new ScreenVector(2 * MomentRadius, -2 * MomentRadius), label, Palette.Vermilion);
    }
}
