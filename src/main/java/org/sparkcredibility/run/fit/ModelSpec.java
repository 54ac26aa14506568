package org.sparkcredibility.run.fit;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.wrapper.tariff.TariffSettings;

/**
 * A method, checked and ready to fit.
 *
 * @param settings those that were given and that the method reads
 * @param unread those that were given and that it does not read
 */
public record ModelSpec(
    String name, Map<String, Object> settings, Method method, Map<String, Object> unread) {
  /** The keys that were given and that the method does not read. */
  public List<String> ignored() {
    return List.copyOf(unread.keySet());
  }

  public static ModelSpec of(String name, Map<String, Object> given) {
    if (PartModels.areGiven(given)) {
      return PartModels.of(name, given);
    }
    Settings settings = new Settings(given);
    Method method = Methods.create(name, settings);
    Map<String, Object> read = new TreeMap<>(given);
    Map<String, Object> unread = new TreeMap<>();
    settings.ignored().forEach(key -> unread.put(key, Objects.requireNonNull(read.remove(key))));
    return new ModelSpec(name, read, method, unread);
  }

  /** The same model on top of the input's manual rate. */
  public ModelSpec onManualRate() {
    Map<String, Object> given = new TreeMap<>(settings);
    given.put(TariffSettings.MANUAL_RATE.key(), true);
    given.putAll(unread);
    return of(name, given);
  }

  public boolean hasManualRate() {
    return settings.containsKey(TariffSettings.MANUAL_RATE.key());
  }

  /** Whether rows are priced by their rating factors or their manual rate. */
  public boolean hasTariff() {
    return hasManualRate() || !method.needs().factors().equals(RiskProfile.Columns.NONE);
  }

  public Presentation presentation() {
    return method.presentation();
  }

  /** What a message calls the model. */
  public String title() {
    return presentation().title().orElse(name);
  }

  /** Whether the model, or one of its parts, is given a key that it reads. */
  public boolean sets(String key) {
    return settings.containsKey(key) || PartModels.set(settings, key);
  }
}
