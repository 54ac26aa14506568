package org.sparkcredibility.output;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.RawTable;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.fit.AdjustmentTables;
import org.sparkcredibility.run.fit.ModelSpec;
import org.sparkcredibility.run.renewal.Book;

/** What can be said of a result's tables before the fit, so that a long fit cannot fail on them. */
public final class ExpectedTables {
  public static final Set<String> OF_BACKTEST =
      Set.of("scores", "ranking", "quintiles", "lift", "sizes", "rejected");

  private ExpectedTables() {}

  /** The tables that fit or score may write. */
  public static Set<String> ofPricing(ModelSpec model, JobTables tables) {
    Set<String> names = ofRenewal(tables);
    names.add("premiums");
    names.addAll(model.presentation().tables().keySet());
    Adjustments adjustments = tables.experience().adjustments();
    if (!adjustments.equals(Adjustments.NONE) || tables.experience().input().has(Role.AGE)) {
      names.addAll(List.of(AdjustmentTables.TABLE, AdjustmentTables.LINKS));
    }
    if (tables.job().sets("previous")) {
      names.add("changes");
    }
    return names;
  }

  /** The tables that a renewal may write. */
  public static Set<String> ofRenewal(JobTables tables) {
    Set<String> names = new HashSet<>(List.of("parameters", "rejected"));
    Book book = tables.book();
    if (book != null) {
      names.add("rates");
    }
    if (book != null && !book.settings().names("by").isEmpty()) {
      names.add("rate-changes");
    }
    return names;
  }

  /** Counts the book's rows if the format limits them, and none of them may be skipped. */
  public static void requireRoomForRates(Destination destination, @Nullable Book book) {
    if (book == null
        || book.table().skipInvalid()
        || destination.format() != Destination.Format.XLSX) {
      return;
    }
    Dataset<Row> rows = new RawTable(book.source().table(), List.of()).rows();
    Column filled =
        Stream.of(rows.columns())
            .map(name -> Columns.named(name).isNotNull())
            .reduce(functions.lit(false), Column::or);
    destination.requireRoom("rates", rows.where(filled).count());
  }
}
