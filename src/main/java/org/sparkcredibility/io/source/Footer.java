package org.sparkcredibility.io.source;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.io.source.Wanted.Role;
import org.sparkcredibility.portfolio.Notation;

/**
 * The totals and notes at the bottom of a text file.
 *
 * @param dataEnd the offset at which the data ends
 * @param seen false if the file is too large to look at its end before reading it
 */
record Footer(long dataEnd, boolean seen, List<String> warnings) {
  private static final String TOTAL =
      "(?:(?:grand|sub|overall)[- ]?)?(?:totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt"
          + "|totaal|totale|totalt|somme|total g[eé]n[eé]ral)";
  private static final Pattern JUST_TOTAL = Pattern.compile("(?iu)\\W{0,5}" + TOTAL + "\\W{0,5}");
  private static final Pattern WITH_TOTAL =
      Pattern.compile("(?ius)\\W{0,5}" + TOTAL + "(?:\\W.*)?|.* " + TOTAL + ":?");
  private static final Pattern ROW_COUNT = Pattern.compile("(?i)\\(?\\d+ (?:rows?|records?)\\b.*");
  private static final int TAIL = 1 << 16;
  private static final int MOST_ROWS = 500;

  /** A key that reads like "Total", and the offset at which its row ends. */
  record Label(String text, long end) {}

  /** A row that may be no data; one that is not sure is a total only if the figures say so. */
  private record Suspect(long offset, List<String> cells, String excerpt, boolean sure) {}

  static boolean saysTotal(String cell) {
    return cell.length() >= 3
        && !Character.isDigit(cell.charAt(cell.length() - 1))
        && JUST_TOTAL.matcher(cell).matches();
  }

  /** Whether the row has a word such as "Total" for a key, or has such a word and no key. */
  static boolean isLabelled(Records row, int[] keys) {
    boolean keyed = Arrays.stream(keys).anyMatch(key -> !row.text(key).isEmpty());
    return (keyed ? Arrays.stream(keys) : IntStream.range(0, row.count()))
        .anyMatch(field -> WITH_TOTAL.matcher(row.text(field)).matches());
  }

  /** Looks at the last rows, unless that means unpacking more than the budget in bytes. */
  static Footer of(
      Sample sample, SourceSpec spec, Notations notations, long budget, Configuration conf)
      throws IOException {
    TextFile file = sample.file();
    long length = file.file().length();
    long end = file.isSeekable() ? length : Long.MAX_VALUE;
    boolean seen = file.isSeekable() || file.sheet() != null || length <= budget;
    List<Suspect> suspects = seen ? suspects(sample, spec, conf) : List.of();
    int cut = suspects.size();
    while (cut > 0 && suspects.get(cut - 1).sure()) {
      cut--;
    }
    if (cut > 0 && areTotals(suspects.subList(0, cut), sample, spec, notations, conf)) {
      cut = 0;
    }
    List<String> warnings = new ArrayList<>();
    if (cut < suspects.size()) {
      end = suspects.get(cut).offset();
      warnings.add(
          "Left out %d row(s) at the bottom of %s as totals or notes, from '%s'. Move up any that is a contract."
              .formatted(suspects.size() - cut, file.file().name(), suspects.get(cut).excerpt()));
    }
    Label label = sample.totalLike();
    String kept = label != null && label.end() <= end ? label.text() : null;
    kept = cut > 0 ? suspects.get(0).excerpt() : kept;
    if (kept != null && seen) {
      warnings.add(
          "'%s' in %s is read as data. If it is a total, remove it or leave it out with %s.where."
              .formatted(kept, file.file().name(), spec.name()));
    }
    return new Footer(end, seen, warnings);
  }

