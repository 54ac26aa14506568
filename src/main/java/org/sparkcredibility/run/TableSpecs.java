package org.sparkcredibility.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.Source;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.Wide;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.portfolio.validation.Mapping;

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
      if (role == Role.CONTRACT && names.isEmpty()) {
        throw new InvalidJobException(
            "The job needs " + key + ". Name the column that identifies a contract.");
      }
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
          name -> columns.add(new JobColumn(table, role, name, table == Table.CLAIMS && !own)));
    }
    return SourceSpec.of(
        job.under(table.block()),
        columns,
        derived.getOrDefault(table == Table.CLAIMS ? "claims" : "input", Map.of()));
  }

  static Mapping mapping(Settings job, Table table, SourceSpec spec, Source source) {
    Settings leniency = spec.block().has("on-invalid") ? spec.block() : job.under("input");
    Wide wide = spec.wide();
    Mapping mapping =
        new Mapping(
            table,
            source.table(),
            spec.columns(),
            table == Table.INPUT
                && job.choice("input.blank-loss", BlankLoss.class) == BlankLoss.ZERO,
            leniency.choice("on-invalid", OnInvalid.class) == OnInvalid.SKIP,
            wide != null && wide.volumes() == null);
    return wide == null
        ? mapping
        : mapping
            .with(Role.PERIOD, Wide.PERIOD)
            .with(Role.VOLUME, Wide.VOLUME)
            .with(wide.ratios() == null ? Role.LOSS : Role.RATIO, Wide.VALUE);
  }
}
