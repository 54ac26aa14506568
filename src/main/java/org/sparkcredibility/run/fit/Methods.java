package org.sparkcredibility.run.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.method.bayes.Bayes;
import org.sparkcredibility.model.method.buhlmannstraub.BuhlmannStraub;
import org.sparkcredibility.model.method.evolutionary.Evolutionary;
import org.sparkcredibility.model.method.frequencyseverity.FrequencySeverity;
import org.sparkcredibility.model.method.hierarchical.Hierarchical;
import org.sparkcredibility.model.method.limitedfluctuation.FiledTable;
import org.sparkcredibility.model.method.limitedfluctuation.LimitedFluctuation;
import org.sparkcredibility.model.method.minimax.Minimax;
import org.sparkcredibility.model.method.powermean.PowerMean;
import org.sparkcredibility.model.method.regression.Regression;
import org.sparkcredibility.model.method.robust.RestrictedMinimax;
import org.sparkcredibility.model.method.trimming.Trimming;
import org.sparkcredibility.model.wrapper.index.IndexRule;
import org.sparkcredibility.model.wrapper.index.Indexed;
import org.sparkcredibility.model.wrapper.tariff.OnTariff;
import org.sparkcredibility.model.wrapper.tariff.TariffSettings;
import org.sparkcredibility.text.Spelling;

/** Every method, by the name that a job gives it. */
public final class Methods {
  public static final String PLAIN = "buhlmann-straub";

  private static final List<Entry> ENTRIES =
      List.of(
          new Entry(PLAIN, BuhlmannStraub.SETTINGS, BuhlmannStraub::of),
          new Entry("evolutionary", Evolutionary.SETTINGS, Evolutionary::of),
          new Entry("trimmed-ratios", Trimming.SETTINGS, Trimming::ratios),
          new Entry("trimmed-claims", Trimming.SETTINGS, Trimming::claims),
          new Entry("frequency-severity", FrequencySeverity.SETTINGS, FrequencySeverity::of),
          new Entry("minimax", Minimax.SETTINGS, Minimax::of),
          new Entry(
              "limited-translation",
              RestrictedMinimax.SETTINGS,
              RestrictedMinimax::limitedTranslation),
          new Entry(
              "bounded-influence", RestrictedMinimax.SETTINGS, RestrictedMinimax::boundedInfluence),
          new Entry("power-mean", PowerMean.SETTINGS, PowerMean::of),
          new Entry("hierarchical", Hierarchical.SETTINGS, Hierarchical::of),
          new Entry("regression", Regression.SETTINGS, Regression::of),
          new Entry("bayes", Bayes.SETTINGS, Bayes::of),
          new Entry("limited-fluctuation", LimitedFluctuation.SETTINGS, LimitedFluctuation::of),
          new Entry("table", FiledTable.SETTINGS, FiledTable::of));

  private static final Map<String, String> TITLES =
      Map.of(PLAIN, "Bühlmann-Straub", "bayes", "Bayes");

  private record Entry(String name, List<Setting<?>> settings, Function<Settings, Method> create) {}

  private Methods() {}

  public static List<String> names() {
    return ENTRIES.stream().map(Entry::name).toList();
  }

  /** A method's name as running text spells it; any other word stays as it is. */
  public static String title(String name) {
    return TITLES.getOrDefault(name, name);
  }

  /** Reads and checks the settings of the named method and of the wrappers around it. */
  public static Method create(String name, Settings settings) {
    Method method = bare(name, settings);
    // Evolutionary credibility has the index inside its caps.
    Method indexed =
        method instanceof Evolutionary ? method : Indexed.around(method, name, settings);
    return OnTariff.around(indexed, name, settings);
  }

  private static Method bare(String name, Settings settings) {
    for (Entry entry : ENTRIES) {
      if (entry.name().equals(name)) {
        return entry.create().apply(settings);
      }
    }
    throw new InvalidJobException(
        "model.method is '%s', but must be one of %s.%s"
            .formatted(name, String.join(", ", names()), Spelling.suggestion(name, names())));
  }

  /** The keys that a method has and Bühlmann-Straub does not. */
  public static List<String> ownKeys(String name) {
    return ENTRIES.stream()
        .filter(entry -> entry.name().equals(name))
        .flatMap(entry -> entry.settings().stream())
        .map(Setting::key)
        .filter(
            key -> BuhlmannStraub.SETTINGS.stream().noneMatch(shared -> shared.key().equals(key)))
        .toList();
  }

  /** Every key of every method, once. */
  public static List<Setting<?>> settings() {
    Map<String, Setting<?>> byKey = new LinkedHashMap<>();
    for (Entry entry : ENTRIES) {
      entry.settings().forEach(setting -> byKey.putIfAbsent(setting.key(), setting));
    }
    IndexRule.SETTINGS.forEach(setting -> byKey.put(setting.key(), setting));
    TariffSettings.SETTINGS.forEach(setting -> byKey.put(setting.key(), setting));
    return List.copyOf(byKey.values());
  }
}
