package org.sparkcredibility.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.run.changes.Changes;
import org.sparkcredibility.run.fit.PremiumTables;
import org.sparkcredibility.run.fit.PricedPortfolio;
import org.sparkcredibility.run.renewal.RenewedBook;

/**
 * All that a fit or a scoring run gives: the premiums; a book's new rates, if there was one; and
 * the changes, if there was a previous result.
 */
public record RunResult(
    PricedPortfolio rating, @Nullable RenewedBook renewal, @Nullable Changes changes)
    implements AutoCloseable {

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(rating.warnings());
    if (renewal != null) {
      warnings.addAll(renewal.warnings());
    }
    if (changes != null) {
      warnings.addAll(changes.warnings());
    }
    return List.copyOf(warnings);
  }

  public ResultTable parameters() {
    return renewal == null
        ? PremiumTables.parameters(rating.fittedModel(), List.of(), segment -> TableRow.EMPTY)
        : renewal.parameters(rating.fittedModel());
  }

  /** The method's own tables, the rates and the changes, by name. */
  public Map<String, ResultTable> others() {
    Map<String, ResultTable> tables = new TreeMap<>(PremiumTables.others(rating.fittedModel()));
    tables.putAll(rating.adjusted().tables());
    if (renewal != null) {
      tables.putAll(renewal.tables());
    }
    if (changes != null) {
      tables.put("changes", changes.table());
    }
    return tables;
  }

  public ResultTable rejected() {
    return RejectedTable.of(rating.portfolio(), renewal == null ? null : renewal.book());
  }

  @Override
  public void close() {
    if (renewal != null) {
      renewal.close();
    }
    if (changes != null) {
      changes.close();
    }
    rating.portfolio().close();
  }
}
