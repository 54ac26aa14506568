package org.sparkcredibility.run;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.Source;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.Sources;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.run.fit.ModelSpec;
import org.sparkcredibility.run.fit.StoredPremiums;
import org.sparkcredibility.run.renewal.Book;
import org.sparkcredibility.run.renewal.Expenses;
import org.sparkcredibility.run.renewal.PastRenewal;
import org.sparkcredibility.text.ColumnNames;

/**
 * The renewal book of a job.
 *
 * @param job with what the book inherits filled in
 */
record OpenedBook(Settings job, Book book) {

  /**
   * Opens the book.
   *
   * @param ofInput the SQL of the input's derived columns, which the book may use too
   * @param inherited the columns that the book has under the same names as the input
   * @param asPast whether the book takes what the job does not state from the past renewal
   */
  static OpenedBook of(
      Settings given,
      Map<String, String> ofInput,
      Function<Role, List<String>> inherited,
      @Nullable PastRenewal past,
      boolean asPast,
      SparkSession spark) {
    PastRenewal followed = asPast ? past : null;
    Settings whole = Inheritance.toBook(followed == null ? given : followed.complete(given));
    Settings block = whole.under("renewal");
    Book.check(block);
    Map<String, String> ofPast = followed == null ? Map.of() : followed.derived();
    Map<String, String> derivable = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    derivable.putAll(ofInput);
    derivable.putAll(ofPast);
    Function<Role, List<String>> others =
        role ->
            Table.RENEWAL.inherits(role) ? inherited.apply(role) : Expenses.columns(whole, role);
    List<String> kept = kept(whole, others);
    SourceSpec spec =
        TableSpecs.spec(
            whole,
            Table.RENEWAL,
            Map.of("input", derivable),
            role -> role == Role.KEPT ? kept : others.apply(role));
    Source source = Sources.open(spark, spec);
    Map<String, Object> recorded = new TreeMap<>(ofPast);
    recorded.putAll(block.entries("derive"));
    Book opened =
        new Book(
            source,
            TableSpecs.mapping(whole, Table.RENEWAL, spec, source),
            block.with("derive", recorded),
            past);
    return new OpenedBook(whole, opened);
  }

  /**
   * A column of {@code renewal.by} that the job names elsewhere too is read once, under that
   * spelling.
   */
  private static List<String> kept(Settings job, Function<Role, List<String>> others) {
    List<String> kept = new ArrayList<>(job.names("renewal.keep"));
    List<String> named =
        Stream.of(Role.values())
            .flatMap(
                role ->
                    (Table.RENEWAL.roles.contains(role)
                            ? job.names(Table.RENEWAL.key(role))
                            : others.apply(role))
                        .stream())
            .toList();
    for (String name : job.names("renewal.by")) {
      kept.add(
          Stream.concat(kept.stream(), named.stream())
              .filter(other -> ColumnNames.fold(other).equals(ColumnNames.fold(name)))
              .findFirst()
              .orElse(name));
    }
    return kept.stream().distinct().toList();
  }

  /** The columns that a book shares with an input of which only the stored premiums are left. */
  static Function<Role, List<String>> inheritedFrom(StoredPremiums premiums, Settings given) {
    ModelSpec model = premiums.fitted().model();
    Keys keys = premiums.keys();
    List<String> manualRate =
        model.hasManualRate() ? given.names(Table.INPUT.key(Role.MANUAL_RATE)) : List.of();
    if (model.hasManualRate() && manualRate.isEmpty()) {
      throw new InvalidJobException(
          "The model was fitted on a manual rate; name the book's column in input.columns.manual-rate.");
    }
    Map<Role, List<String>> inherited = new EnumMap<>(model.method().needs().factors().byRole());
    inherited.put(Role.SEGMENT, KeyColumn.names(keys.segments()));
    inherited.put(Role.LEVEL, KeyColumn.names(keys.levels()));
    inherited.put(Role.MANUAL_RATE, manualRate);
    return role -> inherited.getOrDefault(role, List.of());
  }
}
