package org.sparkcredibility.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.engine.Book;
import org.sparkcredibility.engine.Highlights;
import org.sparkcredibility.engine.Rating;
import org.sparkcredibility.engine.Tariffs;
import org.sparkcredibility.method.Field;
import org.sparkcredibility.method.Figures;
import org.sparkcredibility.portfolio.KeyColumn;
import org.sparkcredibility.portfolio.Keys;

/** A fit or a scoring run in a few lines of text. */
public final class RatingSummary {
  private static final int SEGMENTS = 10;
  private static final int EXTRA_COLUMNS = 2;

  static final List<String> SEGMENT_COLUMNS =
      List.of(
          "contracts",
          "collective_mean",
          "within_variance",
          "between_variance",
          "balance",
          "status");

  private RatingSummary() {}

  public static String of(Rating rating) {
    Tariffs tariffs = rating.tariffs();
    Book book = rating.book();
    StringBuilder text = new StringBuilder(Words.rows(rating.portfolio()));
    text.append("\nParameters of ").append(tariffs.model().name());
    if (tariffs.keys().segments().isEmpty()) {
      text.append(":\n")
          .append(ParameterGrids.single(tariffs, tariffs.segments().get(0).parameters()).text());
    } else {
      text.append(ParameterGrids.part(SEGMENTS, tariffs.segments().size(), "segment"))
          .append(":\n")
          .append(ParameterGrids.several(tariffs, SEGMENTS, SEGMENT_COLUMNS).text());
    }
    List<Highlights.Line> lines = new ArrayList<>(rating.highlights().largest());
    if (!lines.isEmpty()) {
      lines.sort((one, other) -> Keys.compare(one.keys(), other.keys()));
      text.append("\nPremiums")
          .append(ParameterGrids.part(lines.size(), book.contracts(), "contract"))
          .append(":\n")
          .append(premiums(rating, lines).text());
    }
    if (book.balance() != null) {
      text.append("\nBalance: on the observed volumes, premiums are ")
          .append(Figures.percent(book.balance()))
          .append(" of losses.\n");
    }
    return text.toString();
  }

  static Grid premiums(Rating rating, List<Highlights.Line> lines) {
    List<String> headings = keyHeadings(rating);
    headings.addAll(List.of("volume", "mean", "credibility", "premium"));
    List<Field> extras =
        rating.tariffs().model().method().premiumFields().stream().limit(EXTRA_COLUMNS).toList();
    extras.forEach(field -> headings.add(Words.plain(field.name())));
    Grid grid = new Grid(headings);
    for (Highlights.Line line : lines) {
      List<@Nullable Object> row = new ArrayList<>(line.keys());
      row.add(line.volume());
      row.add(line.mean());
      row.add(line.price().credibility());
      row.add(line.premium());
      for (int i = 0; i < extras.size(); i++) {
        row.add(i < line.price().extras().size() ? line.price().extras().get(i) : null);
      }
      grid.addRow(row);
    }
    return grid;
  }

  static List<String> keyHeadings(Rating rating) {
    return new ArrayList<>(
        rating.portfolio().layout().keys().shown().stream().map(KeyColumn::name).toList());
  }
}
