package org.sparkcredibility.exhibit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.text.Display;

/**
 * The working of a price: sentences, tables and lines of arithmetic, in the order in which they are
 * read.
 */
public final class Worksheet implements Serializable {
  /** So many rows of a table are spelled out; the earlier ones are summed in one. */
  private static final int ROWS = 40;

  private final List<Section.Part> parts;
  private final boolean byPeriod;
  private final String result;

  /** Unless the losses are known by period, a table shows only its totals. */
  public Worksheet(boolean byPeriod) {
    this(new ArrayList<>(), byPeriod, "premium");
  }

  private Worksheet(List<Section.Part> parts, boolean byPeriod, String result) {
    this.parts = parts;
    this.byPeriod = byPeriod;
    this.result = result;
  }

  /** This sheet for an inner formula, whose result has another name than "premium". */
  public Worksheet calling(String name) {
    return new Worksheet(parts, byPeriod, name);
  }

  /** Lines of arithmetic. One that starts with "premium" states the formula's result. */
  public void add(String... lines) {
    if (parts.isEmpty() || !(parts.get(parts.size() - 1) instanceof Section.Arithmetic)) {
      parts.add(new Section.Arithmetic(new ArrayList<>()));
    }
    List<String> block = ((Section.Arithmetic) parts.get(parts.size() - 1)).lines();
    for (String line : lines) {
      block.add(
          Grid.oneLine(
              line.startsWith("premium") ? result + line.substring("premium".length()) : line));
    }
  }

  /** A line "name = a × b = product". */
  public void multiply(String name, double... factors) {
    add(
        "%s = %s = %s"
            .formatted(
                name,
                DoubleStream.of(factors).mapToObj(Display::of).collect(Collectors.joining(" × ")),
                Display.of(DoubleStream.of(factors).reduce(1, (one, other) -> one * other))));
  }

  public void say(String sentence) {
    parts.add(new Section.Paragraph(Grid.oneLine(sentence)));
  }

  /**
   * A column of a table.
   *
   * @param ofRows its figure for the rows from one place up to another; null if they have none
   *     together
   */
  public record Figures(String heading, BiFunction<Integer, Integer, @Nullable Double> ofRows) {

    public static Figures summed(String heading, IntToDoubleFunction value) {
      return new Figures(heading, (from, to) -> IntStream.range(from, to).mapToDouble(value).sum());
    }

    public static Figures averaged(
        String heading, IntToDoubleFunction value, IntToDoubleFunction weight) {
      return new Figures(
          heading,
          (from, to) -> {
            double total = IntStream.range(from, to).mapToDouble(weight).sum();
            return total == 0
                ? null
                : IntStream.range(from, to)
                        .mapToDouble(i -> value.applyAsDouble(i) * weight.applyAsDouble(i))
                        .sum()
                    / total;
          });
    }

    public static Figures single(String heading, IntToDoubleFunction value) {
      return new Figures(heading, (from, to) -> to - from == 1 ? value.applyAsDouble(from) : null);
    }
  }

  /** The observations of one contract, as far as a worksheet shows them. */
  public interface Observed {
    int observations();

    /** The label of an observation's period; empty if the experience has no periods. */
    String label(int observation);

    double volume(int observation);

    double ratio(int observation);
  }

  /** A table with a row for each observation, and one for them all. */
  public void periods(Observed history, List<Figures> columns) {
    boolean labelled = byPeriod && !history.label(0).isEmpty();
    table(
        labelled ? "period" : "row",
        history.observations(),
        byPeriod,
        i -> labelled ? history.label(i) : String.valueOf(i + 1),
        columns);
  }

  /** A table of a history's volumes, losses and ratios, as a method sees them. */
  public void periods(Observed history, String volume, String loss) {
    periods(
        history,
        List.of(
            Figures.summed(volume, history::volume),
            Figures.summed(loss, i -> history.volume(i) * history.ratio(i)),
            Figures.averaged("ratio", history::ratio, history::volume)));
  }

  /** A table of so many numbered rows. */
  public void rows(int count, List<Figures> columns) {
    table("row", count, true, i -> String.valueOf(i + 1), columns);
  }

  private void table(
      String first, int count, boolean spelled, IntFunction<String> label, List<Figures> columns) {
    Grid grid =
        new Grid(Stream.concat(Stream.of(first), columns.stream().map(Figures::heading)).toList());
    int from = spelled ? Math.max(count - ROWS, 0) : count;
    if (spelled && from > 0) {
      grid.addRow(row(Display.amount(from) + " earlier", 0, from, columns));
    }
    for (int i = from; i < count; i++) {
      grid.addRow(row(label.apply(i), i, i + 1, columns));
    }
    if (count > 1 || !spelled) {
      grid.addRow(row("all", 0, count, columns));
    }
    parts.add(grid.exact());
  }

  private static List<@Nullable Object> row(String label, int from, int to, List<Figures> columns) {
    List<@Nullable Object> row = new ArrayList<>(List.of(label));
    columns.forEach(column -> row.add(column.ofRows().apply(from, to)));
    return row;
  }

  public List<Section.Part> parts() {
    return List.copyOf(parts);
  }
}