  /** The unbroken run of labelled rows and notes with which the file ends. */
  private static List<Suspect> suspects(Sample sample, SourceSpec spec, Configuration conf)
      throws IOException {
    TextFile file = sample.file();
    long from = sample.header().end();
    if (file.isSeekable() && file.file().length() - TAIL > from) {
      from =
          Split.boundary(file, sample.dialect(), sample.shape(), file.file().length() - TAIL, conf);
    }
    int[] keys = sample.fields(name -> spec.wants(name, Role.KEY));
    int[] periods = sample.fields(name -> spec.wants(name, Role.PERIOD));
    List<Suspect> run = new ArrayList<>();
    try (Records row = new Records(file.open(from, conf), from, file, sample.dialect())) {
      boolean afterGap = false;
      for (long offset = from; row.advance(); offset = row.position()) {
        if (row.isBlankFrom(0)) {
          afterGap = true;
          continue;
        }
        boolean note = isNote(row, sample, afterGap || !run.isEmpty());
        if (run.size() < MOST_ROWS && (note || isLabelled(row, keys))) {
          boolean noPeriod =
              Arrays.stream(periods)
                  .mapToObj(row::text)
                  .anyMatch(cell -> cell.matches("(?i)-*|all|alle") || saysTotal(cell));
          run.add(new Suspect(offset, row.texts(), row.excerpt(), note || noPeriod));
        } else {
          run.clear();
        }
        afterGap = false;
      }
    }
    return run;
  }

  private static boolean isNote(Records row, Sample sample, boolean setApart) {
    if (sample.shape().named() < 2 || !row.isBlankFrom(1)) {
      return false;
    }
    String text = row.text(0);
    return ROW_COUNT.matcher(text).matches()
        || text.startsWith("# ")
        || (setApart && text.matches("(?s)(?=.*\\p{L}).*[ :].*"));
  }

  /** Tells totals from a contract of that name, by one pass over the rows above them. */
  private static boolean areTotals(
      List<Suspect> rows, Sample sample, SourceSpec spec, Notations notations, Configuration conf)
      throws IOException {
    int[] fields = sample.fields(notations::isNumber);
    Notation notation = notations.ofNumbers(sample);
    double[] sums = new double[fields.length];
    double[] largest = new double[fields.length];
    long from = sample.header().end();
    TextFile file = sample.file();
    try (Records row = new Records(file.open(from, conf), from, file, sample.dialect())) {
      while (row.position() < rows.get(0).offset() && row.advance()) {
        for (int i = 0; i < fields.length; i++) {
          double value = amount(row.text(fields[i]), notation);
          sums[i] += value;
          largest[i] = Math.max(largest[i], value);
        }
      }
    }
    boolean large = false;
    for (int i = 0; i < fields.length; i++) {
      double all = 0;
      for (Suspect row : rows) {
        double value =
            fields[i] < row.cells().size() ? amount(row.cells().get(fields[i]), notation) : 0;
        all += value;
        large |= value > largest[i];
        // A sum of one row proves nothing.
        if (sums[i] > largest[i] && (isNear(value, sums[i]) || isNear(all, sums[i]))) {
          return true;
        }
      }
    }
    // Without a period to go by, a plain "Total" is one unless its amounts are too small for that.
    return spec.columns().stream().noneMatch(wanted -> wanted.role() == Role.PERIOD)
        && rows.stream()
            .allMatch(row -> row.sure() || row.cells().stream().anyMatch(Footer::saysTotal))
        && (large || !hasAmounts(spec));
  }

  private static boolean hasAmounts(SourceSpec spec) {
    Wide wide = spec.wide();
    return (wide != null && (wide.volumes() != null || wide.losses() != null))
        || spec.columns().stream()
            .anyMatch(wanted -> wanted.role() == Role.NUMBER && !wanted.jobKey().endsWith("ratio"));
  }

  private static boolean isNear(double total, double sum) {
    return Math.abs(total - sum) <= 1e-3 * sum;
  }

  private static double amount(String cell, Notation notation) {
    try {
      double value = Evidence.number(cell, notation);
      return Double.isNaN(value) ? 0 : value;
    } catch (InvalidJobException ambiguous) {
      // Reading the row will report it.
      return 0;
    }
  }
}
