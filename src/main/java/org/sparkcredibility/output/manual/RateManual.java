package org.sparkcredibility.output.manual;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.manual.LookUp;
import org.sparkcredibility.model.manual.Manual;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.portfolio.validation.TableLayout;
import org.sparkcredibility.run.fit.Pricing;

/**
 * The manuals of all the segments of a model: the one value that the table, the SQL and the sheets
 * are written from.
 *
 * @param fields the input's own spelling of each column, by the job's name for it
 */
public record RateManual(Keys keys, List<Page> pages, Map<String, String> fields) {
  /** One segment's manual, and the status of its prices. */
  public record Page(Segment segment, Manual manual, String status) {}

  /** The manual of a model without a hierarchy. */
  public static RateManual of(Pricing pricing, TableLayout input) {
    ScanColumn rate = input.one(Role.MANUAL_RATE);
    List<Page> pages = new ArrayList<>();
    new TreeMap<>(pricing.bySegment())
        .forEach(
            (segment, rates) -> {
              Manual manual =
                  Objects.requireNonNull(rates.formula()).manual(rate == null ? "" : rate.name());
              // A falling trend can take the base rate below 0, which no row is charged.
              boolean negative =
                  manual.products().stream().allMatch(product -> product.baseRate() < 0);
              pages.add(new Page(segment, negative ? Manual.NO_PRICE : manual, rates.status()));
            });
    return new RateManual(
        input.keys(),
        pages,
        input.columns().stream()
            .collect(Collectors.toMap(ScanColumn::name, ScanColumn::field, (one, other) -> one)));
  }

  public Stream<LookUp> lookUps() {
    return pages.stream().flatMap(page -> page.manual.lookUps());
  }

  /** The columns that a book needs: the segments, and then those of the look-ups. */
  public List<String> columns() {
    return Stream.concat(
            KeyColumn.names(keys.segments()).stream(),
            lookUps().flatMap(lookUp -> lookUp.columns().stream()))
        .distinct()
        .toList();
  }

  /** How many base rates and relativities there are. */
  public long size() {
    return pages.stream().mapToLong(page -> page.manual.products().size()).sum()
        + lookUps().mapToLong(LookUp::size).sum();
  }

  String field(String column) {
    return fields.getOrDefault(column, column);
  }
}
