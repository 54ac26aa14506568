package org.sparkcredibility.run;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.Source;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.Wide;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.adjust.RateHistory;
import org.sparkcredibility.model.adjust.TriangleFormat;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.portfolio.validation.Timing;
import org.sparkcredibility.run.renewal.Expenses;
import org.sparkcredibility.text.ColumnNames;

/** Turns a block of the job into what is to be read from its table, and what each column means. */
final class TableSpecs {
  private enum OnInvalid {
    FAIL,
    SKIP
  }

  private enum BlankLoss {
    INVALID,
    ZERO
  }

  private TableSpecs() {}

  /**
   * What to read of a table. {@code others} gives the columns of the roles that its own block
   * {@code columns} cannot name.
   */
  static SourceSpec spec(
      Settings job,
      Table table,
      Map<String, Map<String, String>> derived,
      Function<Role, List<String>> others) {
    List<JobColumn> columns = new ArrayList<>();
    for (Role role : Role.values()) {
      boolean own = table.roles.contains(role);
      String key = table.key(role);
      List<String> names = own ? job.names(key) : others.apply(role);

      if (own && role != Role.CONTRACT && names.size() > 1) {
        throw job.invalid(key, "one column");
      }
      if (!names.isEmpty()
          && role.alternative() != null
          && job.has(table.key(role.alternative()))) {
        throw new InvalidJobException(
            "Set %s or %s, not both.".formatted(key, table.key(role.alternative())));
      }
      // Segments and levels help to find a claim's contract, if the claims have those columns.
      names.forEach(
          name ->
              columns.add(
                  new JobColumn(
                      table,
                      role,
                      name,
                      table == Table.CLAIMS && !own,
                      role == Role.CATEGORY ? breakdownKey(job, name) : "")));
    }
    if (!job.has(table.key(Role.CONTRACT))) {
      requireTariffAlone(job, table, columns);
    }
    return SourceSpec.of(
        job.under(table.block()),
        columns,
        derived.getOrDefault(table == Table.CLAIMS ? "claims" : "input", Map.of()));
  }

  /** The columns of a comparison are read as categories, but the tariff does not name them. */
  private static String breakdownKey(Settings job, String column) {
    return Stream.of("monitor.by", "backtest.by")
        .filter(key -> job.names(key).contains(column))
        .findFirst()
        .orElse("");
  }

  /** Without a contract column the rating factors are the key, so there must be some. */
  private static void requireTariffAlone(Settings job, Table table, List<JobColumn> columns) {
    List<String> segments = job.names("input.segments").stream().map(ColumnNames::fold).toList();
    if (job.sets("claims")
        || columns.stream()
            .noneMatch(
                column ->
                    column.role().isFactor()
                        && !segments.contains(ColumnNames.fold(column.name())))) {
      throw new InvalidJobException(
          "The job needs "
              + table.key(Role.CONTRACT)
              + ". Name the column that identifies a contract. Only a tariff without single claims does without one.");
    }
  }

  static Mapping mapping(Settings job, Table table, SourceSpec spec, Source source) {
    Settings leniency = spec.block().has("on-invalid") ? spec.block() : job.under("input");
    Wide wide = spec.wide();
    Set<Mapping.Rule> rules = EnumSet.noneOf(Mapping.Rule.class);
    if (table == Table.INPUT && job.choice("input.blank-loss", BlankLoss.class) == BlankLoss.ZERO) {
      rules.add(Mapping.Rule.BLANK_LOSS_IS_ZERO);
    }
    if (leniency.choice("on-invalid", OnInvalid.class) == OnInvalid.SKIP) {
      rules.add(Mapping.Rule.SKIP_INVALID);
    }
    if (wide != null && wide.givesVolumes() && wide.volumes() == null) {
      rules.add(Mapping.Rule.UNIT_VOLUMES);
    }
    if (table == Table.RENEWAL && Expenses.read(spec.block()).amount() > 0) {
      rules.add(Mapping.Rule.EXPENSE_IN_EVERY_ROW);
    }
    Mapping mapping =
        new Mapping(
            table,
            source.table(),
            spec.columns(),
            rules,
            table == Table.INPUT
                ? new Timing(TriangleFormat.read(job), RateHistory.NONE)
                : Timing.NONE);
    if (wide == null) {
      return mapping;
    }
    return (wide.givesVolumes() ? mapping.with(Role.VOLUME, Wide.VOLUME) : mapping)
        .with(wide.by() == Wide.By.AGE ? Role.AGE : Role.PERIOD, Wide.PERIOD)
        .with(wide.ratios() == null ? Role.LOSS : Role.RATIO, Wide.VALUE);
  }
}
