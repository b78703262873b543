package dev.invstream.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/** A chart as SVG, with linear or logarithmic axes. All text in it is escaped. */
final class Plot {
  /** Okabe and Ito's colours, which stay apart for colour-blind readers. */
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000");

  private static final int LEFT = 60;
  private static final int TOP = 14;
  private static final int WIDTH = 440;
  private static final int HEIGHT = 300;
  private static final int LEGEND_ROW = 18;

  private final Axis horizontal;
  private final Axis vertical;
  private final StringBuilder marks = new StringBuilder();
  private int series;

  /** An axis from {@code low} to {@code high}. */
  record Axis(String label, double low, double high, boolean logarithmic) {
    double fraction(double value) {
      double clamped = Math.max(low, Math.min(high, value));
      return logarithmic
          ? Math.log(clamped / low) / Math.log(high / low)
          : (clamped - low) / (high - low);
    }

    /** Round numbers: 1, 2 and 5 times a power of ten, or the multiples of one of them. */
    List<Double> ticks() {
      List<Double> round =
          IntStream.range(-9, 30)
              .mapToObj(
                  i ->
                      Math.pow(10, Math.floorDiv(i, 3)) * List.of(1, 2, 5).get(Math.floorMod(i, 3)))
              .toList();
      if (logarithmic) {
        List<Double> inside =
            round.stream().filter(tick -> tick >= low * 0.999 && tick <= high * 1.001).toList();
        return IntStream.range(0, inside.size())
            .filter(i -> inside.size() < 12 || i % 3 == 0)
            .mapToObj(inside::get)
            .toList();
      }
      double step =
          round.stream().filter(tick -> tick >= Math.max(1, high / 8)).findFirst().orElse(high);
      return IntStream.rangeClosed(0, (int) (high / step)).mapToObj(i -> i * step).toList();
    }
  }

  /** A point, and what its tooltip says. */
  record Mark(double x, double y, String title) {}

  Plot(Axis horizontal, Axis vertical) {
    this.horizontal = horizontal;
    this.vertical = vertical;
  }

  /** A staircase through the points, with its name in the legend. */
  Plot steps(String name, List<Mark> points) {
    String stroke =
        "stroke=\""
            + COLOURS.get(series % COLOURS.size())
            + "\" stroke-width=\"2\""
            + (series < COLOURS.size() ? "" : " stroke-dasharray=\"5 3\"");
    StringBuilder path = new StringBuilder("M" + LEFT + " " + (TOP + HEIGHT));
    points.forEach(point -> path.append("H" + x(point.x()) + "V" + y(point.y())));
    marks.append("<path fill=\"none\" " + stroke + " d=\"" + path + "H" + (LEFT + WIDTH) + "\"/>");
    int row = TOP + HEIGHT + 58 + LEGEND_ROW * series++;
    marks.append(
        "<path "
            + stroke
            + " d=\"M"
            + LEFT
            + " "
            + (row - 4)
            + "h24\"/>"
            + text(LEFT + 30, row, "start", name));
    return this;
  }

  /** Dots, over the diagonal. */
  Plot scatter(List<Mark> points) {
    marks.append(
        "<path stroke=\"#888\" d=\"M"
            + LEFT
            + " "
            + (TOP + HEIGHT)
            + "l"
            + WIDTH
            + " -"
            + HEIGHT
            + "\"/>");
    points.forEach(
        point ->
            marks.append(
                "<circle r=\"3.5\" fill=\""
                    + COLOURS.get(0)
                    + "\" fill-opacity=\".55\" cx=\""
                    + x(point.x())
                    + "\" cy=\""
                    + y(point.y())
                    + "\"><title>"
                    + Page.escape(point.title())
                    + "</title></circle>"));
    return this;
  }

  String svg(String title) {
    int width = LEFT + WIDTH + 20;
    int height = TOP + HEIGHT + 50 + LEGEND_ROW * series;
    StringBuilder svg =
        new StringBuilder(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\""
                + width
                + "\" height=\""
                + height
                + "\" viewBox=\"0 0 "
                + width
                + " "
                + height
                + "\" font-family=\"sans-serif\" font-size=\"12\">");
    svg.append(
        "<title>"
            + Page.escape(title)
            + "</title><rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>");
    horizontal
        .ticks()
        .forEach(
            tick ->
                svg.append(
                    "<path stroke=\"#e4e4e4\" d=\"M"
                        + x(tick)
                        + " "
                        + TOP
                        + "v"
                        + HEIGHT
                        + "\"/>"
                        + text(x(tick), TOP + HEIGHT + 16, "middle", label(tick))));
    vertical
        .ticks()
        .forEach(
            tick ->
                svg.append(
                    "<path stroke=\"#e4e4e4\" d=\"M"
                        + LEFT
                        + " "
                        + y(tick)
                        + "h"
                        + WIDTH
                        + "\"/>"
                        + text(LEFT - 6, y(tick) + 4, "end", label(tick))));
    svg.append(
        "<rect fill=\"none\" stroke=\"#888\" x=\""
            + LEFT
            + "\" y=\""
            + TOP
            + "\" width=\""
            + WIDTH
            + "\" height=\""
            + HEIGHT
            + "\"/>");
    svg.append(text(LEFT + WIDTH / 2, TOP + HEIGHT + 36, "middle", horizontal.label()));
    svg.append(
        "<g transform=\"rotate(-90)\">"
            + text(-TOP - HEIGHT / 2, 14, "middle", vertical.label())
            + "</g>");
    return svg.append(marks).append("</svg>\n").toString();
  }

  private long x(double value) {
    return Math.round(LEFT + WIDTH * horizontal.fraction(value));
  }

  private long y(double value) {
    return Math.round(TOP + HEIGHT * (1 - vertical.fraction(value)));
  }

  private static String label(double tick) {
    return new BigDecimal(tick, new java.math.MathContext(6)).stripTrailingZeros().toPlainString();
  }

  private static String text(long x, long y, String anchor, String content) {
    return "<text x=\""
        + x
        + "\" y=\""
        + y
        + "\" text-anchor=\""
        + anchor
        + "\">"
        + Page.escape(content)
        + "</text>";
  }
}
