package org.sparkcredibility.input.text;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.sparkcredibility.input.ReadContext;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.Wide;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.text.TotalWords;

/**
 * The totals and notes at the bottom of a CSV file or a sheet.
 *
 * @param dataEnd the position at which the data ends; the largest long for wherever the file does
 * @param uncheckedKeys the fields of the keys, if the file is too large to find its totals
 *     beforehand
 */
record Footer(long dataEnd, List<Integer> uncheckedKeys) implements Serializable {
  private static final Pattern ROW_COUNT = Pattern.compile("(?i)\\(?\\d+ (?:rows?|records?)\\b.*");
  private static final int TAIL = 1 << 16;
  private static final int MOST_ROWS = 500;

  /** The most bytes that the driver adds up, to tell a total from a contract of that name. */
  private static final long MOST_SUMMED = 256L << 20;

  /**
   * A row that may be no data.
   *
   * @param sure false if it is a total only when its figures say so
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Suspect(long position, List<String> cells, double[] amounts, boolean sure) {}

  /**
   * Finds the totals and notes in the last rows, unless that means unpacking a file of more bytes
   * than the budget.
   */
  public static Footer of(Sample sample, long budget, ReadContext context) {
    RecordFile file = sample.file();
    long length = file.file().length();
    ColumnSums sums = new ColumnSums(sample, context.spec());
    boolean checked = file.isSeekable() || length <= budget;
    List<Suspect> suspects = checked ? suspects(sample, sums, context) : List.of();
    int cut = suspects.size();
    while (cut > 0 && suspects.get(cut - 1).sure()) {
      cut--;
    }
    if (cut > 0 && length > MOST_SUMMED) {
      checked = false;
    } else if (cut > 0) {
      try (Records row = file.open(sample.header().end(), context.conf())) {
        while (row.position() < suspects.get(0).position() && row.advance()) {
          sums.add(sums.amounts(row));
        }
      }
      cut = firstTotal(suspects.subList(0, cut), sums, context.spec());
    }
    long end = file.isSeekable() ? length : Long.MAX_VALUE;
    if (cut < suspects.size()) {
      end = suspects.get(cut).position();
      String first = String.join(",", suspects.get(cut).cells()).replaceAll("\\p{Cntrl}+|,+$", " ");
      context.warn(
          "Left out %d row(s) at the bottom of %s as totals or notes, from '%s'. Move up any that is a contract."
              .formatted(
                  suspects.size() - cut,
                  file.file().name(),
                  StringUtils.abbreviate(first.strip(), 200)));
    }
    int[] keys = sample.header().fields(name -> context.spec().wants(name, Role.Holds.KEY));
    return new Footer(end, checked ? List.of() : Arrays.stream(keys).boxed().toList());
  }

  /** Whether the row may be a total that {@link #of} could not leave out. */
  public boolean mayHaveMissed(Records row) {
    for (int i = 0; i < uncheckedKeys.size(); i++) {
      if (TotalWords.is(row.text(uncheckedKeys.get(i)))) {
        return true;
      }
    }
    return false;
  }

  /** The unbroken run of labelled rows and notes with which the file ends. */
  private static List<Suspect> suspects(Sample sample, ColumnSums sums, ReadContext context) {
    RecordFile file = sample.file();
    long from = sample.header().end();
    if (file.isSeekable() && file.file().length() - TAIL > from) {
      from = file.recordAfter(file.file().length() - TAIL, context.conf());
    }
    int[] keys = sample.header().fields(name -> context.spec().wants(name, Role.Holds.KEY));
    int[] periods = sample.header().fields(name -> context.spec().wants(name, Role.Holds.PERIOD));
    boolean severalColumns = sample.header().named() > 1;
    List<Suspect> run = new ArrayList<>();
    try (Records row = file.open(from, context.conf())) {
      boolean afterGap = false;
      for (long position = from; row.advance(); position = row.position()) {
        boolean blank = row.isBlankFrom(0);
        boolean note = severalColumns && isNote(row, afterGap || !run.isEmpty());
        if (run.size() < MOST_ROWS && (note || isLabelled(row, keys))) {
          boolean noPeriod =
              Arrays.stream(periods)
                  .mapToObj(row::text)
                  .anyMatch(cell -> cell.matches("-*") || TotalWords.is(cell));
          run.add(new Suspect(position, row.texts(), sums.amounts(row), note || noPeriod));
        } else if (!blank) {
          run.clear();
        }
        afterGap = blank;
      }
    }
    return run;
  }

  /** Whether the row has a word such as "Total" for a key, or has such a word and no key. */
  private static boolean isLabelled(Records row, int[] keys) {
    boolean keyed = Arrays.stream(keys).anyMatch(key -> !row.text(key).isEmpty());
    return (keyed ? Arrays.stream(keys) : IntStream.range(0, row.count()))
        .anyMatch(field -> TotalWords.labels(row.text(field)));
  }

  /** Whether the row is one cell: a count of rows, a comment, or words that stand below a gap. */
  private static boolean isNote(Records row, boolean setApart) {
    String text = row.isBlankFrom(1) ? row.text(0) : "";
    return ROW_COUNT.matcher(text).matches()
        || text.startsWith("# ")
        || (setApart && text.matches("(?s)(?=.*\\p{L}).*[ :].*"));
  }

  /** How many of the rows are contracts with names like "Total", going by the sums above them. */
  private static int firstTotal(List<Suspect> rows, ColumnSums above, SourceSpec spec) {
    boolean periods =
        spec.columns().stream().anyMatch(wanted -> wanted.role().holds == Role.Holds.PERIOD);
    for (int first = 0; first < rows.size(); first++) {
      List<Suspect> rest = rows.subList(first, rows.size());
      List<double[]> amounts = rest.stream().map(Suspect::amounts).toList();
      // In a table without periods, a bare "Total" is one unless its amounts are too small.
      boolean bare =
          !periods
              && rest.stream()
                  .allMatch(r -> r.sure() || r.cells().stream().anyMatch(TotalWords::is));
      if (above.areRepeatedIn(amounts)
          || (bare && (amounts.stream().anyMatch(above::isExceededBy) || !hasAmounts(spec)))) {
        return first;
      }
      above.add(amounts.get(0));
    }
    return rows.size();
  }

  /** Whether the job reads numbers that add up, as ratios do not. */
  private static boolean hasAmounts(SourceSpec spec) {
    Wide wide = spec.wide();
    return (wide != null && (wide.volumes() != null || wide.losses() != null))
        || spec.columns().stream()
            .anyMatch(c -> c.role().holds == Role.Holds.NUMBER && !c.jobKey().endsWith("ratio"));
  }
}
